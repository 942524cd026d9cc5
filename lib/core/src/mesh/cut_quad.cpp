#include "mesh/cut_quad.hpp"

#include "mesh/mesh_check.hpp"
#include "support/arena.hpp"

namespace hhj::detail {
namespace {

/// A cell is cut if the least Jacobian at its corners is under this share of the greatest. At 0.7 the stress of a
/// sphere on Gmsh's recombined cells is within 0.2 %, and at 0.3 within 3.5 %.
constexpr double least_jacobian_share = 0.7;

/// A corner may open to 210°, as one on the rim of a hole does. A deeper notch is taken for a misplaced node.
constexpr double widest_corner_cosine = -0.866;

struct SurfacePoint {
    Vector3 x = Vector3::Zero();
    Vector3 a1 = Vector3::Zero();
    Vector3 a2 = Vector3::Zero();

    void add(double value, double d1, double d2, const Vector3& node) {
        x += value * node;
        a1 += d1 * node;
        a2 += d2 * node;
    }
};

/// The value and the slope at r of the polynomial that is 1 at i / order, and 0 at the other multiples of 1 / order.
std::array<double, 2> line_shape(int order, int i, double r) {
    double value = 1;
    double slope = 0;
    for (int j = 0; j <= order; ++j) {
        if (j == i) continue;
        slope = (slope * (order * r - j) + value * order) / (i - j);
        value *= (order * r - j) / (i - j);
    }
    return {value, slope};
}

/// One of the caller's quadrilaterals, measured from one of its corners. It needs no tables, since cells are chosen
/// for cutting before there is any memory.
class QuadSurface {
public:
    QuadSurface(const Mesh& mesh, int cell, int origin)
        : points_(mesh.nodes), nodes_(nodes_of(mesh, cell)), origin_(origin), order_(cell_type(length(nodes_)).order) {}

    SurfacePoint operator()(const Xi& xi) const {
        SurfacePoint point;
        for (int n = 0; n < node_count(Shape::quadrilateral, order_); ++n) {
            const auto [i, j] = lattice_node(Shape::quadrilateral, order_, n);
            const auto [u, du] = line_shape(order_, i, xi[0]);
            const auto [v, dv] = line_shape(order_, j, xi[1]);
            point.add(u * v, du * v, u * dv, node(n));
        }
        return point;
    }

private:
    Vector3 node(int n) const {
        if (n < length(nodes_)) return vector_of(points_[nodes_[n]]) - vector_of(points_[nodes_[origin_]]);
        // The centre that an 8-node cell implies.
        Vector3 centre = Vector3::Zero();
        for (int i = 0; i < 4; ++i) centre += 0.5 * node(4 + i) - 0.25 * node(i);
        return centre;
    }

    std::span<const Vec3> points_;
    std::span<const int> nodes_;
    int origin_;
    int order_;
};

SurfacePoint quadratic_triangle(const Vector3* nodes, const Xi& eta) {
    const double l[] = {1 - eta[0] - eta[1], eta[0], eta[1]};
    constexpr double d1[] = {-1, 1, 0};
    constexpr double d2[] = {-1, 0, 1};
    SurfacePoint point;
    for (int i = 0; i < 3; ++i) {
        const int j = (i + 1) % 3;
        point.add(l[i] * (2 * l[i] - 1), (4 * l[i] - 1) * d1[i], (4 * l[i] - 1) * d2[i], nodes[i]);
        point.add(4 * l[i] * l[j], 4 * (d1[i] * l[j] + l[i] * d1[j]), 4 * (d2[i] * l[j] + l[i] * d2[j]), nodes[3 + i]);
    }
    return point;
}

/// The reference point at which a surface comes nearest to `target`, by Gauss-Newton steps kept within the cell.
template <class Surface>
Xi nearest_reference_point(Shape shape, const Surface& surface, const Vector3& target) {
    Xi xi = centre(shape);
    for (int iteration = 0; iteration < 30; ++iteration) {
        const SurfacePoint p = surface(xi);
        const Vector3 area = p.a1.cross(p.a2);
        if (!(area.squaredNorm() > 0)) break;
        const Vector3 miss = (target - p.x) / area.squaredNorm();
        Xi next{std::clamp(xi[0] + p.a2.cross(area).dot(miss), 0.0, 1.0),
                std::clamp(xi[1] + area.cross(p.a1).dot(miss), 0.0, 1.0)};
        if (const double sum = next[0] + next[1]; shape == Shape::triangle && sum > 1) {
            next = {next[0] / sum, next[1] / sum};
        }
        const bool settled = std::abs(next[0] - xi[0]) + std::abs(next[1] - xi[1]) < settled_step;
        xi = next;
        if (settled) break;
    }
    return xi;
}

/// Whether the diagonal from a corner stays clear of the sides at both of its ends. A side that curves into the cell
/// can cross it.
bool diagonal_is_inside(const QuadSurface& surface, int corner) {
    constexpr double least_sine = 0.02;
    const SurfacePoint ends[] = {surface(side_point(Shape::quadrilateral, corner, 0)),
                                 surface(side_point(Shape::quadrilateral, corner + 2, 0))};
    const SurfacePoint middle = surface(centre(Shape::quadrilateral));
    const Vector3 normal = middle.a1.cross(middle.a2).normalized();
    for (int end = 0; end < 2; ++end) {
        const auto side = [&](int index) {
            const Xi t = side_tangent(Shape::quadrilateral, corner + 2 * end + index);
            return (t[0] * ends[end].a1 + t[1] * ends[end].a2).normalized();
        };
        const Vector3 diagonal = (ends[1 - end].x - ends[end].x).normalized();
        if (!(std::min(side(0).cross(diagonal).dot(normal), side(3).cross(diagonal).dot(normal)) > least_sine))
            return false;
    }
    return true;
}

}  // namespace

int corner_to_cut(const Mesh& mesh, int cell) {
    if (type_of_cell(mesh, cell).shape != Shape::quadrilateral) return -1;
    const QuadSurface surface(mesh, cell, 0);
    const SurfacePoint middle = surface(centre(Shape::quadrilateral));
    const Vector3 normal = middle.a1.cross(middle.a2);
    double jacobians[4];
    double cosines[4];
    int reflex = -1;
    for (int i = 0; i < 4; ++i) {
        const SurfacePoint p = surface(side_point(Shape::quadrilateral, i, 0));
        const Vector3 area = p.a1.cross(p.a2);
        jacobians[i] = area.norm();
        cosines[i] = (i % 2 == 0 ? 1 : -1) * p.a1.dot(p.a2) / (p.a1.norm() * p.a2.norm());
        if (area.dot(normal) > 0) continue;
        // A folded cell stays whole, for the check of the cells to refuse.
        if (reflex >= 0 || !(cosines[i] < widest_corner_cosine)) return -1;
        reflex = i;
    }
    if (reflex >= 0) return reflex;
    const auto [least, greatest] = std::minmax_element(jacobians, jacobians + 4);
    if (*least >= least_jacobian_share * *greatest) return -1;
    const auto widest = static_cast<int>(std::min_element(cosines, cosines + 4) - cosines);
    if (diagonal_is_inside(surface, widest)) return widest;
    const int other = cosines[(widest + 1) % 4] < cosines[(widest + 3) % 4] ? (widest + 1) % 4 : (widest + 3) % 4;
    return diagonal_is_inside(surface, other) ? other : -1;
}

bool has_reflex_corner(const Mesh& mesh, int cell) {
    const int corner = corner_to_cut(mesh, cell);
    if (corner < 0) return false;
    const QuadSurface surface(mesh, cell, 0);
    const auto area_at = [&](const Xi& xi) -> Vector3 { return surface(xi).a1.cross(surface(xi).a2); };
    const Vector3 middle = area_at(centre(Shape::quadrilateral));
    constexpr double least_share = 1e-3;
    return area_at(side_point(Shape::quadrilateral, corner, 0)).dot(middle) < least_share * middle.squaredNorm();
}

HalfQuad::HalfQuad(const Mesh& mesh, int cell, int first) : mesh_(mesh), cell_(cell), first_(first) {
    const QuadSurface surface(mesh, cell, first);
    const auto on_side = [&](int side, double r) {
        return surface(side_point(Shape::quadrilateral, first + side, r)).x;
    };
    for (int i = 0; i < 3; ++i) nodes_[i] = on_side(i, 0);
    for (int i = 0; i < 2; ++i) nodes_[3 + i] = on_side(i, 0.5);
    // Not the cell's centre, which lies beside the diagonal and would bend it.
    nodes_[5] = surface(nearest_reference_point(Shape::quadrilateral, surface, 0.5 * nodes_[2])).x;
}

bool HalfQuad::on_outer_side(const Xi& eta, Xi& xi) const {
    constexpr double round_off = 1e-12;
    const bool on_first = std::abs(eta[1]) < round_off;
    if (!on_first && std::abs(eta[0] + eta[1] - 1) >= round_off) return false;
    xi = side_point(Shape::quadrilateral, on_first ? first_ : first_ + 1, on_first ? eta[0] : eta[1]);
    return true;
}

Vector3 HalfQuad::position(const Xi& eta) const {
    const QuadSurface surface(mesh_, cell_, first_);
    if (Xi xi; on_outer_side(eta, xi)) return surface(xi).x;
    Vector3 x = quadratic_triangle(nodes_, eta).x;
    if (type_of_cell(mesh_, cell_).order <= 2) return x;
    const SurfacePoint foot = surface(nearest_reference_point(Shape::quadrilateral, surface, x));
    const Vector3 normal = foot.a1.cross(foot.a2).normalized();
    return x + normal.dot(foot.x - x) * normal;
}

Xi HalfQuad::xi_of(const Xi& eta) const {
    if (Xi xi; on_outer_side(eta, xi)) return xi;
    return nearest_reference_point(Shape::quadrilateral, QuadSurface(mesh_, cell_, first_), position(eta));
}

Xi HalfQuad::eta_of(const Xi& xi, double& distance) const {
    distance = 0;
    for (int side = 0; side < 2; ++side) {
        const Xi start = side_point(Shape::quadrilateral, first_ + side, 0);
        const Xi tangent = side_tangent(Shape::quadrilateral, first_ + side);
        const Xi from{xi[0] - start[0], xi[1] - start[1]};
        if (std::abs(from[0] * tangent[1] - from[1] * tangent[0]) < side_tolerance) {
            return side_point(Shape::triangle, side, from[0] * tangent[0] + from[1] * tangent[1]);
        }
    }
    const Vector3 target = QuadSurface(mesh_, cell_, first_)(xi).x;
    const auto triangle = [&](const Xi& eta) { return quadratic_triangle(nodes_, eta); };
    const Xi eta = nearest_reference_point(Shape::triangle, triangle, target);
    distance = (triangle(eta).x - target).norm();
    return eta;
}

}  // namespace hhj::detail
