#include "literature/joined_mesh.hpp"

#include <cmath>
#include <vector>

#include "literature/walls.hpp"

namespace hhj::bench {
namespace {

constexpr double same_place = 1e-9;

int index_of(std::span<const Vec3> nodes, const Vec3& x) {
    const auto is_there = [&](const Vec3& y) { return std::hypot(x[0] - y[0], x[1] - y[1], x[2] - y[2]) < same_place; };
    return static_cast<int>(std::ranges::find_if(nodes, is_there) - nodes.begin());
}

}  // namespace

Mesh joined(std::span<const Mesh> parts, Memory& memory) {
    std::vector<Vec3> nodes;
    std::vector<int> offsets{0};
    std::vector<int> cell_nodes;
    for (const Mesh& part : parts) {
        for (const int end : part.cell_offsets.subspan(1)) offsets.push_back(static_cast<int>(cell_nodes.size()) + end);
        for (const int node : part.cell_nodes) {
            cell_nodes.push_back(index_of(nodes, part.nodes[node]));
            if (cell_nodes.back() == std::ssize(nodes)) nodes.push_back(part.nodes[node]);
        }
    }
    return {kept(nodes, memory), kept(offsets, memory), kept(cell_nodes, memory)};
}

Selection edges_where(const Mesh& mesh, const std::function<bool(const Vec3&)>& has, Memory& memory) {
    std::vector<Edge> edges;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        const int* nodes = &mesh.cell_nodes[mesh.cell_offsets[cell]];
        const int sides = reference_node(mesh.cell_offsets[cell + 1] - mesh.cell_offsets[cell], 2)[0] == 0 ? 3 : 4;
        for (int side = 0; side < sides; ++side) {
            const Edge edge{nodes[side], nodes[(side + 1) % sides]};
            if (has(mesh.nodes[edge[0]]) && has(mesh.nodes[edge[1]])) edges.push_back(edge);
        }
    }
    return {.edges = kept(edges, memory)};
}

Selection edges_at(const Mesh& mesh, int axis, double coordinate, Memory& memory) {
    return edges_where(
        mesh, [=](const Vec3& x) { return std::abs(x[axis] - coordinate) < same_place; }, memory);
}

Selection node_at(const Mesh& mesh, const Vec3& point, Memory& memory) {
    return {.nodes = memory.list({index_of(mesh.nodes, point)})};
}

}  // namespace hhj::bench
