#include "results/link_results.hpp"

#include <numbers>

#include "element/surface_loads.hpp"
#include "loads/link_loads.hpp"
#include "support/angle.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// The work that a force on one dof does in a rigid motion.
void add_dof_force(const System& system, int dof, double force, Resultant& sum) {
    const Structure& s = system.structure;
    const int place = dof - s.dofs.shell_count();
    if (dof < s.dofs.displacement_count()) {
        sum.add(system, Dofs::node_of(dof), force * Vector3::Unit(Dofs::direction_of(dof)));
    } else if (place < 0) {
        sum.moment += force * EdgeCurve(s, s.dofs.edge_of_hinge(dof), system.state.deformation())
                                  .hinge_axis(s.director_points, s.dofs.degree_of_hinge(dof));
    } else if (place % 6 >= 3) {
        sum.moment[place % 6 - 3] += force;
    } else {
        const Blending point = s.links->blending({Site::point, place / 6});
        sum.force[place % 6] += force;
        sum.moment += force * (point.position + point.of(system.state.deformation())).cross(Vector3::Unit(place % 6));
    }
}

/// Calls `visit(row, term, force)` with what each term exerts on its dof.
template <class Visit>
void for_each_link_force(const System& system, const Entry& only, const Visit& visit) {
    const Links& links = *system.structure.links;
    for_each_row(
        links, system.state.pose(),
        [&](const Row& row) {
            const double force = -force_in(links, row, row.value, system.state.current.displacement);
            for (const RowTerm& term : row.terms) visit(row, term, force * term.slope);
        },
        only);
}

/// The increments add up to the rotation only about a fixed axis, but they always tell its whole turns.
Vector3 rotation_vector(const Eigen::Matrix3d& turn, const Vector3& sum) {
    const Vector3 sine = 0.5 * Vector3(turn(2, 1) - turn(1, 2), turn(0, 2) - turn(2, 0), turn(1, 0) - turn(0, 1));
    const double cosine = 1 + 0.5 * turn.trace();
    const double angle = lane(angle_of(broadcast(sine.norm()), broadcast(cosine)), 0);
    Vector3 axis = sine.normalized();
    if (cosine < 0) {
        const Eigen::Matrix3d dyad = 0.5 * (turn + turn.transpose()) + (1 - cosine) * Eigen::Matrix3d::Identity();
        int largest = 0;
        dyad.diagonal().maxCoeff(&largest);
        axis = (dyad.col(largest).dot(sine) < 0 ? -1 : 1) * dyad.col(largest).normalized();
    }
    constexpr double whole = 2 * std::numbers::pi;
    // Close to a whole turn the matrix hardly has an axis.
    constexpr double no_angle = 1e-4;
    if (angle < no_angle && sum.norm() > whole / 2)
        return whole * std::floor(sum.norm() / whole + 0.5) * sum.normalized() + sine;
    return (angle + whole * std::floor((sum.dot(axis) - angle) / whole + 0.5)) * axis;
}

/// What the rest exerts on one cell at the nodes and the sides that it has on a cut, but for its dead loads.
void add_cell_at_cut(const System& system, const Cut& cut, int cell, Resultant& sum) {
    const Structure& s = system.structure;
    const int l = s.seat(cell).lane;
    const Batch batch = s.batch(s.seat(cell).batch);
    const ReferenceElement& e = batch.element();
    Kernel& kernel = s.kernel(0);
    bool is_on[max_nodes] = {};
    for (int i = 0; i < e.sides * s.method.order; ++i) is_on[i] = place_on_cut(s, cut, batch.node(l, i)) >= 0;
    const auto add_residual = [&](double sign) {
        for (int i = 0; i < e.nodes; ++i) {
            if (is_on[i])
                sum.add(system, batch.node(l, i), sign * vector_of(lane(node_of(e, kernel.residual.data(), i), l)));
        }
    };
    form_internal_forces(system, batch, kernel);
    add_residual(1);
    for (int side = 0; side < e.sides; ++side) {
        if (is_on_cut(s, cut, s.topology.edge(cell, side))) sum.moment += director_moment(e, kernel, l, side);
    }
    if (system.loads.has_pressures()) {
        pressure_forces(batch.cells, kernel, system.loads.pressures(batch, Blend::at(system.state.current.t)));
        add_residual(-1);
    }
    for (int q = 0; s.links->has_beds() && q < e.loading.count; ++q) {
        Vector3 u = Vector3::Zero();
        for (int i = 0; i < e.nodes; ++i)
            u += e.loading.shapes(q)[i].value * node_value(system.state.current.displacement, batch.node(l, i));
        const Vector3 force = s.links->bed_at(cell, q) * u;
        for (int i = 0; i < e.nodes; ++i) {
            if (is_on[i]) sum.add(system, batch.node(l, i), e.loading.shapes(q)[i].value * force);
        }
    }
}

CutResult cut_result(const System& system, int index) {
    const Structure& s = system.structure;
    const Cut& cut = s.model.cuts[index];
    Resultant sum;
    s.topology.for_each_cell({.cells = cut.cells}, [&](int cell) { add_cell_at_cut(system, cut, cell, sum); });
    Vector3 centre = Vector3::Zero();
    double total = 0;
    auto value = static_cast<int>(first_cut_value(s, index));
    for (const Edge& ends : cut.edges) {
        const EdgeCurve curve(s, s.topology.find_edge(ends));
        for (int i = 0; i < curve.count(); ++i) {
            for (int c = 0; c < 3; ++c)
                add_dof_force(system, Dofs::displacement(curve.node(i), c),
                              -system.loads.cut_force(value++, system.state.current.t), sum);
        }
        for (const LineTable::Point& point : s.load_points.points) {
            const Blending place = along_edge(curve, point.shape);
            const double length = point.weight * curve.tangent(point).norm();
            centre += length * (vector_of(s.node_position(curve.node(0))) + place.position +
                                place.of(system.state.deformation()));
            total += length;
        }
    }
    centre /= total;
    return {array_of(sum.force), array_of(sum.moment - centre.cross(sum.force)), array_of(centre)};
}

Status check_index(const Solver& solver, Entry::Kind kind, int index, std::size_t count) {
    if (index >= 0 && static_cast<std::size_t>(index) < count) return solver.check_unchanged();
    // An index too large for an `Entry` would name another one.
    const Entry entry{kind, index};
    return {Code::invalid_argument, "the index is out of range", {.entry = entry.index == index ? entry : Entry{}}};
}

}  // namespace

void add_point_loads(const System& system, std::span<const double> forces, Resultant& sum) {
    const Structure& s = system.structure;
    for (int dof = s.dofs.point(0); dof < s.link_plan->multiplier(0); ++dof)
        add_dof_force(system, dof, forces[dof], sum);
}

void add_link_reaction(const System& system, const Entry& entry, Resultant& sum) {
    for_each_link_force(system, entry, [&](const Row& /*row*/, const RowTerm& term, double force) {
        add_dof_force(system, term.dof, force, sum);
    });
}

void add_link_reactions(const System& system, Resultant& sum) {
    const Structure& s = system.structure;
    fill(s.links->held_moments, Vec3{});
    for_each_link_force(system, {}, [&](const Row& row, const RowTerm& term, double force) {
        if (row.owner.kind != Entry::tie) add_dof_force(system, term.dof, force, sum);
        if (term.dof < s.dofs.hinge(0) || term.dof >= s.dofs.shell_count() ||
            !s.constraints.holds_hinge(s.dofs.edge_of_hinge(term.dof)))
            return;
        Resultant held;
        add_dof_force(system, term.dof, -force, held);
        Vec3& moment = s.links->held_moments[s.dofs.edge_of_hinge(term.dof)];
        moment = array_of(vector_of(moment) + held.moment);
        sum.moment += held.moment;
    });
}

}  // namespace hhj::detail::HHJ_WIDE

namespace hhj::detail {

template <>
Status Engine<this_width>::tie_motion(Solver& solver, int tie, TieResult& result) {
    const System& system = WideSolver::of(solver).system;
    if (const Status status = check_index(solver, Entry::tie, tie, solver.model->ties.size()); !status) return status;
    const double* dofs = &system.state.current.displacement[system.structure.dofs.point(tie)];
    const Vector3 sum(dofs + 3);
    result = {
        {dofs[0], dofs[1], dofs[2]},
        array_of(system.state.linear() ? sum : rotation_vector(system.state.pose().turn(system.structure, tie), sum))};
    return {};
}

template <>
Status Engine<this_width>::cut_force(Solver& solver, int cut, CutResult& result) {
    if (const Status status = check_index(solver, Entry::cut, cut, solver.model->cuts.size()); !status) return status;
    result = cut_result(WideSolver::of(solver).system, cut);
    solver.loaded_batch = -1;
    return {};
}

template <>
Status Engine<this_width>::spring_reaction(Solver& solver, int spring, Reaction& result) {
    const System& system = WideSolver::of(solver).system;
    const Structure& s = system.structure;
    if (const Status status = check_index(solver, Entry::spring, spring, s.model.springs.size()); !status)
        return status;
    const Spring& own = s.model.springs[spring];
    const Blending end = joins_two(own) ? s.links->blending(Site::of(s.topology, own.on)) : Blending{};
    const int dofs = is_on_tie(own.on) ? 6 : 3;
    Resultant sum;
    for_each_link_force(system, {Entry::spring, spring}, [&](const Row& /*row*/, const RowTerm& term, double force) {
        const auto has = [&](int first) { return term.dof >= first && term.dof < first + dofs; };
        if (!joins_two(own) || std::any_of(end.dofs, end.dofs + end.count, has))
            add_dof_force(system, term.dof, force, sum);
    });
    result = {array_of(sum.force), array_of(sum.moment)};
    return {};
}

}  // namespace hhj::detail
