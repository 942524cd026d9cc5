// The natural frequencies of cylinders. Between diaphragms they have a closed form, which docs/closed-forms.md works
// out.
//
//    ▌═══════════▐    the pipe: R = 0.05, length 1, t = 0.0025; its ends are Free, Supported by a diaphragm or Clamped
//                     the drum: R = 1, length 2, t = 0.01, between diaphragms
//                     both have E = 2e11, ν = 0.3 and the density 7800
//
// Of the pipe a quarter of one of its n waves is solved. Of the drum one half is, with all modes that are symmetric.
//
//   build/release/bin/cylinder_vibration
#include "literature/grading.hpp"
#include "literature/report_modes.hpp"
#include "literature/walls.hpp"

namespace hhj::bench::cylinder_vibration {
namespace {

constexpr const char* ends[] = {"FF", "SF", "SS", "CS", "CC"};

/// `variant` is the index of the pipe's ends, and `levels` is n.
void cases(CaseList& list) {
    list.add({.method = standard(3),
              .label = Name("drum/SS"),
              .reach = Reach::quick,
              .cells_u = 24,
              .cells_v = 6,
              .variant = 2,
              .thickness = 0.01,
              .levels = 0});
    for (int variant = 0; variant < std::ssize(ends); ++variant) {
        for (int n = 1; n <= 6; ++n) {
            list.add({.method = standard(3),
                      .label = Name("pipe/", ends[variant], "/n=", n),
                      .reach = n == 2 ? Reach::quick : Reach::full,
                      .cells_u = 4,
                      .cells_v = 24,
                      .variant = variant,
                      .thickness = 0.0025,
                      .levels = n});
        }
    }
}

bool is_drum(const Case& c) { return c.levels == 0; }

Problem define(const Case& c, Memory& memory) {
    const double radius = is_drum(c) ? 1 : 0.05;
    const double angle = is_drum(c) ? pi : pi / 2 / c.levels;
    const GridMesh sector = memory.grid({c.cells_u, c.cells_v, 4}, [&](double u, double v) {
        const auto [cos, sin] = cos_sin(angle * u);
        const double y =
            is_drum(c) ? 2 * v : at_corners(v, c.cells_v, [](double s) { return graded_from_ends(s, 20); });
        return Vec3{radius * sin, y, radius * cos};
    });
    const std::span<Support> supports = memory.array<Support>(5);
    int count = 0;
    supports[count++] = mirror({.edges = sector.u_min}, {1, 0, 0});
    const Selection side{.edges = sector.u_max};
    if (is_drum(c)) {
        supports[count++] = mirror(side, {1, 0, 0});
    } else {
        // A nodal line moves only round the pipe.
        supports[count++] = {side, Hold::y};
        supports[count++] = {side, Hold::along_normal, {std::sin(angle), 0, std::cos(angle)}};
    }
    for (const int end : {0, 1}) {
        const char kind = ends[c.variant][end];
        if (kind != 'F')
            supports[count++] = {{.edges = end == 0 ? sector.v_min : sector.v_max},
                                 kind == 'C' ? Hold::clamped : Hold::x | Hold::z};
    }
    return {.model = {.mesh = sector.mesh,
                      .sections = memory.list<Section>({{c.thickness, 2e11, 0.3, 7800}}),
                      .supports = supports.first(count)},
            .may_coarsen = true,
            .feels_shear = c.levels > 4};
}

void solve(const Case& c, Run& run) {
    // The drum can slide along its axis, and each free end gives the bending pipe a rigid motion.
    if (is_drum(c)) return report_modes(run, ModeKind::vibration, 9);
    const std::string_view kinds = ends[c.variant];
    const int rigid = c.levels == 1 ? static_cast<int>(std::ranges::count(kinds, 'F')) : 0;
    report_modes(run, ModeKind::vibration, rigid + 1, "tabulated_");
}

}  // namespace

extern const Benchmark benchmark{"cylinder_vibration", cases, define, solve};

}  // namespace hhj::bench::cylinder_vibration
