// Energy, total loads and reactions.
#include "solve/algebra.hpp"
#include "solve/edges.hpp"
#include "solve/solver.hpp"

namespace hhj {

using namespace detail;

namespace {

struct Resultant {
    Vector3 force = Vector3::Zero();
    Vector3 moment = Vector3::Zero();
};

/// Of the nodal forces in a vector of dofs, acting where the nodes now are.
Resultant resultant_of(const Newton& newton, std::span<const double> forces) {
    const Structure& s = newton.structure;
    Resultant sum;
    const auto add = [&](int node, const Vec3& position) {
        Vector3 x = vector_of(position);
        if (!newton.linear) x += node_value(newton.current.displacement, node);
        sum.force += node_value(forces, node);
        sum.moment += x.cross(node_value(forces, node));
    };
    const int k = s.method.order;
    for (int v = 0; v < s.topology.vertex_count(); ++v) add(v, s.model.mesh.nodes[s.topology.mesh_node(v)]);
    for (int edge = 0; edge < s.topology.edge_count(); ++edge) {
        const CellSide& owner = s.topology.owner(edge);
        for (int i = 1; i < k; ++i) {
            add(s.topology.edge_node(edge, i),
                s.position(owner.cell, side_node(s.topology.shape(owner.cell), k, owner.side, i)));
        }
    }
    for (int cell = 0; cell < s.topology.cell_count(); ++cell) {
        for (int i = s.topology.sides(cell) * k; i < node_count(s.topology.shape(cell), k); ++i) {
            add(s.topology.cell_node(cell, i), s.position(cell, i));
        }
    }
    return sum;
}

/// ∫ M τ J_b over an edge.
Vector3 edge_moment(const Newton& newton, int edge) {
    const Structure& s = newton.structure;
    const EdgeCurve undeformed(s, edge);
    const EdgeCurve curve(s, edge, newton.linear ? std::span<double>{} : newton.current.displacement);
    Vector3 sum = Vector3::Zero();
    for (const LineTable::Point& point : s.director_points.points) {
        sum += point.weight * undeformed.tangent(point).norm() * curve.tangent(point).normalized();
    }
    return newton.loads.moment(edge, newton.current.t) * sum;
}

/// What a cell's sides pass to held directors. Turning a director by ω changes ψ by ω·(τ - c p).
Vector3 director_moment(const Structure& s, const Batch& batch, const Kernel& kernel, int l) {
    const ReferenceElement& e = batch.element();
    const Real* stresses = &kernel.stresses[e.samples() - e.boundary.count];
    Vector3 sum = Vector3::Zero();
    for (int p = 0; p < e.boundary.count; ++p) {
        if (!s.constraints.holds_hinge(s.topology.edge(batch.cell[l], p / e.side_points))) continue;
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
        if (newton.loads.moment(edge, newton.current.t) == 0) continue;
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
        newton.measure_batch(batch, kernel);
        set_weights(batch.cells, kernel);
        const Real energy = differentiate(batch.cells, kernel, {.samples = newton.iterate(batch)});
        scatter(batch, kernel.residual.data(), 1, forces);
        for (int l = 0; l < batch.count; ++l) {
            summary.energy += lane(energy, l);
            if (batch.constrained) held_moment += director_moment(s, batch, kernel, l);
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

}  // namespace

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

Status Analysis::reaction(int node, Vec3& force) const {
    if (solver_ == nullptr) return unbound_analysis;
    const Topology& topology = solver_->newton.structure.topology;
    if (node < 0 || node >= length(topology.mesh().nodes) || topology.vertex_at(node) < 0) {
        return {Code::invalid_argument, "the node is no cell's corner", {.node = node}};
    }
    update_balance(*solver_);
    force = array_of(node_value(solver_->newton.residual, topology.vertex_at(node)));
    return {};
}

}  // namespace hhj
