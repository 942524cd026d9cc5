#include "results/balance.hpp"

#include "solve/algebra.hpp"
#include "solve/edges.hpp"

namespace hhj::detail {
namespace {

/// Of the nodal forces in a vector of dofs.
Resultant resultant_of(const Newton& newton, std::span<const double> forces) {
    Resultant sum;
    for (int node = 0; node < newton.structure.topology.node_count(); ++node) {
        if (!node_value(forces, node).isZero(0)) sum.add(newton, node, node_value(forces, node));
    }
    return sum;
}

}  // namespace

void Resultant::add(const Newton& newton, int node, const Vector3& nodal_force) {
    Vector3 x = vector_of(newton.structure.node_position(node));
    if (!newton.linear) x += node_value(newton.current.displacement, node);
    force += nodal_force;
    moment += x.cross(nodal_force);
}

Vector3 edge_moment(const Newton& newton, int edge) {
    Vector3 sum = Vector3::Zero();
    if (newton.loads.rate.moments.empty() || newton.loads.moment(edge, newton.current.t) == 0) return sum;
    const Structure& s = newton.structure;
    const EdgeCurve undeformed(s, edge);
    const EdgeCurve curve(s, edge, newton.linear ? std::span<double>{} : newton.current.displacement);
    for (const LineTable::Point& point : s.director_points.points) {
        sum += point.weight * undeformed.tangent(point).norm() * curve.tangent(point).normalized();
    }
    return newton.loads.moment(edge, newton.current.t) * sum;
}

Real form_internal_forces(const Newton& newton, const Batch& batch, Kernel& kernel) {
    newton.measure_batch(batch, kernel);
    set_weights(batch.cells, kernel);
    return differentiate(batch.cells, kernel, {.samples = newton.iterate(batch)});
}

Vector3 director_moment(const ReferenceElement& e, const Kernel& kernel, int l, int side) {
    // Turning a director by ω changes ψ by ω·(τ - c p).
    const Real* stresses = &kernel.stresses[e.samples() - e.boundary.count];
    Vector3 sum = Vector3::Zero();
    for (int p = side * e.side_points; p < (side + 1) * e.side_points; ++p) {
        const SideFrame& f = kernel.boundary[p];
        sum += vector_of(stresses[p] * (f.tau - f.lean * f.director), l);
    }
    return sum;
}

void update_balance(Solver& solver) {
    if (solver.balanced) return;
    const Newton& newton = solver.newton;
    const Structure& s = newton.structure;
    const std::span<double> forces = newton.residual;
    fill(forces, 0);
    newton.add_loads(newton.current.t, forces);
    Resultant applied = resultant_of(newton, forces);
    Vector3 held_moment = Vector3::Zero();
    for (int edge = 0; edge < length(newton.loads.rate.moments); ++edge) {
        const Vector3 moment = edge_moment(newton, edge);
        applied.moment += moment;
        if (s.constraints.holds_hinge(edge)) held_moment -= moment;
    }

    Solver::Balance& summary = solver.balance;
    summary.energy = 0;
    scale_by(forces, -1);
    Kernel& kernel = s.kernel(0);
    for (int index = 0; index < s.batch_count(); ++index) {
        const Batch batch = s.batch(index);
        const Real energy = form_internal_forces(newton, batch, kernel);
        scatter(batch, kernel.residual.data(), 1, forces);
        for (int l = 0; l < batch.count; ++l) {
            summary.energy += lane(energy, l);
            for (int side = 0; batch.constrained && side < batch.element().sides; ++side) {
                if (s.constraints.holds_hinge(s.topology.edge(batch.cell[l], side))) {
                    held_moment += director_moment(batch.element(), kernel, l, side);
                }
            }
        }
    }
    s.constraints.keep_held(s.topology, forces);
    const Resultant reaction = resultant_of(newton, forces);
    summary.applied_force = array_of(applied.force);
    summary.applied_moment = array_of(applied.moment);
    summary.reaction_force = array_of(reaction.force);
    summary.reaction_moment = array_of(reaction.moment + held_moment);
    solver.loaded_batch = -1;
    solver.balanced = true;
}

}  // namespace hhj::detail

namespace hhj {

using namespace detail;

Summary Analysis::summary() const {
    if (solver_ == nullptr) return {};
    update_balance(*solver_);
    const Stepper& stepper = solver_->stepper;
    const Solver::Balance& b = solver_->balance;
    Summary summary{.energy = b.energy,
                    .mass = b.mass,
                    .applied_force = b.applied_force,
                    .applied_moment = b.applied_moment,
                    .reaction_force = b.reaction_force,
                    .reaction_moment = b.reaction_moment};
    summary.load_factor = stepper.load_factor(solver_->newton.current.t);
    summary.steps = stepper.steps;
    summary.iterations = stepper.iterations;
    summary.stable = stepper.negative_pivots == 0;
    summary.limit_points = stepper.record.limit_points;
    summary.bifurcations = stepper.record.bifurcations;
    summary.first_critical = stepper.record.first;
    summary.jumps = stepper.record.jumps;
    summary.snapped = stepper.record.snapped;
    summary.last_stable_load_factor = stepper.record.furthest_stable;
    return summary;
}

}  // namespace hhj
