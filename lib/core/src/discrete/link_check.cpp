#include "discrete/link_check.hpp"

#include "discrete/field_check.hpp"
#include "discrete/model_check.hpp"
#include "support/arena.hpp"

namespace hhj::detail {
namespace {

constexpr std::size_t most_ties = 1 << 15;

bool are_usable(std::span<const double> values) { return std::ranges::all_of(values, is_usable); }

bool are_not_negative(std::span<const double> values) {
    return std::ranges::all_of(values, [](double x) { return is_usable(x) && x >= 0; });
}

int kinds_in(const Selection& on) {
    return (on.nodes.empty() ? 0 : 1) + (on.edges.empty() ? 0 : 1) + (has_cells(on) ? 1 : 0);
}

bool is_one_point(const Selection& on) { return is_on_tie(on) || (on.nodes.size() == 1 && kinds_in(on) == 1); }

Status check_entry(const Model& model, const Tie& tie) {
    if (tie.type < TieType::rigid || tie.type > TieType::hinged) return invalid_model("the type of tie is unknown");
    if (is_on_tie(tie.on)) return invalid_model("a tie acts on the mesh, and not on another tie");
    if (!are_usable(tie.point)) return invalid_model("a number is not finite");
    if (tie.type == TieType::distributing && kinds_in(tie.on) > 1)
        return invalid_model("a distributing tie takes nodes, edges or cells, of one kind alone");
    return tie.type == TieType::rigid && is_loose(tie) ? Status{} : check_selection(model, tie.on);
}

Status check_entry(const Model& model, const Equation& equation) {
    if (equation.terms.size() > max_count) return invalid_model("the equation has too many terms");
    bool says_something = false;
    for (const EquationTerm& term : equation.terms) {
        if (!are_usable(term.coefficients) || !are_usable(term.rotation_coefficients) || !is_usable(equation.value))
            return invalid_model("a number is not finite");
        if (term.node < -1 || term.node >= length(model.mesh.nodes) || term.tie < -1 ||
            term.tie >= length(model.ties) || std::min(term.node, term.tie) >= 0)
            return invalid_model("a term needs one node, one tie or one location");
        if (term.tie < 0 && term.rotation_coefficients != Vec3{})
            return invalid_model("only a tie's point has rotations");
        says_something = says_something || term.coefficients != Vec3{} || term.rotation_coefficients != Vec3{};
    }
    return says_something ? Status{} : invalid_model("the equation has no coefficient but 0");
}

Status check_entry(const Model& model, const Spring& spring) {
    if (!are_not_negative(spring.stiffness) || !are_not_negative(spring.rotation_stiffness) ||
        !are_not_negative(std::array{spring.axial_stiffness, spring.hinge_stiffness}))
        return invalid_model("a stiffness must be finite, and not negative");
    if (!are_usable(spring.direction)) return invalid_model("a number is not finite");
    const bool joins = spring.to.tie != -1 || kinds_in(spring.to) > 0;
    if (joins && !(is_one_point(spring.on) && is_one_point(spring.to)))
        return invalid_model("a spring between two places needs one node or one tie at each end");
    if (spring.rotation_stiffness != Vec3{} && !(is_on_tie(spring.on) && (!joins || is_on_tie(spring.to))))
        return invalid_model("only a tie's point has a stiffness about x, y and z");
    if (spring.hinge_stiffness > 0 && (spring.on.edges.empty() || kinds_in(spring.on) > 1))
        return invalid_model("a stiffness about the edge needs edges alone");
    const bool on_cells_alone = !is_on_tie(spring.on) && spring.on.nodes.empty() && spring.on.edges.empty();
    if (spring.axial_stiffness > 0 && spring.direction == Vec3{} && !joins && !on_cells_alone)
        return invalid_model("the spring needs a direction");
    const Status status = joins ? check_selection(model, spring.to) : Status{};
    return status ? check_selection(model, spring.on) : status;
}

Status check_entry(const Model& model, const Mass& mass) {
    if (!are_not_negative(std::array{mass.mass}) || !are_not_negative(mass.inertia))
        return invalid_model("a mass must be finite, and not negative");
    if (kinds_in(mass.on) > (mass.on.nodes.empty() ? 0 : 1))
        return invalid_model("a mass is at nodes or at a tie's point");
    if (mass.inertia != Vec3{} && !is_on_tie(mass.on)) return invalid_model("only a tie's point has an inertia");
    return check_selection(model, mass.on);
}

Status check_entry(const Model& model, const Cut& cut) {
    const Status status = check_selection(model, {.edges = cut.edges});
    return status ? check_selection(model, {.cells = cut.cells}) : status;
}

template <class T>
Status check_list(const Model& model, std::span<const T> list, Entry::Kind kind) {
    if (list.size() > (kind == Entry::tie ? most_ties : max_count))
        return invalid_model("there are too many ties, equations, springs, masses or cuts");
    for (int index = 0; index < length(list); ++index) {
        Status status = check_entry(model, list[index]);
        status.place.entry = {kind, index};
        if (!status) return status;
    }
    return {};
}

}  // namespace

Status check_links(const Model& model) {
    Status status = check_list(model, model.ties, Entry::tie);
    if (status) status = check_list(model, model.equations, Entry::equation);
    if (status) status = check_list(model, model.springs, Entry::spring);
    if (status) status = check_list(model, model.masses, Entry::mass);
    return status ? check_list(model, model.cuts, Entry::cut) : status;
}

bool holds_turn(const Support& support, int axis) {
    return holds(support.hold, Hold::rotation) ||
           holds(support.hold, Hold{static_cast<unsigned>(Hold::rotation_x) << axis});
}

Status check_linked_support(const Support& support) {
    if (const Cylinder* cylinder = support.cylinder) {
        if (!are_usable(cylinder->origin) || !are_usable(cylinder->axis) || cylinder->axis == Vec3{})
            return invalid_model("the cylinder needs a finite origin and axis");
        if (is_on_tie(support.on) || holds(support.hold, Hold::along_normal))
            return invalid_model("cylindrical axes go with neither a tie nor a normal");
    }
    if (!is_on_tie(support.on)) return {};
    if (varies(support)) return invalid_model("a tie's point takes no scale");
    for (int axis = 0; axis < 3; ++axis) {
        const bool is_mirror = holds(support.hold, Hold::symmetry);
        if (support.rotation[axis] != 0 && (is_mirror || !holds_turn(support, axis)))
            return invalid_model("a rotation is given but not held");
    }
    return {};
}

}  // namespace hhj::detail
