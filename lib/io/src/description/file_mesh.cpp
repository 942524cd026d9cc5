#include "description/file_mesh.hpp"

#include "basis/reference_cell.hpp"
#include "hhj/grid.hpp"

namespace hhj::io {

int FileMesh::add_node(std::int64_t id, const Vec3& position) {
    if (nodes.size() == max_nodes) throw Error("the mesh has more than the limit of 2^27 nodes");
    nodes.push_back(position);
    node_ids.push_back(id);
    return static_cast<int>(nodes.size()) - 1;
}

int FileMesh::add_cell(std::int64_t id, std::span<const int> cell) {
    if (cell_ids.size() == max_cells) throw Error("the mesh has more than the limit of 2^24 cells");
    cell_nodes.insert(cell_nodes.end(), cell.begin(), cell.end());
    cell_offsets.push_back(static_cast<int>(cell_nodes.size()));
    cell_ids.push_back(id);
    return cell_count() - 1;
}

void FileMesh::take_geometry(const Mesh& from) {
    nodes.assign(from.nodes.begin(), from.nodes.end());
    cell_offsets.assign(from.cell_offsets.begin(), from.cell_offsets.end());
    cell_nodes.assign(from.cell_nodes.begin(), from.cell_nodes.end());
}

std::string FileMesh::node_name(int node) const {
    return "node " + std::to_string(node_ids[node]) + " at " + point_text(nodes[node]);
}

std::string FileMesh::cell_name(int cell) const { return "cell " + std::to_string(cell_ids[cell]); }

void CurveMarker::add(FileMesh& mesh, std::int64_t curve, const Edge& line) {
    mesh.node_kinds.resize(mesh.nodes.size());
    for (const int node : line) {
        const auto [at, first] = curve_at_.try_emplace(node, curve);
        mesh.node_kinds[node] = !first && at->second == curve ? NodeKind::within_curve : NodeKind::point;
    }
}

Shape shape_of_cell(const Mesh& mesh, int cell) {
    return detail::cell_type(mesh.cell_offsets[cell + 1] - mesh.cell_offsets[cell]).shape;
}

void flip(std::span<int> cell) {
    // The mirror image in the diagonal ξ¹ = ξ².
    const int count = static_cast<int>(cell.size());
    for (int i = 0; i < count; ++i) {
        const auto [a, b] = reference_node(count, i);
        for (int j = 0; j < i; ++j) {
            if (reference_node(count, j) == std::array{b, a}) std::swap(cell[i], cell[j]);
        }
    }
}

std::string point_text(const Vec3& point, double scale) {
    constexpr double round_off = 1e-9;
    const auto text = [&](int c) { return rounded_text(std::abs(point[c]) < round_off * scale ? 0 : point[c]); };
    return '(' + text(0) + ", " + text(1) + ", " + text(2) + ')';
}

std::string counted(std::size_t count, const std::string& noun) {
    return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

}  // namespace hhj::io
