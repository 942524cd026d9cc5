#include "element/linear_quad.hpp"

#include <numbers>

namespace hhj::detail::HHJ_WIDE {
namespace {

/// The most samples that a part has: the centre and 2 × 2 points, and four sides.
constexpr int max_samples = 3 * 5 + 4;

template <class Vector>
Real contract(const Vector& a, const std::array<Real, 3>& t, const Vector& b) {
    return a.x * t[0] * b.x + a.y * t[1] * b.y + t[2] * (a.x * b.y + a.y * b.x);
}

/// t += scale sym(a ⊗ b)
template <class Vector>
void add_dyad(std::array<Real, 3>& t, const Real& scale, const Vector& a, const Vector& b) {
    t[0] += scale * a.x * b.x;
    t[1] += scale * a.y * b.y;
    t[2] += 0.5 * scale * (a.x * b.y + a.y * b.x);
}

/// Writes the dual basis of (a, b), and returns their area.
template <class Vector>
Real dual_basis(const Vector& a, const Vector& b, Vector* dual) {
    const Real area = a.x * b.y - a.y * b.x;
    const Real scale = 1.0 / area;
    dual[0] = {scale * b.y, -scale * b.x};
    dual[1] = {-scale * a.y, scale * a.x};
    return area;
}

}  // namespace

LinearQuad::LinearQuad(const Cells& cells) : cells_(cells), points_(cells.element->interior.count) {
    const Real3* x = cells.position;
    const Real3 g1 = 0.5 * (x[1] + x[2] - x[0] - x[3]);
    const Real3 g2 = 0.5 * (x[2] + x[3] - x[0] - x[1]);
    axis_[0] = (1.0 / norm(g1)) * g1;
    const Real3 across = g2 - dot(g2, axis_[0]) * axis_[0];
    axis_[1] = (1.0 / norm(across)) * across;
    const auto project = [&](const Real3& v) { return Vector{dot(v, axis_[0]), dot(v, axis_[1])}; };

    const Real3 middle = 0.25 * (x[0] + x[1] + x[2] + x[3]);
    for (int i = 0; i < 4; ++i) corner_[i] = project(x[i] - middle);
    tangent_[0] = project(g1);
    tangent_[1] = project(g2);
    area_ = dual_basis(tangent_[0], tangent_[1], dual_);

    for (int s = 0; s < 4; ++s) {
        const Vector& from = corner_[s];
        const Vector& to = corner_[(s + 1) % 4];
        Side& side = side_[s];
        side.span = {to.x - from.x, to.y - from.y};
        side.midpoint = {0.5 * (from.x + to.x), 0.5 * (from.y + to.y)};
        side.length = square_root(side.span.x * side.span.x + side.span.y * side.span.y);
        side.outward = {side.span.y / side.length, -side.span.x / side.length};

        // At the midpoint one tangent is the side itself, and the other is the centre's.
        const Vector own = s < 2 ? side.span : Vector{-side.span.x, -side.span.y};
        dual_basis(s % 2 == 0 ? own : tangent_[0], s % 2 == 0 ? tangent_[1] : own, side.dual);
        const Xi xi = side_point(Shape::quadrilateral, s, 0.5);
        side.warp = {(xi[1] - 0.5) * side.dual[0].x + (xi[0] - 0.5) * side.dual[1].x,
                     (xi[1] - 0.5) * side.dual[0].y + (xi[0] - 0.5) * side.dual[1].y};
    }
}

/// Ē = e_αβ(centre) g^α ⊗ g^β
LinearQuad::Plane LinearQuad::mean_strain(const Real* samples) const {
    Plane strain{};
    add_dyad(strain, samples[0], dual_[0], dual_[0]);
    add_dyad(strain, samples[points_], dual_[1], dual_[1]);
    add_dyad(strain, 2.0 * samples[2 * points_], dual_[0], dual_[1]);
    return strain;
}

/// K̄ = 1/Ω Σ l (κ₁₂(centre) sym(∇ŵ ⊗ μ) - ψ μ ⊗ μ)
LinearQuad::Plane LinearQuad::mean_curvature(const Real* samples) const {
    Plane curvature{};
    const Real per_area = 1.0 / area_;
    for (int s = 0; s < 4; ++s) {
        const Side& side = side_[s];
        add_dyad(curvature, per_area * side.length * samples[0], side.warp, side.outward);
        add_dyad(curvature, -per_area * side.length * samples[points_ + s], side.outward, side.outward);
    }
    return curvature;
}

/// h = -½ (ψ/l on one side - ψ/l on the opposite one)
LinearQuad::Pair LinearQuad::hourglass_turns(const Real* turns) const {
    const auto rate = [&](int s) { return turns[s] / side_[s].length; };
    return {-0.5 * (rate(1) - rate(3)), -0.5 * (rate(2) - rate(0))};
}

/// H K: the h that the flat cell shows under the constant curvature K, and which must cost nothing.
LinearQuad::Pair LinearQuad::hourglass_of_curvature(const Plane& curvature) const {
    Real w[4];
    for (int i = 0; i < 4; ++i) w[i] = 0.5 * contract(corner_[i], curvature, corner_[i]);
    const Real w1 = 0.5 * (w[1] + w[2] - w[0] - w[3]);
    const Real w2 = 0.5 * (w[2] + w[3] - w[0] - w[1]);
    const Real w12 = w[0] - w[1] + w[2] - w[3];
    Real turns[4];
    for (int s = 0; s < 4; ++s) {
        const Side& side = side_[s];
        const Vector slope{w1 * side.dual[0].x + w2 * side.dual[1].x + w12 * side.warp.x,
                           w1 * side.dual[0].y + w2 * side.dual[1].y + w12 * side.warp.y};
        turns[s] =
            slope.x * side.outward.x + slope.y * side.outward.y - contract(side.outward, curvature, side.midpoint);
    }
    return hourglass_turns(turns);
}

/// The five strains: the root of the material law on the mean, and each hourglass measure over |g|².
void LinearQuad::write_column(Real* values, int column, int columns, const Isotropic& root, const Plane& mean,
                              const Pair& hourglass) const {
    const Rows<Real> out{values + column, columns};
    const Real trace = root.trace * (mean[0] + mean[1]);
    *out[0] = root.identity * mean[0] + trace;
    *out[1] = root.identity * mean[1] + trace;
    *out[2] = std::numbers::sqrt2 * root.identity * mean[2];
    for (int i = 0; i < 2; ++i) {
        *out[3 + i] = hourglass[i] / (tangent_[i].x * tangent_[i].x + tangent_[i].y * tangent_[i].y);
    }
}

/// Energy = ½ t Ω Ē : M Ē + Σ ½ (E t Ω / 12) d² / |g|⁴, with d the difference of e_tt - L·Ē L between opposite sides.
void LinearQuad::set_membrane_weights(Real* values) const {
    const SectionLanes& section = *cells_.section;
    const int count = cells_.element->membrane.samples;
    const Isotropic root = plane_stress(section).scaled(section.thickness * area_).root(2);
    const Real stiffness = square_root(section.young * section.thickness * area_ / 12.0);
    Real unit[max_samples] = {};
    for (int column = 0; column < count; ++column) {
        unit[column] = broadcast(1);
        const Plane mean = mean_strain(unit);
        const auto excess = [&](int s) { return unit[3 * points_ + s] - contract(side_[s].span, mean, side_[s].span); };
        write_column(values, column, count, root, mean,
                     {stiffness * (excess(2) - excess(0)), stiffness * (excess(1) - excess(3))});
        unit[column] = Real{};
    }
}

/// Energy = ½ t³/12 Ω K̄ : M K̄ + Σ ½ E t³ Ω³ (h - H K̄)² / |g|⁴
void LinearQuad::set_bending_weights(Real* values) const {
    const SectionLanes& section = *cells_.section;
    const int count = cells_.element->bending.samples;
    const Real cube = section.thickness * section.thickness * section.thickness;
    const Isotropic root = plane_stress(section).scaled(cube / 12.0 * area_).root(2);
    const Real stiffness = area_ * square_root(section.young * cube * area_);
    Real unit[max_samples] = {};
    for (int column = 0; column < count; ++column) {
        unit[column] = broadcast(1);
        const Plane mean = mean_curvature(unit);
        const Pair h = hourglass_turns(unit + points_);
        const Pair due = hourglass_of_curvature(mean);
        write_column(values, column, count, root, mean, {stiffness * (h[0] - due[0]), stiffness * (h[1] - due[1])});
        unit[column] = Real{};
    }
}

RealTensor LinearQuad::stress(const Plane& strain, const Real& scale) const {
    const Isotropic law = plane_stress(*cells_.section).scaled(scale);
    const Real trace = law.trace * (strain[0] + strain[1]);
    const Real s[3] = {law.identity * strain[0] + trace, law.identity * strain[1] + trace, law.identity * strain[2]};
    return tensor_of(s, axis_[0], axis_[1]);
}

RealTensor LinearQuad::membrane_force(const Real* samples) const {
    return stress(mean_strain(samples), cells_.section->thickness);
}

RealTensor LinearQuad::moment(const Real* samples) const {
    const Real t = cells_.section->thickness;
    return stress(mean_curvature(samples), t * t * t / 12.0);
}

}  // namespace hhj::detail::HHJ_WIDE
