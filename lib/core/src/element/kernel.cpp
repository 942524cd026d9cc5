#include "element/kernel.hpp"

namespace hhj::detail {
namespace {

/// B is formed a few columns at a time, so that the stages of the weights stay in the cache, or in a small memory.
constexpr int chunk_nodes = lanes == 1 ? 1 : 2;
constexpr int chunk_columns = 3 * chunk_nodes;

/// An odd stride keeps the entries of a column out of each other's cache sets.
constexpr int stride_for(int columns) { return lanes > 1 ? columns | 1 : columns; }

/// Membrane or bending: the two differ in their samples and weights alone.
struct Part {
    const Weights& weights;
    const Real* values;
    int first_sample;
    int first_dof;
    void (*rows)(const Cells&, const Kernel&, int, int, Rows<Real>);
};

/// Bending comes first, since it reaches every dof.
std::array<Part, 2> parts_of(const ReferenceElement& e, const Kernel& kernel) {
    return {{{e.bending, kernel.bending_values.data(), e.membrane.samples, 0, bending_rows},
             {e.membrane, kernel.membrane_values.data(), 0, e.hinges, membrane_rows}}};
}

/// Writes the stresses WᵀW samples, and returns the energy.
Real stresses_of(const Part& part, Kernel& kernel, const Real* samples) {
    const Weights& w = part.weights;
    Columns column = kernel.columns(1);
    std::copy_n(samples + part.first_sample, w.samples, column.current);
    apply(w, part.values, column, w.stage_count);
    Real twice_energy{};
    for (int a = 0; a < w.strains; ++a) twice_energy += column.current[a] * column.current[a];
    apply_transposed(w, part.values, column, w.stage_count);
    std::copy_n(column.current, w.samples, kernel.stresses.data() + part.first_sample);
    return 0.5 * twice_energy;
}

/// Calls `visit(dof, columns)` with the derivatives of a part's samples by a few dofs, from `dof` on.
template <class Visit>
void for_each_chunk(const Cells& cells, const Kernel& kernel, const Part& part, const Visit& visit) {
    const ReferenceElement& e = *cells.element;
    for (int hinge = part.first_dof; hinge < e.hinges; hinge += chunk_columns) {
        const Columns columns = kernel.columns(std::min(chunk_columns, e.hinges - hinge));
        hinge_rows(cells, kernel, hinge, columns.count, columns.rows());
        visit(hinge, columns);
    }
    for (int node = 0; node < e.nodes; node += chunk_nodes) {
        const Columns columns = kernel.columns(3 * std::min(chunk_nodes, e.nodes - node));
        part.rows(cells, kernel, node, columns.count / 3, columns.rows());
        visit(e.hinges + 3 * node, columns);
    }
}

/// The most that B, a Gram matrix, the geometric stiffness or the reference tables need.
int work_size(const ReferenceElement& e) {
    const int points = e.interior.count;
    return std::max({e.membrane.strains * stride_for(3 * e.nodes), e.bending.strains * stride_for(e.dofs),
                     3 * points * std::max(e.moments.size, e.strains.size),
                     (6 * e.nodes + 1) * points + (e.nodes + 6) * e.boundary.count, e.build_work() / lanes + 1});
}

}  // namespace

void Kernel::carve(Arena& arena, const ReferenceElement* first, const ReferenceElement* second) {
    const auto most = [&](auto count) { return std::max(first ? count(*first) : 0, second ? count(*second) : 0); };
    const int dofs = most([](auto& e) { return e.dofs; });
    const int side_points = most([](auto& e) { return e.boundary.count; });
    const int sample_count = most([](auto& e) { return e.samples(); });
    stride = stride_for(dofs);
    unknowns = arena.take<Real>(dofs);
    directors = arena.take<Real3>(side_points);
    interior = arena.take<InteriorFrame>(most([](auto& e) { return e.interior.count; }));
    boundary = arena.take<SideFrame>(side_points);
    samples = arena.take<Real>(sample_count);
    stresses = arena.take<Real>(sample_count);
    membrane_values = arena.take<Real>(most([](auto& e) { return e.membrane.value_count; }));
    bending_values = arena.take<Real>(most([](auto& e) { return e.bending.value_count; }));
    work = arena.take<Real>(most(work_size));
    const int widest = most([](auto& e) { return std::max(e.membrane.widest, e.bending.widest); });
    for (auto& chunk : chunks) chunk = arena.take<Real>(std::uint64_t{chunk_columns} * widest);
    residual = arena.take<Real>(dofs);
    matrix = arena.take<Real>(std::uint64_t{1} * dofs * stride);
}

Real differentiate(const Cells& cells, Kernel& kernel, const Derivatives& wanted) {
    const ReferenceElement& e = *cells.element;
    Real energy{};
    if (!wanted.material && wanted.iterate != nullptr) fill(kernel.matrix, Real{});
    for (const Part& part : parts_of(e, kernel)) {
        const int dofs = e.dofs - part.first_dof;
        const bool add = part.first_dof > 0;
        energy += stresses_of(part, kernel, wanted.samples);

        const Weights& w = part.weights;
        const Rows<Real> b{kernel.work.data(), stride_for(dofs)};
        for_each_chunk(cells, kernel, part, [&](int dof, Columns columns) {
            multiply({&kernel.residual[dof], 0}, Factor<Real>{&kernel.stresses[part.first_sample], 0}, columns.rows(),
                     {.rows = 1, .columns = columns.count, .depth = w.samples, .add = add});
            if (!wanted.material) return;
            apply(w, part.values, columns, w.stage_count, {b.data + dof - part.first_dof, b.step});
        });
        if (wanted.material) {
            multiply({kernel.tangent()[part.first_dof] + part.first_dof, kernel.stride},
                     Factor<Real>{b.data, 1, b.step}, b,
                     {.rows = dofs, .columns = dofs, .depth = w.strains, .add = add, .lower_result = true});
        }
        if (wanted.iterate != nullptr) stresses_of(part, kernel, wanted.iterate);
    }
    if (wanted.iterate != nullptr) add_geometric_stiffness(cells, kernel);
    return energy;
}

std::array<Real, 2> energy_growth(const Cells& cells, Kernel& kernel, const Real* direction, double step) {
    const ReferenceElement& e = *cells.element;
    const int n = e.samples();
    Real* rest = kernel.matrix.data();
    const Rows<Real> derivative{rest + n, n};
    std::copy_n(kernel.samples.data(), n, rest);
    std::fill_n(derivative.data, 3 * n, Real{});

    // Central differences for the first three derivatives, from 1, 2, -1 and -2 steps away.
    constexpr double moves[] = {1, 1, -3, -1};
    constexpr double stencil[4][3] = {{0.5, 1, -1}, {0, 0, 0.5}, {-0.5, 1, 1}, {0, 0, -0.5}};
    for (int point = 0; point < 4; ++point) {
        for (int i = 0; i < e.dofs; ++i) kernel.unknowns[i] += moves[point] * step * direction[i];
        measure(cells, kernel);
        double power = 1;
        for (int order = 0; order < 3; ++order) {
            power /= step;
            for (int s = 0; s < n; ++s)
                derivative[order][s] += stencil[point][order] * power * (kernel.samples[s] - rest[s]);
        }
    }
    std::array<Real, 2> result{};
    for (const Part& part : parts_of(e, kernel)) result[0] += 2.0 * stresses_of(part, kernel, derivative[0]);
    for (int s = 0; s < n; ++s) result[1] += 3.0 * kernel.stresses[s] * derivative[1][s];
    for (const Part& part : parts_of(e, kernel)) stresses_of(part, kernel, rest);
    for (int s = 0; s < n; ++s) result[1] += kernel.stresses[s] * derivative[2][s];
    return result;
}

void extrapolate_samples(const Cells& cells, Kernel& kernel, const Real* increment, Real* result) {
    const ReferenceElement& e = *cells.element;
    if (result != kernel.samples.data()) std::copy_n(kernel.samples.data(), e.samples(), result);
    for (const Part& part : parts_of(e, kernel)) {
        for_each_chunk(cells, kernel, part, [&](int dof, const Columns& columns) {
            multiply({result + part.first_sample, 1}, Factor<Real>{columns.current, columns.step}, {increment + dof, 1},
                     {.rows = part.weights.samples, .columns = 1, .depth = columns.count, .add = true});
        });
    }
}

}  // namespace hhj::detail
