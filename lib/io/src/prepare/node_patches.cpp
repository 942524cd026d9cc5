#include "prepare/node_patches.hpp"

#include "hhj/grid.hpp"
#include "prepare/cell_shapes.hpp"

namespace hhj::io {

NodePatches::NodePatches(const Surface& surface)
    : surface_(surface), starts_(surface.mesh.nodes.size() + 1), uses_(surface.mesh.cell_nodes.size()) {
    for (const int node : surface.mesh.cell_nodes) ++starts_[node + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    std::vector<int> next = starts_;
    for (int cell = 0; cell < surface.mesh.cell_count(); ++cell) {
        const std::span<const int> nodes = surface.nodes_of(cell);
        for (int i = 0; i < detail::length(nodes); ++i) uses_[next[nodes[i]]++] = {cell, i};
    }
}

Location NodePatches::location_of(const Use& use) const {
    return {use.cell, reference_node(detail::length(surface_.nodes_of(use.cell)), use.index)};
}

Location NodePatches::location_of(int node) const { return location_of(uses_of(node)[0]); }

std::optional<Vec3> NodePatches::normal_at(int node) const {
    std::vector<Vec3> normals;
    Vec3 sum{};
    for (const Use& use : uses_of(node)) {
        const Vec3 normal = unit(area_vector_at(surface_.mesh.view(), use.cell, location_of(use).xi));
        if (!std::isfinite(norm(normal))) continue;
        sum = sum + normals.emplace_back(dot(normal, sum) < 0 ? -1 * normal : normal);
    }
    // Each of several facets may lean away from their mean by more than half of a kink.
    constexpr double widest_lean = 0.7 * kink_degrees;
    const bool is_smooth =
        std::ranges::all_of(normals, [&](const Vec3& normal) { return degrees_between(normal, sum) < widest_lean; });
    return is_smooth && !normals.empty() ? std::optional(unit(sum)) : std::nullopt;
}

std::vector<int> NodePatches::edges_at(int node) const {
    const detail::Topology& topology = surface_.topology;
    std::vector<int> edges;
    for (const auto& [cell, index] : uses_of(node)) {
        const int sides = topology.sides(cell);
        const int order = detail::cell_type(detail::length(surface_.nodes_of(cell))).order;
        for (int side = 0; side < sides; ++side) {
            const bool has_node = index < sides ? side == index || (side + 1) % sides == index
                                                : index >= sides * order || side == (index - sides) / (order - 1);
            if (has_node) edges.push_back(topology.edge(cell, side));
        }
    }
    return sorted_once(std::move(edges));
}

std::vector<int> NodePatches::turning_edges_at(int node) const {
    std::vector<int> edges = edges_at(node);
    std::vector<int> rim;
    std::vector<Vec3> ways;
    for (const int edge : edges) {
        if (surface_.topology.sides_on(edge).size() > 1) continue;
        rim.push_back(edge);
        ways.push_back(surface_.chord(edge));
    }
    // On a straight rim, the edges that lead inward would give the rotation of a place half a cell away.
    constexpr double in_line = 1e-3;
    const bool is_straight =
        rim.size() == 2 && norm(cross(ways[0], ways[1])) <= in_line * norm(ways[0]) * norm(ways[1]);
    return is_straight ? rim : edges;
}

}  // namespace hhj::io
