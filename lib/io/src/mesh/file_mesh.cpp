#include "mesh/file_mesh.hpp"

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

std::string point_text(const Vec3& point, double scale) {
    const auto text = [&](int c) { return rounded_text(std::abs(point[c]) < 1e-9 * scale ? 0 : point[c]); };
    return '(' + text(0) + ", " + text(1) + ", " + text(2) + ')';
}

std::string counted(std::size_t count, const std::string& noun) {
    return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

FileMesh read_mesh(const std::filesystem::path& path) {
    const std::string content = read_text(path);
    const std::size_t start = content.find_first_not_of(" \t\r\n");
    if (start == std::string::npos) throw Error(path.string() + ": the file is empty");
    if (content[start] != '$' && content[start] != '*') {
        throw Error(
            path.string() + ": neither a Gmsh mesh, which starts with $MeshFormat, nor an Abaqus or CalculiX one, " +
            "which starts with a card such as *HEADING; this starts with " + in_quotes(content.substr(start, 20)));
    }
    FileMesh mesh = content[start] == '$' ? parse_gmsh(content, path.string()) : parse_abaqus(content, path);
    mesh.files.push_back(path);
    if (mesh.cell_count() == 0) {
        std::string message = path.string() + ": the mesh has no triangles or quadrilaterals";
        if (content[start] == '$')
            message += ". Once there is any physical group, Gmsh saves only the surfaces that are in one";
        for (const std::string& warning : mesh.warnings) message += "; " + warning;
        throw Error(message);
    }
    return mesh;
}

}  // namespace hhj::io
