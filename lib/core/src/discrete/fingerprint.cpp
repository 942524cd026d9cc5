#include "discrete/fingerprint.hpp"

#include <bit>

#include "discrete/model_check.hpp"

namespace hhj::detail {
namespace {

class Hash {
public:
    std::uint64_t value() const { return value_; }

    void add(int word) { mix(static_cast<unsigned>(word)); }
    void add(double number) { mix(std::bit_cast<std::uint64_t>(number)); }

    void add(const Section& s) {
        add(std::array{s.thickness, s.young, s.poisson, s.density});
        if (!with_extras || s.wall == nullptr) return;
        const Wall& wall = *s.wall;
        add(wall.plies);
        add(std::array{wall.a, wall.b, wall.d});
        add(std::array{wall.shear, wall.direction, wall.up, Vec3{wall.offset, wall.expansion}});
        add(wall.thickness);
    }

    void add(const Field* field) {
        if (field == nullptr) return;
        add(field->node_values);
        mix(reinterpret_cast<std::uintptr_t>(field->function));
        mix(reinterpret_cast<std::uintptr_t>(field->context));
    }

    void add(const Ply& ply) { add(std::bit_cast<std::array<double, sizeof(Ply) / sizeof(double)>>(ply)); }

    void add(const Selection& on) {
        add(on.nodes);
        add(on.edges);
        add(on.cells);
        add(2 * on.tie + (on.all_cells ? 1 : 0));
    }

    void add(const Tie& tie) { add_all(tie.on, static_cast<int>(tie.type), tie.point); }
    void add(const EquationTerm& t) {
        add_all(t.node, t.coefficients, t.tie, t.rotation_coefficients, t.location.cell, t.location.xi);
    }
    void add(const Equation& equation) { add(equation.terms); }
    void add(const Spring& s) {
        add_all(s.on, s.stiffness, s.to, s.axial_stiffness, s.direction, s.rotation_stiffness, s.hinge_stiffness);
    }
    void add(const Mass& mass) { add_all(mass.on, mass.mass, mass.inertia); }
    void add(const Cut& cut) { add_all(cut.edges, cut.cells); }

    template <class... Parts>
    void add_all(const Parts&... parts) {
        (add(parts), ...);
    }

    template <class Range>
    void add(const Range& range) {
        mix(range.size());
        for (const auto& item : range) add(item);
    }

private:
    /// Each step is one-to-one, so no change of a single word goes unseen. The shifts bring sign bits down, where the
    /// product spreads them, so that two changes of sign do not cancel.
    void mix(std::uint64_t word) {
        constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;  // 2⁶⁴ over the golden ratio
        value_ ^= word;
        value_ = (value_ ^ value_ >> 32) * odd;
        value_ ^= value_ >> 29;
    }

    std::uint64_t value_ = 1;
};

}  // namespace

std::uint64_t structure_fingerprint(const Model& model) {
    Hash hash;
    hash.add(model.mesh.nodes);
    hash.add(model.mesh.cell_offsets);
    hash.add(model.mesh.cell_nodes);
    hash.add(model.sections);
    hash.add(model.cell_sections);
    for (const Support& support : model.supports) {
        hash.add(2 * static_cast<int>(support.hold) + (varies(support) ? 1 : 0));
        hash.add(support.normal);
        hash.add(support.on);
        if (with_extras && support.cylinder != nullptr) hash.add_all(support.cylinder->origin, support.cylinder->axis);
    }
    if (with_extras) hash.add_all(model.ties, model.equations, model.springs, model.masses, model.cuts);
    for (const Load& load : model.loads) hash.add(2 * static_cast<int>(load.type) + (varies(load) ? 1 : 0));
    return hash.value();
}

std::uint64_t loads_fingerprint(const Model& model) {
    Hash hash;
    for (const Support& support : model.supports) {
        hash.add(support.displacement);
        hash.add(support.rotation);
        if (with_extras) hash.add(support.scales);
    }
    for (const Load& load : model.loads) {
        // Each of many load cases has all the others' loads, as zeros.
        if (!with_extras || !is_nothing(load)) hash.add(load.on);
        hash.add(load.vector);
        hash.add(load.pressure);
        if (!with_extras) continue;
        hash.add(load.temperature);
        hash.add(load.scale);
    }
    for (std::size_t i = 0; with_extras && i < model.equations.size(); ++i) hash.add(model.equations[i].value);
    return hash.value();
}

}  // namespace hhj::detail
