// The part of the weights that depends on a cell's undeformed geometry and its section. It is formed anew for each
// tangent: that takes no longer than reading it from memory would, and halves what a cell has to store.
#include <numbers>

#include "element/linear_quad.hpp"
#include "element/metric.hpp"

namespace hhj::detail {
namespace {

using Form = std::array<std::array<Real, 3>, 3>;

/// T : law T as a quadratic form in the components 11, 22, 12 of T in the basis (a, b).
Form quadratic_form(const Isotropic& law, const Real3& a, const Real3& b) {
    const Real g11 = dot(a, a), g22 = dot(b, b), g12 = dot(a, b);
    const Real both = law.identity + law.trace;
    const Real mixed = law.identity * g12 * g12 + law.trace * g11 * g22;
    const Real shear = 2.0 * law.identity * (g11 * g22 + g12 * g12) + 4.0 * law.trace * g12 * g12;
    return {{{both * g11 * g11, mixed, 2.0 * both * g11 * g12},
             {mixed, both * g22 * g22, 2.0 * both * g22 * g12},
             {2.0 * both * g11 * g12, 2.0 * both * g22 * g12, shear}}};
}

/// The lower triangle of Σ_q φ_a · form(q) φ_b over a tensor space.
template <class FormAt>
void gram_matrix(const TensorTable& table, int points, const FormAt& form_at, Real* work, Rows<Real> gram) {
    const int n = table.size;
    const Rows<Real> weighted{work, n};
    std::fill_n(work, 3 * points * n, Real{});
    for (int q = 0; q < points; ++q) {
        const Form form = form_at(q);
        for (int c = 0; c < 3; ++c) {
            Real* row = weighted[c * points + q];
            for (int d = 0; d < 3; ++d) {
                const int end = std::min(table.end[c], table.end[d]);
                for (int b = table.first[d]; b < end; ++b)
                    row[b] += table.values[(3 * b + d) * points + q] * form[c][d];
            }
        }
    }
    std::fill_n(gram.data, n * n, Real{});
    for (int c = 0; c < 3; ++c) {
        const int first = table.first[c];
        if (first == table.end[c]) continue;
        multiply({gram[first], n}, Factor<double>{&table.values[(3 * first + c) * points], 3 * points},
                 {weighted[c * points], n},
                 {.rows = table.end[c] - first, .columns = table.end[c], .depth = points, .add = true});
    }
}

/// The triangular factor that ends a cell's values.
Rows<Real> factor_of(const Weights& weights, std::span<Real> values, int n) {
    return {&values[weights.value_count - n * n], n};
}

/// ε = F b with FᵀF = C⁻¹, C_ab = 12 / t³ ∫ σ_a : M⁻¹ σ_b J and σ = S^αβ A_α ⊗ A_β / J².
void set_bending(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    const int points = e.interior.count;
    const Real t = cells.section->thickness;
    const Isotropic law = compliance(*cells.section, e.method.formulation).scaled(12.0 / (t * t * t));
    Real* scales = kernel.bending_values.data();
    for (int q = 0; q < points; ++q) {
        const Real3* a = kernel.interior[q].undeformed;
        scales[q] = scales[points + q] = scales[2 * points + q] = 1.0 / norm(cross(a[0], a[1]));
    }
    for (int p = 0; p < e.boundary.count; ++p) scales[3 * points + p] = 1.0 / kernel.boundary[p].undeformed_length;

    const auto form_at = [&](int q) {
        const Real3* a = kernel.interior[q].undeformed;
        return quadratic_form(law.scaled(e.interior.points[q].weight * scales[q] * scales[q] * scales[q]), a[0], a[1]);
    };
    const Rows<Real> factor = factor_of(e.bending, kernel.bending_values, e.moments.size);
    gram_matrix(e.moments, points, form_at, kernel.work.data(), factor);
    inverse_root(factor, e.moments.size);
}

/// t E : M E J at a point, with its quadrature weight, in the components e_αβ.
Form membrane_form(const Cells& cells, const Kernel& kernel, int q) {
    const Metric metric(kernel.interior[q]);
    const Real scale = cells.element->interior.points[q].weight * metric.area * cells.section->thickness;
    return quadratic_form(plane_stress(*cells.section).scaled(scale), metric.dual[0], metric.dual[1]);
}

void set_regge(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    const Rows<Real> factor = factor_of(e.membrane, kernel.membrane_values, e.strains.size);
    const auto form_at = [&](int q) { return membrane_form(cells, kernel, q); };
    gram_matrix(e.strains, e.interior.count, form_at, kernel.work.data(), factor);
    root(factor, e.strains.size);
}

void set_full(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    for (int q = 0; q < e.interior.count; ++q) {
        const Rows<Real> factor{&kernel.membrane_values[9 * static_cast<std::size_t>(q)], 3};
        const Form form = membrane_form(cells, kernel, q);
        for (int c = 0; c < 3; ++c) std::copy_n(form[c].data(), 3, factor[c]);
        if (e.interior.points[q].weight > 0) root(factor, 3);
    }
}

/// The projection commutes with √(t M), which is therefore applied first, at each point.
void set_l2(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    const int points = e.interior.count;
    const Isotropic law = plane_stress(*cells.section).scaled(cells.section->thickness).root(3);
    const auto weigh_point = [&](int q) {
        const Metric metric(kernel.interior[q]);
        const Real weight = e.interior.points[q].weight * metric.area;
        const Rows<Real> mix{&kernel.membrane_values[18 * static_cast<std::size_t>(q)], 3};
        for (int c = 0; c < 3; ++c) {
            Real unit[3] = {};
            unit[c] = weight;
            const RealTensor t = tensor_of(unit, metric.dual[0], metric.dual[1]);
            const Real trace = law.trace * (t[0] + t[1] + t[2]);
            for (int r = 0; r < 3; ++r) {
                mix[r][c] = law.identity * t[r] + trace;
                mix[3 + r][c] = std::numbers::sqrt2 * law.identity * t[3 + r];
            }
        }
        Form mass{};
        mass[0][0] = weight;
        return mass;
    };
    const Rows<Real> factor = factor_of(e.membrane, kernel.membrane_values, e.strains.size);
    gram_matrix(e.strains, points, weigh_point, kernel.work.data(), factor);
    inverse_root(factor, e.strains.size);
}

}  // namespace

void set_weights(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    if (e.linear_quad_bending) {
        const LinearQuad quad(cells);
        quad.set_bending_weights(kernel.bending_values.data());
        if (e.linear_quad_membrane) return quad.set_membrane_weights(kernel.membrane_values.data());
    } else {
        set_bending(cells, kernel);
    }
    switch (e.method.membrane) {
        case Membrane::regge: return set_regge(cells, kernel);
        case Membrane::l2: return set_l2(cells, kernel);
        default: return set_full(cells, kernel);
    }
}

}  // namespace hhj::detail
