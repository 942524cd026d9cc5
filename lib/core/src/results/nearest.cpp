#include "results/nearest.hpp"

#include <limits>

#include "support/vectors.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// Distances are the same within these shares: of themselves, and of the cell's size.
constexpr double same_distance = 1e-14;
constexpr double equally_near = 1e-10;

/// The cell's tangent plane at ξ, seen from the point that is sought.
struct Patch {
    Vector3 offset = Vector3::Zero();
    Vector3 a1 = Vector3::Zero();
    Vector3 a2 = Vector3::Zero();

    Vector3 along(double d1, double d2) const { return d1 * a1 + d2 * a2; }
};

/// The reference point at which the tangent plane comes nearest, within the cell.
Xi nearest_in_plane(Shape shape, const Patch& patch, const Xi& xi) {
    const Vector3 area = patch.a1.cross(patch.a2);
    const Xi free{xi[0] - patch.a2.cross(area).dot(patch.offset) / area.squaredNorm(),
                  xi[1] - area.cross(patch.a1).dot(patch.offset) / area.squaredNorm()};
    if (free[0] >= 0 && free[1] >= 0 && reach_in(shape, free) <= 1) return free;

    Xi best = xi;
    double least = std::numeric_limits<double>::infinity();
    for (int side = 0; side < side_count(shape); ++side) {
        const Xi start = side_point(shape, side, 0);
        const Xi direction = side_tangent(shape, side);
        const Vector3 from = patch.offset + patch.along(start[0] - xi[0], start[1] - xi[1]);
        const Vector3 tangent = patch.along(direction[0], direction[1]);
        const double r = std::clamp(-from.dot(tangent) / tangent.squaredNorm(), 0.0, 1.0);
        if (const double distance = (from + r * tangent).squaredNorm(); distance < least) {
            least = distance;
            best = side_point(shape, side, r);
        }
    }
    return best;
}

}  // namespace

bool nearest_in_cell(const Structure& s, int cell, const Vec3& point, double reach, Nearest& nearest) {
    const auto [index, l] = s.seat(cell);
    const Batch batch = s.batch(index);
    const ReferenceElement& e = batch.element();
    const Vector3 origin = vector_of(s.topology.corner_point(cell, 0)) - vector_of(point);
    double size = 0;
    for (int i = 1; i < e.nodes; ++i) size = std::max(size, vector_of(lane(batch.cells.position[i], l)).squaredNorm());
    size = std::sqrt(size);
    // A curved cell bulges a little beyond its nodes.
    if (origin.norm() - 1.25 * size > reach) return false;

    nearest = {{cell, centre(e.shape)}, {}, {}, std::numeric_limits<double>::infinity(), size};
    Xi xi = nearest.location.xi;
    for (int iteration = 0; iteration < 40; ++iteration) {
        Jet* shapes = s.kernel(0).jets();
        e.basis.evaluate(xi, shapes);
        Patch patch{origin};
        for (int i = 1; i < e.nodes; ++i) {
            const Vector3 x = vector_of(lane(batch.cells.position[i], l));
            patch.offset += shapes[i].value * x;
            patch.a1 += shapes[i].d1 * x;
            patch.a2 += shapes[i].d2 * x;
        }
        const Xi last = nearest.location.xi;
        Xi next{0.5 * (xi[0] + last[0]), 0.5 * (xi[1] + last[1])};
        if (patch.offset.norm() <= nearest.distance * (1 + same_distance)) {
            nearest = {{cell, xi},
                       array_of(vector_of(point) + patch.offset),
                       array_of(patch.a1.cross(patch.a2).normalized()),
                       patch.offset.norm(),
                       size};
            next = nearest_in_plane(e.shape, patch, xi);
        }
        if (std::abs(next[0] - xi[0]) + std::abs(next[1] - xi[1]) < settled_step) break;
        xi = next;
    }
    return true;
}

// Inlined, its frame would lie under those of a probe's fields, which are the deepest on a board.
[[gnu::noinline]] Nearest nearest_on_surface(const Structure& s, const Vec3& point) {
    double reach = std::numeric_limits<double>::infinity();
    for (int v = 0; v < s.topology.vertex_count(); ++v) {
        reach = std::min(reach, (vector_of(s.model.mesh.nodes[s.topology.mesh_node(v)]) - vector_of(point)).norm());
    }
    Nearest best{.distance = std::numeric_limits<double>::infinity()};
    for (int cell = 0; cell < s.topology.cell_count(); ++cell) {
        Nearest candidate;
        if (nearest_in_cell(s, cell, point, std::min(reach, best.distance), candidate) &&
            candidate.distance < best.distance - equally_near * candidate.cell_size) {
            best = candidate;
        }
    }
    return best;
}

}  // namespace hhj::detail::HHJ_WIDE
