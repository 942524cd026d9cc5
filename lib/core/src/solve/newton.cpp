#include "solve/newton.hpp"

#include <limits>

#include "element/director.hpp"
#include "element/surface_loads.hpp"
#include "solve/algebra.hpp"
#include "solve/edges.hpp"
#include "solve/restraint.hpp"
#include "support/team.hpp"

namespace hhj::detail {
namespace {

int sample_count(const ReferenceElement& e) { return e.samples(); }

/// residual += K x, from the lower triangle of K.
void add_tangent_product(const ReferenceElement& e, Kernel& kernel, const Real* x) {
    for (int i = 0; i < e.dofs; ++i) {
        for (int j = 0; j < e.dofs; ++j) kernel.residual[i] += kernel.tangent()[std::max(i, j)][std::min(i, j)] * x[j];
    }
}

/// Σ K_ii δ_i², for displacements that are off in their last bits and angles by a few hundred times that.
Real round_off_energy(const ReferenceElement& e, const Kernel& kernel) {
    constexpr double epsilon = std::numeric_limits<double>::epsilon();
    Real sum{};
    for (int i = 0; i < e.hinges; ++i) sum += 1e5 * kernel.tangent()[i][i];
    for (int node = 0; node < e.nodes; ++node) {
        const Real3 u = node_of(e, kernel.unknowns.data(), node);
        const int i = e.hinges + 3 * node;
        const Real trace = kernel.tangent()[i][i] + kernel.tangent()[i + 1][i + 1] + kernel.tangent()[i + 2][i + 2];
        sum += 4.0 * dot(u, u) * (trace < 0.0 ? -trace : trace);
    }
    return epsilon * epsilon * sum;
}

}  // namespace

void Newton::carve(Arena& arena) {
    const int dofs = structure.dof_count();
    for (Configuration* state : {&current, &settled}) {
        state->displacement = arena.take<double>(dofs);
        state->directors = arena.take<Vec3>(structure.director_count());
    }
    for (auto* vector : {&residual, &increment}) *vector = arena.take<double>(dofs);
    node_rates_ = arena.take<Vec3>(structure.constraints.nodes().size());
    hinge_rates_ = arena.take<double>(structure.topology.edge_count());
    loads.origin.carve(arena, structure);
    loads.rate.carve(arena, structure);
    iterates_ = arena.take<Real>(structure.total(sample_count));
    tangent.carve(arena, structure);

    // The check of the supports, the sharing of reactions, the kernels and a solve never run at once, so they share
    // their scratch.
    const std::uint64_t scratch = arena.mark();
    restraint_work = arena.take<int>(restraint_work_size(structure.topology));
    arena.release(scratch);
    sharing_work = arena.take<Eigen::Matrix3d>(structure.constraints.nodes().size());
    arena.release(scratch);
    structure.carve_kernels(arena);
    arena.release(scratch);
    tangent.carve_scratch(arena, structure);
    if (!linear) follower_.carve(arena, structure);
}

Status Newton::build() {
    if (const Status status = structure.build(current.directors); !status) return status;
    tangent.build(structure);
    for (const auto vector : {current.displacement, loads.origin.all, loads.rate.all}) fill(vector, 0);
    fill(iterates_, Real{});
    settle();
    return aim(0, true);
}

Status Newton::aim(double load_factor, bool absolute) {
    if (const Status status = check_loads(structure); !status) return status;
    if (const Status status = read_motion(structure, increment); !status) return status;
    scale_by(increment, load_factor);
    if (absolute) add_scaled(increment, -1, settled.displacement);
    structure.constraints.keep_held(structure.topology, increment);
    for (int i = 0; i < length(node_rates_); ++i) {
        node_rates_[i] = array_of(node_value(increment, structure.constraints.nodes()[i].node));
    }
    for (int edge = 0; edge < length(hinge_rates_); ++edge)
        hinge_rates_[edge] = increment[structure.topology.hinge_dof(edge, 0)];

    add_scaled(loads.origin.all, settled.t, loads.rate.all);
    read_loads(structure, loads.rate);
    scale_by(loads.rate.all, load_factor);
    if (absolute) add_scaled(loads.rate.all, -1, loads.origin.all);
    current.t = settled.t = 0;
    return {};
}

Real* Newton::iterate(const Batch& batch) const { return &iterates_[batch.offset(sample_count)]; }

void Newton::measure_batch(const Batch& batch, Kernel& kernel) const {
    gather_state(structure, batch, linear ? std::span<double>{} : current.displacement, current.directors, kernel);
    measure(batch.cells, kernel);
}

Real Newton::pressure_lanes(const Batch& batch, double t, double origin) const {
    Real pressure{};
    for (int l = 0; l < batch.count; ++l)
        lane(pressure, l) = origin * loads.origin.pressures[batch.cell[l]] + t * loads.rate.pressures[batch.cell[l]];
    return pressure;
}

void Newton::add_loads(double t, std::span<double> forces, double origin) const {
    for (std::size_t i = 0; i < forces.size(); ++i)
        forces[i] += origin * loads.origin.forces[i] + t * loads.rate.forces[i];
    if (loads.rate.pressures.empty()) return;
    for_each_item(
        structure.threads(), structure.batch_count(),
        [&](int index, int member) {
            const Batch batch = structure.batch(index);
            Kernel& kernel = structure.kernel(member);
            fill(kernel.unknowns, Real{});
            if (!linear) gather(batch, current.displacement, kernel.unknowns.data());
            pressure_forces(batch.cells, kernel, pressure_lanes(batch, t, origin));
        },
        [&](int index, int member) {
            scatter(structure.batch(index), structure.kernel(member).residual.data(), 1, forces);
        });
}

void Newton::add_support_rates(double scale, std::span<double> motion) const {
    for (int i = 0; i < length(node_rates_); ++i) {
        node_part(motion, structure.constraints.nodes()[i].node) += scale * vector_of(node_rates_[i]);
    }
    for (int edge = 0; edge < length(hinge_rates_); ++edge)
        motion[structure.topology.hinge_dof(edge, 0)] += scale * hinge_rates_[edge];
}

/// How far the held dofs are from where the path has them at t.
bool Newton::find_support_motion(double t, std::span<double> motion) const {
    assign(motion, settled.displacement);
    add_scaled(motion, -1, current.displacement);
    structure.constraints.keep_held(structure.topology, motion);
    add_support_rates(t - settled.t, motion);
    return std::any_of(motion.begin(), motion.end(), [](double x) { return x != 0; });
}

void Newton::assemble(bool with_tangent, std::span<const double> motion, Correction& correction, double drag) {
    correction.energy = 0;
    correction.crushed_cell = -1;
    if (with_tangent) correction.noise = 0;
    const auto form = [&](int index, int member) {
        const Batch batch = structure.batch(index);
        Kernel& kernel = structure.kernel(member);
        measure_batch(batch, kernel);
        set_weights(batch.cells, kernel);
        const Real energy = differentiate(batch.cells, kernel,
                                          {.samples = linear ? iterate(batch) : kernel.samples.data(),
                                           .material = with_tangent,
                                           .iterate = with_tangent && !linear ? iterate(batch) : nullptr});
        Real noise{};
        if (with_tangent) {
            if (!linear && !loads.rate.pressures.empty()) {
                add_pressure_stiffness(batch.cells, kernel, pressure_lanes(batch, current.t));
            }
            noise = round_off_energy(batch.element(), kernel);
            if (batch.constrained && !motion.empty()) {
                gather(batch, motion, kernel.work.data());
                add_tangent_product(batch.element(), kernel, kernel.work.data());
            }
            for (int i = batch.element().hinges; drag > 0 && i < batch.element().dofs; ++i)
                kernel.tangent()[i][i] += drag;
            tangent.reduce(batch, kernel);
        }
        kernel.totals[0] = energy;
        kernel.totals[1] = noise;
        kernel.totals[2] = crushed(batch.cells, kernel);
    };
    const auto merge = [&](int index, int member) {
        const Batch batch = structure.batch(index);
        const Kernel& kernel = structure.kernel(member);
        scatter(batch, kernel.residual.data(), -1, residual);
        if (with_tangent) tangent.add(batch, kernel);
        for (int l = 0; l < batch.count; ++l) {
            correction.energy += 2 * lane(kernel.totals[0], l);
            correction.noise += lane(kernel.totals[1], l);
            if (lane(kernel.totals[2], l) != 0) correction.crushed_cell = structure.topology.given_cell(batch.cell[l]);
        }
    };
    for_each_item(structure.threads(), structure.batch_count(), form, merge);
}

double Newton::solve(std::span<double> forces) { return follower_.solve(structure, tangent, follower_state(), forces); }

Status Newton::linearise(double t, Correction& correction, double drag) {
    // Once the supports are where they belong, what is left of their motion is round-off.
    correction.moves_supports = t != current.t && find_support_motion(t, increment);
    const std::span<const double> motion = correction.moves_supports ? increment : std::span<double>{};
    fill(residual, 0);
    add_loads(t, residual);
    if (!motion.empty()) follower_.add_product(structure, follower_state(), motion, -1, residual);
    assemble(true, motion, correction, drag);
    if (const Status status = tangent.factorise(); !status) return status;
    correction.decrement = solve(residual);
    if (!correction.moves_supports) fill(increment, 0);
    add_scaled(increment, 1, residual);
    return {};
}

Status Newton::linearise_path(Correction& correction) {
    fill(increment, 0);
    add_support_rates(1, increment);
    const bool moving = std::any_of(increment.begin(), increment.end(), [](double x) { return x != 0; });
    fill(residual, 0);
    if (moving) follower_.add_product(structure, follower_state(), increment, -1, residual);
    assemble(true, moving ? increment : std::span<double>{}, correction);
    if (const Status status = tangent.factorise(); !status) return status;
    if (moving) {
        // The residual holds both the internal forces and those of the supports' motion. A second pass parts them.
        assign(increment, residual);
        fill(residual, 0);
        assemble(false, {}, correction);
        add_scaled(increment, -1, residual);
    }
    add_loads(current.t, residual);
    correction.decrement = solve(residual);
    add_loads(1, increment, 0);
    solve(increment);
    add_support_rates(1, increment);
    return {};
}

void Newton::reuse_factor(Correction& correction) {
    correction.moves_supports = false;
    fill(residual, 0);
    add_loads(current.t, residual);
    assemble(false, {}, correction);
    assign(increment, residual);
    correction.decrement = solve(increment);
}

double Newton::largest_rotation() const {
    double largest = 0;
    for (int edge = 0; edge < structure.topology.edge_count(); ++edge) {
        const int a = structure.topology.edge_node(edge, 0);
        const int b = structure.topology.edge_node(edge, structure.method.order);
        const std::span<const Vec3> nodes = structure.model.mesh.nodes;
        const Vector3 chord =
            vector_of(nodes[structure.topology.mesh_node(b)]) - vector_of(nodes[structure.topology.mesh_node(a)]);
        const double hinge = increment[structure.topology.hinge_dof(edge, 0)];
        const double swing = (node_value(increment, b) - node_value(increment, a)).squaredNorm() / chord.squaredNorm();
        largest = std::max(largest, hinge * hinge + swing);
    }
    return std::sqrt(largest);
}

double Newton::softening(const Correction& correction, double rotation) const {
    double stiffness = 0;
    double growth = 0;
    for_each_item(
        structure.threads(), structure.batch_count(),
        [&](int index, int member) {
            const Batch batch = structure.batch(index);
            Kernel& kernel = structure.kernel(member);
            measure_batch(batch, kernel);
            set_weights(batch.cells, kernel);
            gather(batch, increment, kernel.residual.data());
            const std::array<Real, 2> products =
                energy_growth(batch.cells, kernel, kernel.residual.data(), 3e-3 / rotation);
            std::copy(products.begin(), products.end(), kernel.totals);
        },
        [&](int index, int member) {
            for (int l = 0; l < structure.batch(index).count; ++l) {
                stiffness += lane(structure.kernel(member).totals[0], l);
                growth += lane(structure.kernel(member).totals[1], l);
            }
        });
    if (!correction.moves_supports) return -growth / correction.decrement;
    // Supports that carry the shell along rigidly meet no stiffness, and leave only round-off to divide.
    return stiffness > 1e-9 * correction.decrement ? -growth / stiffness : 0;
}

/// A held director keeps its direction, but for a prescribed rotation about the undeformed edge.
void Newton::turn_directors() {
    constexpr int run = 256;
    const int edges = structure.topology.edge_count();
    const LineTable& table = structure.director_points;
    for_each_item(structure.threads(), (edges + run - 1) / run, [&](int item, int /*member*/) {
        for (int edge = item * run; edge < std::min(edges, (item + 1) * run); ++edge) {
            const bool held = structure.constraints.holds_hinge(edge);
            const double* hinge = &increment[structure.topology.hinge_dof(edge, 0)];
            if (held && hinge[0] == 0) continue;
            const EdgeCurve curve(structure, edge, held ? std::span<double>{} : current.displacement);
            for (int q = 0; q < table.count; ++q) {
                double angle = 0;
                for (int j = 0; j < structure.method.order; ++j) angle += table.points[q].hinge[j] * hinge[j];
                const Vector3 tau = curve.tangent(table.points[q]).normalized();
                Vec3& d = current.directors[edge * table.count + q];
                d = array_of(held ? rotated(vector_of(d), tau, angle) : updated_director(vector_of(d), tau, angle));
            }
        }
    });
}

void Newton::move(double t) {
    for_each_item(structure.threads(), structure.batch_count(), [&](int index, int member) {
        const Batch batch = structure.batch(index);
        Kernel& kernel = structure.kernel(member);
        measure_batch(batch, kernel);
        if (linear) std::copy_n(iterate(batch), batch.element().samples(), kernel.samples.data());
        gather(batch, increment, kernel.residual.data());
        extrapolate_samples(batch.cells, kernel, kernel.residual.data(), iterate(batch));
    });
    add_scaled(current.displacement, 1, increment);
    if (!linear) turn_directors();
    current.t = t;
}

double Newton::distance_moved() const {
    double sum = 0;
    for (int i = 0; i < 3 * structure.topology.node_count(); ++i) {
        const double step = current.displacement[i] - settled.displacement[i];
        sum += step * step;
    }
    return std::sqrt(sum);
}

double Newton::distance_from_rest() const {
    const std::span<const double> u = settled.displacement.first(std::size_t{3} * structure.topology.node_count());
    return std::sqrt(inner(u, u));
}

void Newton::settle() {
    assign(settled.displacement, current.displacement);
    assign(settled.directors, current.directors);
    settled.t = current.t;
}

void Newton::restore() {
    assign(current.displacement, settled.displacement);
    assign(current.directors, settled.directors);
    current.t = settled.t;
    // In equilibrium the stresses are those of the displacement.
    for_each_item(structure.threads(), structure.batch_count(), [&](int index, int member) {
        const Batch batch = structure.batch(index);
        Kernel& kernel = structure.kernel(member);
        measure_batch(batch, kernel);
        fill(kernel.residual, Real{});
        if (linear) gather(batch, current.displacement, kernel.residual.data());
        extrapolate_samples(batch.cells, kernel, kernel.residual.data(), iterate(batch));
    });
}

}  // namespace hhj::detail
