#include "prepare/smoothing/held_lines.hpp"
#include "discrete/model_check.hpp"

#include <map>

namespace hhj::io {

HeldLines::HeldLines(const Surface& surface, const Model& model) : selected_(surface.topology.edge_count()) {
    // A symmetry plane may also be written as one held direction and a held rotation, in one support or two.
    std::map<int, Hold> holds;
    const auto for_each_edge = [&](const Selection& on, const auto& visit) {
        for (const Edge& ends : on.cells.empty() && !on.all_cells ? on.edges : std::span<const Edge>{}) {
            if (const int edge = surface.topology.find_edge(ends); edge >= 0) visit(edge);
        }
    };
    for (const Load& load : model.loads) for_each_edge(load.on, [&](int edge) { selected_[edge] = true; });
    for (const Tie& tie : model.ties) for_each_edge(tie.on, [&](int edge) { selected_[edge] = true; });
    for (const Support& support : model.supports) {
        for_each_edge(support.on, [&](int edge) {
            selected_[edge] = true;
            holds[edge] = holds[edge] | support.hold;
            if (detail::holds(support.hold, Hold::symmetry)) add_plane(surface, edge, unit(support.normal));
        });
    }
    for (const auto& [edge, hold] : holds) {
        if (hold == (Hold::x | Hold::rotation)) add_plane(surface, edge, {1, 0, 0});
        if (hold == (Hold::y | Hold::rotation)) add_plane(surface, edge, {0, 1, 0});
        if (hold == (Hold::z | Hold::rotation)) add_plane(surface, edge, {0, 0, 1});
    }
}

void HeldLines::add_plane(const Surface& surface, int edge, const Vec3& normal) {
    // Both are angles, in radians.
    constexpr double in_plane = 1e-3;
    constexpr double parallel = 1e-6;
    if (!(std::abs(dot(unit(surface.chord(edge)), normal)) <= in_plane)) return;
    edge_planes_.emplace(edge, normal);
    for (const int node : surface.ends_of(edge)) {
        std::vector<Vec3>& planes = node_planes_[node];
        const auto is_parallel = [&](const Vec3& other) { return norm(cross(other, normal)) < parallel; };
        if (std::none_of(planes.begin(), planes.end(), is_parallel)) planes.push_back(normal);
    }
}

const Vec3* HeldLines::plane_of(int edge) const {
    const auto found = edge_planes_.find(edge);
    return found != edge_planes_.end() ? &found->second : nullptr;
}

std::span<const Vec3> HeldLines::planes_at(int node) const {
    const auto found = node_planes_.find(node);
    return found != node_planes_.end() ? found->second : std::span<const Vec3>{};
}

}  // namespace hhj::io
