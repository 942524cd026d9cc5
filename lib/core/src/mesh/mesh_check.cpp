#include "mesh/mesh_check.hpp"

#include "support/arena.hpp"

namespace hhj::detail {

Status check_mesh(const Mesh& mesh) {
    if (mesh.cell_offsets.size() > max_count + 1 || mesh.nodes.size() > max_entries ||
        mesh.cell_nodes.size() > max_entries) {
        return invalid_model("the mesh is too large: the limits are 2^24 cells and 2^29 nodes");
    }
    if (mesh.cell_count() == 0) return invalid_model("the mesh has no cells");
    if (mesh.cell_offsets[0] != 0 || mesh.cell_offsets.back() != length(mesh.cell_nodes)) {
        return invalid_model("the cell offsets must run from 0 to the length of the cell nodes");
    }
    for (int c = 0; c < mesh.cell_count(); ++c) {
        const int end = mesh.cell_offsets[c + 1];
        if (end < mesh.cell_offsets[c] || end > length(mesh.cell_nodes) ||
            cell_type(end - mesh.cell_offsets[c]).order == 0) {
            return invalid_model("a cell has 3, 6, 10 or 15 nodes, or 4, 8, 9, 16 or 25", {.cell = c});
        }
        const std::span<const int> nodes = nodes_of(mesh, c);
        for (int i = 0; i < length(nodes); ++i) {
            const int node = nodes[i];
            if (node < 0 || node >= length(mesh.nodes)) {
                return invalid_model("the node index is out of range", {.cell = c, .node = node});
            }
            if (!in_range(mesh.nodes[node]))
                return invalid_model("a coordinate is not finite", {.cell = c, .node = node});
            if (std::find(nodes.begin(), nodes.begin() + i, node) != nodes.begin() + i) {
                return invalid_model("the cell is degenerate: it names a node twice", {.cell = c, .node = node});
            }
        }
    }
    return {};
}

}  // namespace hhj::detail
