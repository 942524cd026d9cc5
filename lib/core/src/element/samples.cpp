// The three pointwise measures, strain e, curvature change κ and turn ψ, and their first derivatives.
#include "element/kernel.hpp"
#include "support/elementary.hpp"

namespace hhj::detail {
namespace {

/// A_α and u,α at a point.
struct Gradients {
    Real3 undeformed[2] = {};
    Real3 displacement[2] = {};
};

template <class Shapes>
Gradients gradients_at(const Cells& cells, const Real3* u, const Shapes* shapes) {
    // Both fields are measured from the first node, which therefore adds nothing.
    Gradients g;
    for (int i = 1; i < cells.element->nodes; ++i) {
        g.undeformed[0] += shapes[i].d1 * cells.position[i];
        g.undeformed[1] += shapes[i].d2 * cells.position[i];
        g.displacement[0] += shapes[i].d1 * u[i];
        g.displacement[1] += shapes[i].d2 * u[i];
    }
    return g;
}

struct TangentPlane {
    Real3 tangent[2];
    Real3 dual[2];
    Real3 normal;
};

TangentPlane tangent_plane(const Gradients& g) {
    const Real3 a1 = g.undeformed[0] + g.displacement[0];
    const Real3 a2 = g.undeformed[1] + g.displacement[1];
    const Real3 area = cross(a1, a2);
    const Real scale = 1.0 / norm(area);
    const Real3 n = scale * area;
    return {{a1, a2}, {scale * cross(a2, n), scale * cross(n, a1)}, n};
}

/// e(a, b) = ½ (A·u,b + u,a·B + u,a·u,b). As a difference of two metrics it would lose a thin shell's digits.
Real strain(const Real3& a, const Real3& du_a, const Real3& b, const Real3& du_b) {
    return 0.5 * (dot(a, du_b) + dot(du_a, b) + dot(du_a, du_b));
}

/// Into [-π, π]. Adding 1.5 × 2⁵² rounds to a whole number.
Real wrap(Real angle) {
    constexpr double rounding = 6755399441055744.0;
    const Real turns = (angle * (0.5 / pi) + rounding) - rounding;
    return angle - 2 * pi * turns;
}

/// ∂ψ/∂α_j = s P_j along the mesh edge. Against the edge s = -1, and the odd polynomials change sign as well.
Real hinge_weight(const Cells& cells, const Kernel& kernel, int side, int point, int degree) {
    const double shape = cells.element->hinge_shapes[point * cells.element->method.order + degree];
    return degree % 2 == 0 ? shape * kernel.orientation[side] : broadcast(shape);
}

void measure_interior(const Cells& cells, Kernel& kernel, const Real3* u) {
    const ReferenceElement& e = *cells.element;
    const int points = e.interior.count;
    Real* strains = kernel.samples.data();
    Real* curvatures = strains + e.membrane.samples;
    for (int q = 0; q < points; ++q) {
        const Jet* shapes = e.interior.shapes(q);
        const Gradients g = gradients_at(cells, u, shapes);
        const TangentPlane plane = tangent_plane(g);
        Real3 second[3] = {};
        for (int i = 1; i < e.nodes; ++i) {
            const Real3 x = cells.position[i] + u[i];
            second[0] += shapes[i].d11 * x;
            second[1] += shapes[i].d22 * x;
            second[2] += shapes[i].d12 * x;
        }
        kernel.interior[q] = {{g.undeformed[0], g.undeformed[1]},
                              {plane.tangent[0], plane.tangent[1]},
                              {plane.dual[0], plane.dual[1]},
                              plane.normal,
                              {second[0], second[1], second[2]}};

        strains[q] = strain(g.undeformed[0], g.displacement[0], g.undeformed[0], g.displacement[0]);
        strains[points + q] = strain(g.undeformed[1], g.displacement[1], g.undeformed[1], g.displacement[1]);
        strains[2 * points + q] = strain(g.undeformed[0], g.displacement[0], g.undeformed[1], g.displacement[1]);
        for (int c = 0; c < 3; ++c) curvatures[c * points + q] = dot(plane.normal, second[c]);
    }
}

void measure_sides(const Cells& cells, Kernel& kernel, const Real3* u) {
    const ReferenceElement& e = *cells.element;
    Real* strains = kernel.samples.data() + 3 * e.interior.count;
    Real* turns = strains + e.membrane.samples;
    for (int side = 0, p = 0; side < e.sides; ++side) {
        const auto [t1, t2] = side_tangent(e.shape, side);
        for (int q = 0; q < e.side_points; ++q, ++p) {
            const Gradients g = gradients_at(cells, u, e.boundary.shapes(p));
            const TangentPlane plane = tangent_plane(g);
            const Real3 undeformed = t1 * g.undeformed[0] + t2 * g.undeformed[1];
            const Real3 du = t1 * g.displacement[0] + t2 * g.displacement[1];
            if (e.method.membrane == Membrane::regge) strains[p] = strain(undeformed, du, undeformed, du);

            SideFrame& f = kernel.boundary[p];
            f.undeformed_length = norm(undeformed);
            f.length = norm(undeformed + du);
            f.tau = (1.0 / f.length) * (undeformed + du);
            f.normal = plane.normal;
            f.mu = cross(f.tau, f.normal);
            f.mu_components[0] = dot(f.mu, plane.dual[0]);
            f.mu_components[1] = dot(f.mu, plane.dual[1]);

            const Real3& d = kernel.directors[p];
            const Real along = dot(d, f.tau);
            const Real3 across = d - along * f.tau;
            const Real scale = 1.0 / norm(across);
            f.director = scale * across;
            f.binormal = cross(f.tau, f.director);
            f.lean = scale * along;
            turns[p] = angle_of(dot(f.mu, d), dot(f.normal, d));
        }
    }
}

/// Frames, strains, and the absolute n·x,αβ and θ.
void measure_absolute(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    // Without its translation a cell that has travelled far keeps its digits.
    auto* u = reinterpret_cast<Real3*>(kernel.work.data());
    const Real3 translation = node_of(e, kernel.unknowns.data(), 0);
    for (int i = 0; i < e.nodes; ++i) u[i] = node_of(e, kernel.unknowns.data(), i) - translation;
    measure_interior(cells, kernel, u);
    measure_sides(cells, kernel, u);
}

void store(Real* row, int node, const Real3& v) {
    row[3 * node] = v.x;
    row[3 * node + 1] = v.y;
    row[3 * node + 2] = v.z;
}

}  // namespace

void measure(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    measure_absolute(cells, kernel);
    Real* bending = kernel.samples.data() + e.membrane.samples;
    Real* changing = kernel.samples.data() + e.samples() - e.rest_samples();
    for (int s = 0; s < e.rest_samples(); ++s) changing[s] -= cells.rest[s];

    // ψ = θ - θ̂ + s α
    const int k = e.method.order;
    Real* turn = bending + 3 * e.interior.count;
    for (int side = 0; side < e.sides; ++side) {
        for (int q = 0; q < e.side_points; ++q, ++turn) {
            for (int j = 0; j < k; ++j)
                *turn += hinge_weight(cells, kernel, side, q, j) * kernel.unknowns[side * k + j];
            *turn = wrap(*turn);
        }
    }
}

void measure_rest(const Cells& cells, Kernel& kernel, Real* rest) {
    const ReferenceElement& e = *cells.element;
    fill(kernel.unknowns, Real{});
    measure_absolute(cells, kernel);
    std::copy_n(kernel.samples.data() + e.samples() - e.rest_samples(), e.rest_samples(), rest);
}

Real crushed(const Cells& cells, const Kernel& kernel) {
    // The strain cannot tell a cell from its mirror image, so one that is squeezed flat comes out on the other side.
    const ReferenceElement& e = *cells.element;
    Real result{};
    for (const InteriorFrame& f : kernel.interior.first(e.interior.count)) {
        const Real3 now = cross(f.tangent[0], f.tangent[1]);
        const Real3 before = cross(f.undeformed[0], f.undeformed[1]);
        result = dot(now, now) < 0.09 * dot(before, before) ? broadcast(1) : result;
    }
    for (const Real& turn : kernel.samples.subspan(e.samples() - e.boundary.count, e.boundary.count)) {
        result = turn * turn > 4.0 ? broadcast(1) : result;
    }
    return result;
}

void membrane_rows(const Cells& cells, const Kernel& kernel, int first_node, int nodes, Rows<Real> rows) {
    const ReferenceElement& e = *cells.element;
    const int points = e.interior.count;
    // δe_αβ = ½ (a_α·δu,β + a_β·δu,α)
    for (int q = 0; q < points; ++q) {
        const Real3 a1 = kernel.interior[q].tangent[0];
        const Real3 a2 = kernel.interior[q].tangent[1];
        const Jet* shapes = e.interior.shapes(q) + first_node;
        for (int i = 0; i < nodes; ++i) {
            const Jet n = shapes[i];
            store(rows[q], i, n.d1 * a1);
            store(rows[points + q], i, n.d2 * a2);
            store(rows[2 * points + q], i, 0.5 * n.d1 * a2 + 0.5 * n.d2 * a1);
        }
    }
    // δe_tt = T·δT
    for (int p = 0; p < e.membrane.samples - 3 * points; ++p) {
        const auto [t1, t2] = side_tangent(e.shape, p / e.side_points);
        const Real3 t = kernel.boundary[p].length * kernel.boundary[p].tau;
        const Slope* shapes = e.boundary.shapes(p) + first_node;
        for (int i = 0; i < nodes; ++i) store(rows[3 * points + p], i, (t1 * shapes[i].d1 + t2 * shapes[i].d2) * t);
    }
}

void bending_rows(const Cells& cells, const Kernel& kernel, int first_node, int nodes, Rows<Real> rows) {
    const ReferenceElement& e = *cells.element;
    const int points = e.interior.count;

    // δκ_αβ = n·(δu,αβ - (x,αβ·a^γ) δu,γ), since δn = -a^γ (n·δu,γ)
    for (int q = 0; q < points; ++q) {
        const InteriorFrame& f = kernel.interior[q];
        const Real3 normal = f.normal;
        const Jet* shapes = e.interior.shapes(q) + first_node;
        for (int c = 0; c < 3; ++c) {
            const Real gamma1 = dot(f.second[c], f.dual[0]);
            const Real gamma2 = dot(f.second[c], f.dual[1]);
            Real* row = rows[c * points + q];
            for (int i = 0; i < nodes; ++i) {
                const Jet& n = shapes[i];
                const double second[] = {n.d11, n.d22, n.d12};
                store(row, i, (second[c] - n.d1 * gamma1 - n.d2 * gamma2) * normal);
            }
        }
    }

    // δθ = n·δu,μ - c b·δu,τ, with derivatives along the unit vectors μ and τ
    for (int side = 0, p = 0; side < e.sides; ++side) {
        const auto [t1, t2] = side_tangent(e.shape, side);
        for (int q = 0; q < e.side_points; ++q, ++p) {
            const SideFrame& f = kernel.boundary[p];
            const Real3 tilt = (f.lean / f.length) * f.binormal;
            const Real3 by_d1 = f.mu_components[0] * f.normal - t1 * tilt;
            const Real3 by_d2 = f.mu_components[1] * f.normal - t2 * tilt;
            const Slope* shapes = e.boundary.shapes(p) + first_node;
            Real* row = rows[3 * points + p];

            for (int i = 0; i < nodes; ++i) store(row, i, shapes[i].d1 * by_d1 + shapes[i].d2 * by_d2);
        }
    }
}

void hinge_rows(const Cells& cells, const Kernel& kernel, int first_hinge, int hinges, Rows<Real> rows) {
    const ReferenceElement& e = *cells.element;
    std::fill_n(rows.data, e.bending.samples * rows.step, Real{});
    for (int j = 0; j < hinges; ++j) {
        const int side = (first_hinge + j) / e.method.order;
        const int degree = (first_hinge + j) % e.method.order;
        for (int q = 0; q < e.side_points; ++q) {
            rows[3 * e.interior.count + side * e.side_points + q][j] = hinge_weight(cells, kernel, side, q, degree);
        }
    }
}

}  // namespace hhj::detail
