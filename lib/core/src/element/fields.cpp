#include "element/fields.hpp"

#include <numbers>

#include "element/coupling.hpp"
#include "element/linear_quad.hpp"
#include "element/linear_quad_wall.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// The stresses that are conjugate to a part's strains, in the kernel's chunks. Without coupling they are those
/// strains.
Columns conjugates(const Cells& cells, Kernel& kernel, Action action, const Strains& strains) {
    const ReferenceElement& e = *cells.element;
    if (!e.is_coupled()) return weigh(cells, kernel, action, strains);
    const Real* stresses = couple(cells, kernel, strains).stresses + coupled_row(e, action);
    const Columns column = kernel.columns(1);
    std::copy_n(stresses, (action == Action::membrane ? e.membrane : e.bending).strains, column.current);
    return column;
}

/// Coefficients FᵀF b: the moments m = C⁻¹ b, or those of an L² projection.
const Real* solved_coefficients(const Cells& cells, Kernel& kernel, Action action, const Strains& strains) {
    const Weights& weights = action == Action::membrane ? cells.element->membrane : cells.element->bending;
    const Real* values = action == Action::membrane ? kernel.membrane_values : kernel.bending_values;
    const Columns column = conjugates(cells, kernel, action, strains);
    const int n = weights.factor_size;
    const int copies = weights.strains / n;
    multiply({column.spare, copies}, Factor<Real>{weights.factor(values).data, 1, n}, {column.current, copies},
             {.rows = n, .columns = copies, .depth = n, .upper_factor = lanes > 1});
    return column.spare;
}

Triple expand(const TensorTable& table, const Real* coefficients, const Xi& xi, int step = 1) {
    Triple sum{};
    for (int a = 0; a < table.size; ++a) {
        const Components basis = table.space.evaluate(a, xi);
        for (int c = 0; c < 3; ++c) sum[c] += basis[c] * coefficients[a * step];
    }
    return sum;
}

/// The same from `TensorSpace::own_values`.
Triple expand(const TensorTable& table, const Real* coefficients, const double* values) {
    Triple result;
    for (int c = 0, a = 0; c < 3; ++c) {
        Real sum{};
        for (const int end = table.end[c]; a < end; ++a) sum += values[a] * coefficients[a];
        result[c] = sum;
    }
    return result;
}

void set_strain_coefficients(const ReferenceElement& e, const Strains& strains, Real* coefficients) {
    multiply({coefficients, 1}, Factor<double>{e.membrane.table.data(), e.membrane.samples}, {strains.values, 1},
             {.rows = e.strains.size, .columns = 1, .depth = e.membrane.samples});
}

/// σ = S^αβ A_α ⊗ A_β / J²
RealTensor moment_of(const Metric& metric, const Triple& s) {
    const Real scale = 1.0 / metric.area;
    return tensor_of(s.data(), scale * metric.tangent[0], scale * metric.tangent[1]);
}

/// N = t M E for the tangential E = e_αβ A^α ⊗ A^β.
RealTensor force_of_strain(const Cells& cells, const Metric& metric, const Triple& e) {
    const Isotropic law = plane_stress(*cells.section).scaled(cells.section->thickness);
    const Real3* a = metric.tangent;
    const RealTensor strain = tensor_of(e.data(), metric.dual[0], metric.dual[1]);
    const Real trace = law.trace * (strain[0] + strain[1] + strain[2]);
    const Real n[3] = {law.identity * e[0] + trace * dot(a[0], a[0]), law.identity * e[1] + trace * dot(a[1], a[1]),
                       law.identity * e[2] + trace * dot(a[0], a[1])};
    return tensor_of(n, metric.dual[0], metric.dual[1]);
}

/// The l2 membrane projects √(t M) E, whose tangential part under √(t M) once more is N.
RealTensor projected_force(const Cells& cells, const Metric& metric, const Real* coefficients, const Xi& xi) {
    const ReferenceElement& e = *cells.element;
    RealTensor t;
    for (int c = 0; c < 6; ++c) t[c] = expand(e.strains, coefficients + c, xi, 6)[0];
    const Isotropic law = plane_stress(*cells.section).scaled(cells.section->thickness).root(3);
    const Real trace = law.trace * (t[0] + t[1] + t[2]);
    for (int c = 0; c < 6; ++c) t[c] = c < 3 ? law.identity * t[c] + trace : law.identity * t[c] / std::numbers::sqrt2;

    const auto times = [&](const Real3& v) {
        return Real3{dot({t[0], t[3], t[5]}, v), dot({t[3], t[1], t[4]}, v), dot({t[5], t[4], t[2]}, v)};
    };
    const Real3* a = metric.tangent;
    const Real n[3] = {dot(a[0], times(a[0])), dot(a[1], times(a[1])), dot(a[0], times(a[1]))};
    return tensor_of(n, metric.dual[0], metric.dual[1]);
}

RealTensor membrane_force(const Cells& cells, Kernel& kernel, const Metric& metric, const Strains& strains,
                          const Xi& xi, const Triple& pointwise) {
    const ReferenceElement& e = *cells.element;
    if (e.method.membrane == Membrane::l2)
        return projected_force(cells, metric, solved_coefficients(cells, kernel, Action::membrane, strains), xi);
    const Real* samples = strains.values;
    if (e.linear_quad_membrane) return LinearQuad::in(kernel, cells).membrane_force(samples);
    if (e.method.membrane == Membrane::full) return force_of_strain(cells, metric, pointwise);
    Real* coefficients = kernel.chunks.data();
    set_strain_coefficients(e, strains, coefficients);
    return force_of_strain(cells, metric, expand(e.strains, coefficients, xi));
}

RealTensor moment(const Cells& cells, Kernel& kernel, const Metric& metric, const Strains& strains, const Xi& xi) {
    const ReferenceElement& e = *cells.element;
    if (e.linear_quad_bending) return LinearQuad::in(kernel, cells).moment(strains.values + e.membrane.samples);
    return moment_of(metric, expand(e.moments, moment_coefficients(cells, kernel, strains), xi));
}

/// N = A Σ R_a (F⁻¹ s)_a, for the Regge strains R and the membrane's factor F.
Triple force_of_wall(const Cells& cells, Kernel& kernel, const WallPoint& point, const Form& a, const Strains& strains,
                     const Xi& xi) {
    const ReferenceElement& e = *cells.element;
    Real* x = conjugates(cells, kernel, Action::membrane, strains).current;
    if (e.linear_quad_membrane) return LinearQuadWall(cells).membrane_force(x);
    const Rows<const Real> factor = e.membrane.factor(kernel.membrane_values);
    for (int i = 0; i < e.strains.size; ++i) {
        for (int j = 0; j < i; ++j) x[i] -= factor[i][j] * x[j];
        x[i] /= factor[i][i];
    }
    return a * (point.to_axes * expand(e.strains, x, xi));
}

Triple moment_of_wall(const Cells& cells, Kernel& kernel, const WallPoint& point, const Strains& strains,
                      const Xi& xi) {
    const ReferenceElement& e = *cells.element;
    if (e.linear_quad_bending)
        return LinearQuadWall(cells).moment(conjugates(cells, kernel, Action::bending, strains).current);
    return point.moment_to_axes() * expand(e.moments, moment_coefficients(cells, kernel, strains), xi);
}

/// A cell of order 1 has one force and one moment, which are those of its centre.
[[gnu::noinline]] void set_wall_fields(const Cells& cells, Kernel& kernel, const Strains& strains, const Jet* shapes,
                                       const Xi& xi, Fields& fields) {
    const ReferenceElement& e = *cells.element;
    const WallPoint point(cells, e.first_order() ? e.interior.shapes(0) : shapes);
    const WallPoint::Law law = point.law();
    const Triple force = force_of_wall(cells, kernel, point, law.a, strains, xi);
    const Triple moment = moment_of_wall(cells, kernel, point, strains, xi);
    fields.membrane_force = tensor_of(force.data(), point.axis[0], point.axis[1]);
    fields.moment = tensor_of(moment.data(), point.axis[0], point.axis[1]);

    // N = A E - B K and σ = D K - Bᵀ E
    const Form per_force = inverse(law.a);
    const Triple curvature = inverse(law.d_star) * (moment + transposed(law.b) * (per_force * force));
    const StrainPair middle = point.at_middle({per_force * (force + law.b * curvature), curvature});
    fields.wall[0] = {{middle.strain, cells.wall->up * middle.curvature}, {point.axis[0], point.axis[1]}, point.scale};
}

}  // namespace

const Real* moment_coefficients(const Cells& cells, Kernel& kernel, const Strains& strains) {
    return solved_coefficients(cells, kernel, Action::bending, strains);
}

void tabulate_bases(const ReferenceElement& e, const Xi& xi, double* bases) {
    e.basis.evaluate(xi, reinterpret_cast<Jet*>(bases));
    e.strains.space.own_values(xi, bases + 6 * e.nodes);
    e.moments.space.own_values(xi, bases + 6 * e.nodes + e.strains.size);
}

void find_expansion(const Cells& cells, Kernel& kernel, const Strains& strains, Expansion& result) {
    const ReferenceElement& e = *cells.element;
    set_strain_coefficients(e, strains, result.strain);
    std::copy_n(moment_coefficients(cells, kernel, strains), e.moments.size, result.moment);
}

Fields fields_at(const Cells& cells, Kernel& kernel, const Strains& strains, const Xi& xi, bool linear,
                 const Expansion* known) {
    const ReferenceElement& e = *cells.element;
    const bool is_known = with_extras && known != nullptr;
    if (!is_known) e.basis.evaluate(xi, kernel.jets());
    const Jet* shapes = is_known ? reinterpret_cast<const Jet*>(known->bases) : kernel.jets();

    Real3 position{};
    Real3 displacement{};
    Real3 a[2] = {};
    Real3 du[2] = {};
    const Real3 translation = node_of(e, kernel.unknowns.data(), 0);
    for (int i = 0; i < e.nodes; ++i) {
        const Real3 u = node_of(e, kernel.unknowns.data(), i);
        position += shapes[i].value * cells.position[i];
        displacement += shapes[i].value * u;
        a[0] += shapes[i].d1 * cells.position[i];
        a[1] += shapes[i].d2 * cells.position[i];
        du[0] += shapes[i].d1 * (u - translation);
        du[1] += shapes[i].d2 * (u - translation);
    }
    const Metric metric(a[0], a[1]);
    Fields fields{position, displacement, Metric(a[0] + du[0], a[1] + du[1]).normal};
    if (cells.wall != nullptr) {
        set_wall_fields(cells, kernel, strains, shapes, xi, fields);
        return fields;
    }
    if (is_known) {
        const double* values = known->bases + 6 * e.nodes;
        fields.membrane_force = force_of_strain(cells, metric, expand(e.strains, known->strain, values));
        fields.moment = moment_of(metric, expand(e.moments, known->moment, values + e.strains.size));
        return fields;
    }

    const auto strain = [&](int i, int j) {
        return 0.5 * (dot(a[i], du[j]) + dot(du[i], a[j]) + (linear ? Real{} : dot(du[i], du[j])));
    };
    fields.membrane_force =
        membrane_force(cells, kernel, metric, strains, xi, {strain(0, 0), strain(1, 1), strain(0, 1)});
    fields.moment = moment(cells, kernel, metric, strains, xi);
    return fields;
}

}  // namespace hhj::detail::HHJ_WIDE
