// The three pointwise measures, strain e, curvature change κ and turn ψ, and their first derivatives.
#include <type_traits>

#include "element/kernel.hpp"
#include "support/angle.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// Calls `work(nodes)`. The loops over the nodes of order 1 are so short that they pay only if they are unrolled, so
/// there the count is a constant, unless the processor is a small one.
template <class Work>
void with_node_count(const ReferenceElement& e, const Work& work) {
    if constexpr (lanes > 1) {
        if (e.nodes == 3) return work(std::integral_constant<int, 3>{});
        if (e.nodes == 4) return work(std::integral_constant<int, 4>{});
    }
    work(e.nodes);
}

/// Whether x,11 and x,22 can be other than zero.
bool is_curved(int nodes) { return highest_order > 1 && nodes > 4; }

/// u,1 and u,2 of a field that is measured from the first node, which therefore adds nothing.
template <class Count, class Shapes>
[[gnu::always_inline]] inline std::array<Real3, 2> slopes_at(Count nodes, const Real3* u, const Shapes* shapes) {
    std::array<Real3, 2> du{shapes[1].d1 * u[1], shapes[1].d2 * u[1]};
    for (int i = 2; i < nodes; ++i) {
        du[0] += shapes[i].d1 * u[i];
        du[1] += shapes[i].d2 * u[i];
    }
    return du;
}

/// x,11, x,22 and x,12, likewise.
template <class Count>
[[gnu::always_inline]] inline std::array<Real3, 3> second_derivatives(Count nodes, const Real3* x, const Jet* shapes) {
    std::array<Real3, 3> second{};
    for (int i = 1; i < nodes; ++i) {
        if (is_curved(nodes)) second[0] += shapes[i].d11 * x[i];
        if (is_curved(nodes)) second[1] += shapes[i].d22 * x[i];
        second[2] += shapes[i].d12 * x[i];
    }
    return second;
}

/// Without its translation a cell that has travelled far keeps its digits.
void relative_to_first_node(const ReferenceElement& e, const Real* unknowns, Real3* u) {
    const Real3 translation = node_of(e, unknowns, 0);
    for (int i = 0; i < e.nodes; ++i) u[i] = node_of(e, unknowns, i) - translation;
}

/// ½ (a·a - A·A) for a = A + u,α. As that difference it would lose a thin shell's digits.
Real strain(const Real3& undeformed, const Real3& du) { return dot(undeformed + 0.5 * du, du); }

/// ∂ψ/∂α_j = s P_j along the mesh edge. Against the edge s = -1, and the odd polynomials change sign as well.
Real hinge_weight(const Cells& cells, const Kernel& kernel, int side, int point, int degree) {
    const double shape = cells.element->hinge_shapes[point * cells.element->method.order + degree];
    return degree % 2 == 0 ? shape * kernel.orientation[side] : broadcast(shape);
}

/// s α at a side point.
Real hinge_turn(const Cells& cells, const Kernel& kernel, int side, int point, const Real* unknowns) {
    const int k = cells.element->method.order;
    Real turn = hinge_weight(cells, kernel, side, point, 0) * unknowns[side * k];
    for (int j = 1; j < k; ++j) turn += hinge_weight(cells, kernel, side, point, j) * unknowns[side * k + j];
    return turn;
}

/// Without displacements only the frames are measured.
bool is_at_rest(const Real3* u) { return !microcontroller && u == nullptr; }

template <class Count>
void measure_interior(const Cells& cells, Kernel& kernel, Count nodes, const Real3* u, const Real3* x) {
    const ReferenceElement& e = *cells.element;
    const int points = e.interior.count;
    Real* strains = kernel.samples.data();
    Real* curvatures = strains + e.membrane.samples;
    for (int q = 0; q < points; ++q) {
        InteriorFrame& f = kernel.interior[q];
        const auto [rest_1, rest_2] = slopes_at(nodes, cells.position, e.interior.shapes(q));
        f.undeformed[0] = rest_1;
        f.undeformed[1] = rest_2;
        if (is_at_rest(u)) {
            std::copy_n(f.undeformed, 2, f.tangent);
            continue;
        }
        const auto [du1, du2] = slopes_at(nodes, u, e.interior.shapes(q));
        f.tangent[0] = rest_1 + du1;
        f.tangent[1] = rest_2 + du2;
        strains[q] = strain(rest_1, du1);
        strains[points + q] = strain(rest_2, du2);
        strains[2 * points + q] = 0.5 * (dot(f.tangent[0], du2) + dot(du1, rest_2));
    }
    for (InteriorFrame& f : kernel.interior.first(points)) {
        const Real3 area = cross(f.tangent[0], f.tangent[1]);
        const Real scale = 1.0 / norm(area);
        const Real3 n = f.normal = scale * area;
        f.dual[0] = scale * cross(f.tangent[1], n);
        f.dual[1] = scale * cross(n, f.tangent[0]);
    }
    for (int q = 0; q < points; ++q) {
        InteriorFrame& f = kernel.interior[q];
        const std::array<Real3, 3> second = second_derivatives(nodes, x, e.interior.shapes(q));
#pragma GCC unroll 3
        for (int c = InteriorFrame::first_bend; c < 3; ++c) {
            if (c < 2 && !is_curved(nodes)) {
                f.bend(c) = InteriorFrame::Bend();
                continue;
            }
            f.bend(c) = {{dot(second[c], f.dual[0]), dot(second[c], f.dual[1])}, dot(f.normal, second[c])};
            curvatures[e.curvature_sample(c, q)] = f.bend(c).curvature;
        }
    }
}

/// In several loops, each so short that the processor can overlap the roots and divisions of several points.
template <class Count>
void measure_sides(const Cells& cells, Kernel& kernel, Count nodes, const Real3* u, const Real3* x) {
    const ReferenceElement& e = *cells.element;
    Real* strains = kernel.samples.data() + 3 * e.interior.count;
    for (int side = 0, p = 0; side < e.sides; ++side) {
        const auto [t1, t2] = e.side_tangents[side];
        for (int q = 0; q < e.side_points; ++q, ++p) {
            SideFrame& f = kernel.boundary[p];
            const auto [a1, a2] = slopes_at(nodes, x, e.boundary.shapes(p));
            const Real3 area = cross(a1, a2);
            const Real3 tangent = t1 * a1 + t2 * a2;
            const Real per_area = 1.0 / norm(area);
            f.length = norm(tangent);
            f.per_length = 1.0 / f.length;
            f.tau = f.per_length * tangent;
            f.normal = per_area * area;
            // μ·a^α, for μ = τ × n
            f.mu_components[0] = per_area * dot(f.tau, a2);
            f.mu_components[1] = -per_area * dot(f.tau, a1);
            if (e.method.membrane == Membrane::regge && !is_at_rest(u))
                strains[p] = strain(along_side(e, side, p, cells.position), along_side(e, side, p, u));
        }
    }
    for (int p = 0; p < e.boundary.count; ++p) {
        SideFrame& f = kernel.boundary[p];
        const Real along = dot(kernel.directors[p], f.tau);
        const Real3 across = kernel.directors[p] - along * f.tau;
        const Real scale = 1.0 / norm(across);
        f.mu = cross(f.tau, f.normal);
        f.director = scale * across;
        f.binormal = scale * cross(f.tau, across);
        f.lean = scale * along;
    }
    if (is_at_rest(u)) return;
    Real* turns = kernel.samples.data() + e.membrane.samples + e.turn_sample(0);
    for (int p = 0; p < e.boundary.count; ++p) {
        const SideFrame& f = kernel.boundary[p];
        turns[p] = angle_of(dot(f.mu, kernel.directors[p]), dot(f.normal, kernel.directors[p]));
    }
}

/// Frames, strains, and the absolute n·x,αβ and θ.
void measure_absolute(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    auto* u = reinterpret_cast<Real3*>(kernel.work.data());
    relative_to_first_node(e, kernel.unknowns.data(), u);
    Real3* x = u + e.nodes;
    for (int i = 0; i < e.nodes; ++i) x[i] = cells.position[i] + u[i];
    with_node_count(e, [&](auto nodes) {
        measure_interior(cells, kernel, nodes, u, x);
        measure_sides(cells, kernel, nodes, u, x);
    });
}

/// The rows below, times the increment, without forming them.
template <class Count>
void extrapolate(const Cells& cells, Kernel& kernel, Count nodes, const Real* increment, Real* result) {
    const ReferenceElement& e = *cells.element;
    const int points = e.interior.count;
    const Real* strains = kernel.samples.data();
    const Real* bending = strains + e.membrane.samples;
    Real* new_bending = result + e.membrane.samples;
    auto* u = reinterpret_cast<Real3*>(kernel.work.data());
    relative_to_first_node(e, increment, u);

    for (int q = 0; q < points; ++q) {
        const InteriorFrame& f = kernel.interior[q];
        const auto [du1, du2] = slopes_at(nodes, u, e.interior.shapes(q));
        result[q] = strains[q] + dot(f.tangent[0], du1);
        result[points + q] = strains[points + q] + dot(f.tangent[1], du2);
        result[2 * points + q] = strains[2 * points + q] + 0.5 * (dot(f.tangent[0], du2) + dot(f.tangent[1], du1));

        Real second[3] = {};
        for (int i = 1; i < nodes; ++i) {
            const Jet& n = e.interior.shapes(q)[i];
            const Real lift = dot(f.normal, u[i]);
            if (is_curved(nodes)) second[0] += n.d11 * lift;
            if (is_curved(nodes)) second[1] += n.d22 * lift;
            second[2] += n.d12 * lift;
        }
        for (int c = is_curved(nodes) ? 0 : 2, s = q; c < 3; ++c, s += points) {
            const Real* gamma = f.bend(c).christoffel;
            new_bending[s] = bending[s] + (second[c] - gamma[0] * dot(f.normal, du1) - gamma[1] * dot(f.normal, du2));
        }
    }
    for (int side = 0, p = 0; side < e.sides; ++side) {
        const auto [t1, t2] = e.side_tangents[side];
        for (int q = 0; q < e.side_points; ++q, ++p) {
            const SideFrame& f = kernel.boundary[p];
            const int s = e.turn_sample(p);
            const auto [du1, du2] = slopes_at(nodes, u, e.boundary.shapes(p));
            const Real3 along = t1 * du1 + t2 * du2;
            if (e.method.membrane == Membrane::regge)
                result[3 * points + p] = strains[3 * points + p] + f.length * dot(f.tau, along);
            new_bending[s] = bending[s] + (dot(f.normal, f.mu_components[0] * du1 + f.mu_components[1] * du2) -
                                           f.lean * f.per_length * dot(f.binormal, along) +
                                           hinge_turn(cells, kernel, side, q, increment));
        }
    }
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
    for (int s = 0; cells.rest != nullptr && s < e.bending.samples; ++s) bending[s] -= cells.rest[s];

    // ψ = θ - θ̂ + s α
    Real* turn = bending + e.turn_sample(0);
    for (int side = 0; side < e.sides; ++side) {
        for (int q = 0; q < e.side_points; ++q, ++turn) {
            *turn = wrap(*turn + hinge_turn(cells, kernel, side, q, kernel.unknowns.data()));
        }
    }
    for (int j = 0; j < e.shears(); ++j)
        kernel.samples[e.shear_sample(j)] = kernel.wall->shear_signs[j] * kernel.unknowns[e.hinges + j];
}

void measure_frames(const Cells& cells, Kernel& kernel) {
    with_node_count(*cells.element, [&](auto nodes) {
        measure_interior(cells, kernel, nodes, nullptr, cells.position);
        measure_sides(cells, kernel, nodes, nullptr, cells.position);
    });
    fill(kernel.samples, Real{});
}

void measure_rest(const Cells& cells, Kernel& kernel, Real* rest) {
    const ReferenceElement& e = *cells.element;
    fill(kernel.unknowns, Real{});
    measure_absolute(cells, kernel);
    if (rest != nullptr) std::copy_n(kernel.samples.data() + e.membrane.samples, e.bending.samples, rest);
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
    for (const Real& turn : kernel.samples.subspan(e.membrane.samples + e.turn_sample(0), e.boundary.count)) {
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
        const auto [t1, t2] = e.side_tangents[p / e.side_points];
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
        for (int i = 0; i < nodes; ++i) {
            const Jet n = shapes[i];
            const double second[] = {n.d11, n.d22, n.d12};
#pragma GCC unroll 3
            for (int c = 0; c < 3; ++c) {
                if (c < e.first_curvature()) continue;
                const Real* gamma = f.bend(c).christoffel;
                store(rows[e.curvature_sample(c, q)], i, (second[c] - n.d1 * gamma[0] - n.d2 * gamma[1]) * normal);
            }
        }
    }

    // δθ = n·δu,μ - c b·δu,τ, with derivatives along the unit vectors μ and τ
    for (int side = 0, p = 0; side < e.sides; ++side) {
        const auto [t1, t2] = e.side_tangents[side];
        for (int q = 0; q < e.side_points; ++q, ++p) {
            const SideFrame& f = kernel.boundary[p];
            const Real3 tilt = (f.lean * f.per_length) * f.binormal;
            const Real3 by_d1 = f.mu_components[0] * f.normal - t1 * tilt;
            const Real3 by_d2 = f.mu_components[1] * f.normal - t2 * tilt;
            const Slope* shapes = e.boundary.shapes(p) + first_node;
            Real* row = rows[e.turn_sample(p)];
            for (int i = 0; i < nodes; ++i) store(row, i, shapes[i].d1 * by_d1 + shapes[i].d2 * by_d2);
        }
    }
}

void extrapolate_samples(const Cells& cells, Kernel& kernel, const Real* increment, Real* result) {
    const ReferenceElement& e = *cells.element;
    with_node_count(e, [&](auto nodes) { extrapolate(cells, kernel, nodes, increment, result); });
    for (int j = 0; j < e.shears(); ++j)
        result[e.shear_sample(j)] =
            kernel.samples[e.shear_sample(j)] + kernel.wall->shear_signs[j] * increment[e.hinges + j];
}

void spread_forces(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    const int points = e.interior.count;
    const Real* m = kernel.stresses.data();
    const Real* s = m + e.membrane.samples;
    fill(kernel.residual, Real{});
    auto* forces = reinterpret_cast<Real3*>(&kernel.residual[e.node_dof(0)]);

    // At each point the forces that work on δu,1 and δu,2, and the moments that work on n·δu,αβ.
    for (int q = 0; q < points; ++q) {
        const InteriorFrame& f = kernel.interior[q];
        Real moment[3] = {};
        Real lift[2] = {};
        for (int c = e.first_curvature(); c < 3; ++c) {
            moment[c] = s[e.curvature_sample(c, q)];
            for (const int a : {0, 1}) lift[a] -= moment[c] * f.bend(c).christoffel[a];
        }
        Real3 pull[2];
        for (const int a : {0, 1})
            pull[a] =
                m[a * points + q] * f.tangent[a] + 0.5 * m[2 * points + q] * f.tangent[1 - a] + lift[a] * f.normal;
        const Real3 normal = f.normal;
        for (int i = 0; i < e.last_node(); ++i) {
            const Jet& n = e.interior.shapes(q)[i];
            const Real bend =
                highest_order > 1 ? n.d11 * moment[0] + n.d22 * moment[1] + n.d12 * moment[2] : n.d12 * moment[2];
            forces[i] += n.d1 * pull[0] + n.d2 * pull[1] + bend * normal;
        }
    }
    for (int side = 0, p = 0; side < e.sides; ++side) {
        for (int q = 0; q < e.side_points; ++q, ++p) {
            const SideFrame& f = kernel.boundary[p];
            const Real turn = s[e.turn_sample(p)];
            const Real stretch = e.method.membrane == Membrane::regge ? m[3 * points + p] * f.length : Real{};
            const Real3 along = stretch * f.tau - (turn * f.lean * f.per_length) * f.binormal;
            Real3 pull[2];
            for (const int a : {0, 1})
                pull[a] = (turn * f.mu_components[a]) * f.normal + e.side_tangents[side][a] * along;
            const Slope* shapes = e.boundary.shapes(p);
            for (int i = 0; i < e.last_node(); ++i) forces[i] += shapes[i].d1 * pull[0] + shapes[i].d2 * pull[1];
            for (int j = 0; j < e.method.order; ++j)
                kernel.residual[side * e.method.order + j] += turn * hinge_weight(cells, kernel, side, q, j);
        }
    }
    for (int j = 0; j < e.shears(); ++j)
        kernel.residual[e.hinges + j] = kernel.wall->shear_signs[j] * kernel.stresses[e.shear_sample(j)];
}

void hinge_rows(const Cells& cells, const Kernel& kernel, int first_hinge, int hinges, Rows<Real> rows) {
    const ReferenceElement& e = *cells.element;
    std::fill_n(rows.data, e.bending.samples * rows.step, Real{});
    for (int j = 0; j < (with_extras ? std::min(hinges, e.hinges - first_hinge) : hinges); ++j) {
        const int side = (first_hinge + j) / e.method.order;
        const int degree = (first_hinge + j) % e.method.order;
        for (int q = 0; q < e.side_points; ++q) {
            rows[e.turn_sample(side * e.side_points + q)][j] = hinge_weight(cells, kernel, side, q, degree);
        }
    }
}

}  // namespace hhj::detail::HHJ_WIDE
