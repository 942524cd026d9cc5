#include "discrete/symmetry.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

bool lies_in_plane(const Structure& s, int edge, const Vector3& normal) {
    const EdgeNodes x = s.edge_nodes(edge);
    const double tolerance = geometric_tolerance * vector_of(x[s.dofs.order()]).norm();
    return std::all_of(x.begin(), x.end(),
                       [&](const Vec3& node) { return std::abs(normal.dot(vector_of(node))) <= tolerance; });
}

void set_directors(const Structure& s, int edge, const Vector3& normal, std::span<Vec3> directors) {
    fill(directors.subspan(edge * s.director_points.count, s.director_points.count), array_of(normal));
}

/// An edge whose rotation is held, and whose nodes can move within one plane only, lies on a symmetry plane however
/// the supports were written. The plane's normal is the one director that does not resist its turning in that plane.
void set_guided_directors(const Structure& s, int edge, std::span<Vec3> directors) {
    const Vector3 along = vector_of(s.edge_nodes(edge)[s.dofs.order()]).normalized();
    // Σ (I - P) over the nodes, with P the projection on their held directions, vanishes on those that all hold.
    Eigen::Matrix3d free = along * along.transpose();
    for (int i = 0; i <= s.dofs.order(); ++i) {
        const HeldNode* node = s.constraints.at(s.dofs.edge_node(edge, i));
        if (node == nullptr) return;
        for (const Vec3& axis : std::span(node->axes).subspan(node->held))
            free += vector_of(axis) * vector_of(axis).transpose();
    }
    Vector3 normal = Vector3::Zero();
    for (int c = 0; c < 3; ++c) {
        const Vector3 candidate = free.col(c).cross(free.col((c + 1) % 3));
        if (candidate.squaredNorm() > normal.squaredNorm()) normal = candidate;
    }
    if (normal.norm() < geometric_tolerance) return;
    normal.normalize();
    if ((free * normal).norm() < geometric_tolerance && lies_in_plane(s, edge, normal)) {
        set_directors(s, edge, normal, directors);
    }
}

}  // namespace

Status set_symmetry_directors(const Structure& s, std::span<Vec3> directors) {
    for (int edge = 0; edge < s.topology.edge_count(); ++edge) {
        if (s.constraints.holds_hinge(edge)) set_guided_directors(s, edge, directors);
    }
    Status status;
    for (int index = 0; index < length(s.model.supports); ++index) {
        const Support& support = s.model.supports[index];
        if (!holds(support.hold, Hold::symmetry)) continue;
        const Vector3 normal = unit_of(support.normal);
        s.topology.for_each_edge(support.on, [&](int edge) {
            if (status && !lies_in_plane(s, edge, normal)) {
                status = {Code::invalid_model,
                          "the edge from this node does not lie in the symmetry plane",
                          {.support = index, .node = s.topology.owner(edge).low}};
            }
            set_directors(s, edge, normal, directors);
        });
    }
    return status;
}

}  // namespace hhj::detail::HHJ_WIDE
