// What several of the benchmarks share.
#pragma once

#include "harness/benchmark.hpp"

namespace hhj::bench {

constexpr Method with_shear(int order) { return {.order = order, .transverse_shear = true}; }

constexpr Material isotropic(double young, double poisson, double expansion = 0) {
    const double shear = young / (2 * (1 + poisson));
    return {young, young, poisson, shear, shear, shear, expansion, expansion};
}

/// Pagano's ply, whose modulus across the fibres is `young`.
constexpr Material fibres(double young) {
    return {.young_1 = 25 * young,
            .young_2 = young,
            .poisson_12 = 0.25,
            .shear_12 = 0.5 * young,
            .shear_13 = 0.5 * young,
            .shear_23 = 0.2 * young,
            .density = 1};
}

/// A copy that lasts as long as the case.
template <class Range>
auto kept(const Range& values, Memory& memory) {
    const auto copy = memory.array<typename Range::value_type>(static_cast<int>(values.size()));
    std::ranges::copy(values, copy.begin());
    return copy;
}

/// The one section of a model.
inline std::span<const Section> sections_of(Section section, const Wall& wall, Memory& memory) {
    section.wall = memory.list({wall}).data();
    return memory.list({section});
}

/// `formula` says the same as `function`, for the model file that the case is exported to.
inline const Field* field_of(double (*function)(const Spot& spot, const void* context), const char* formula,
                             Memory& memory) {
    return memory.list<Field>({{.function = function, .context = formula}}).data();
}

inline Support mirror(const Selection& on, const Vec3& normal) {
    return {.on = on, .hold = Hold::symmetry, .normal = normal};
}

/// A strip along x, 1 wide.
inline GridMesh flat_strip(const Case& c, double length, Memory& memory) {
    return memory.grid({c.cells_u, c.cells_v, 1, c.shape}, [=](double u, double v) { return Vec3{length * u, v, 0}; });
}

/// It is clamped at x = 0, and its sides are planes of symmetry.
inline std::span<const Support> in_plane_strain(const GridMesh& strip, Memory& memory) {
    return memory.list<Support>({{.on = {.edges = strip.u_min}, .hold = Hold::clamped},
                                 mirror({.edges = strip.v_min}, {0, 1, 0}),
                                 mirror({.edges = strip.v_max}, {0, 1, 0})});
}

/// A quarter of a cylinder about y, from x = 0 to z = 0. Its normal points outward.
inline GridMesh quarter_circle(const Case& c, double radius, double width, Memory& memory) {
    return memory.grid({c.cells_u, c.cells_v, c.method.order, c.shape}, [=](double u, double v) {
        const auto [cos, sin] = cos_sin(pi / 2 * u);
        return Vec3{radius * sin, width * v, radius * cos};
    });
}

/// The three planes of symmetry that make it an octant.
inline std::span<const Support> octant_mirrors(const GridMesh& octant, Memory& memory) {
    return memory.list({mirror({.edges = octant.u_min}, {1, 0, 0}), mirror({.edges = octant.u_max}, {0, 0, 1}),
                        mirror({.edges = octant.v_min}, {0, 1, 0})});
}

}  // namespace hhj::bench
