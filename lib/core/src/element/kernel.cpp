#include "element/kernel.hpp"

namespace hhj::detail {
namespace {

/// Membrane or bending: the two differ in their samples and weights alone.
struct Part {
    const Weights& weights;
    const Real* values;
    int first_sample;
    int first_dof;
    void (*rows)(const Cells&, const Kernel&, Rows<Real>);
};

/// Bending comes first, since it reaches every dof.
std::array<Part, 2> parts_of(const ReferenceElement& e, const Kernel& kernel) {
    return {{{e.bending, kernel.bending_values.data(), e.membrane.samples, 0, bending_rows},
             {e.membrane, kernel.membrane_values.data(), 0, e.hinges, membrane_rows}}};
}

/// Writes the stresses WᵀW samples, and returns the energy.
Real stresses_of(const Part& part, Kernel& kernel, const Real* samples) {
    const Weights& w = part.weights;
    Columns column{kernel.buffers[0].data(), kernel.buffers[1].data()};
    std::copy_n(samples + part.first_sample, w.samples, column.current);
    apply(w, part.values, column, w.stage_count);
    Real twice_energy{};
    for (int a = 0; a < w.strains; ++a) twice_energy += column.current[a] * column.current[a];
    apply_transposed(w, part.values, column, w.stage_count);
    std::copy_n(column.current, w.samples, kernel.stresses.data() + part.first_sample);
    return 0.5 * twice_energy;
}

}  // namespace

void Kernel::carve(Arena& arena, const ReferenceElement* first, const ReferenceElement* second) {
    const auto most = [&](auto count) { return std::max(first ? count(*first) : 0, second ? count(*second) : 0); };
    const int dofs = most([](auto& e) { return e.dofs; });
    const int side_points = most([](auto& e) { return e.boundary.count; });
    const int sample_count = most([](auto& e) { return e.samples(); });
    // An odd stride keeps the entries of a column out of each other's cache sets.
    stride = lanes > 1 ? dofs | 1 : dofs;
    unknowns = arena.take<Real>(dofs);
    directors = arena.take<Real3>(side_points);
    interior = arena.take<InteriorFrame>(most([](auto& e) { return e.interior.count; }));
    boundary = arena.take<SideFrame>(side_points);
    samples = arena.take<Real>(sample_count);
    stresses = arena.take<Real>(sample_count);
    membrane_values = arena.take<Real>(most([](auto& e) { return e.membrane.value_count; }));
    bending_values = arena.take<Real>(most([](auto& e) { return e.bending.value_count; }));
    const int buffer = most([&](auto& e) {
        return std::max({e.membrane.widest * (3 * e.nodes | 1), e.bending.widest * stride, e.build_work() / lanes + 1});
    });
    for (auto& b : buffers) b = arena.take<Real>(buffer);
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

        Columns b{kernel.buffers[0].data(), kernel.buffers[1].data(), dofs, add ? dofs | 1 : kernel.stride};
        part.rows(cells, kernel, b.rows());
        multiply({&kernel.residual[part.first_dof], 0}, Factor<Real>{&kernel.stresses[part.first_sample], 0}, b.rows(),
                 {.rows = 1, .columns = dofs, .depth = part.weights.samples, .add = add});
        if (wanted.material) {
            apply(part.weights, part.values, b, part.weights.stage_count);
            multiply({kernel.tangent()[part.first_dof] + part.first_dof, kernel.stride},
                     Factor<Real>{b.current, 1, b.step}, b.rows(),
                     {.rows = dofs, .columns = dofs, .depth = part.weights.strains, .add = add, .lower_result = true});
        }
        if (wanted.iterate != nullptr) stresses_of(part, kernel, wanted.iterate);
    }
    if (wanted.iterate != nullptr) add_geometric_stiffness(cells, kernel);
    return energy;
}

void extrapolate_samples(const Cells& cells, Kernel& kernel, const Real* increment, Real* result) {
    const ReferenceElement& e = *cells.element;
    std::copy_n(kernel.samples.data(), e.samples(), result);
    for (const Part& part : parts_of(e, kernel)) {
        const int dofs = e.dofs - part.first_dof;
        const Rows<Real> rows{kernel.buffers[0].data(), dofs};
        part.rows(cells, kernel, rows);
        multiply({result + part.first_sample, 1}, Factor<Real>{rows.data, rows.step}, {increment + part.first_dof, 1},
                 {.rows = part.weights.samples, .columns = 1, .depth = dofs, .add = true});
    }
}

}  // namespace hhj::detail
