#include "prepare/joints.hpp"

#include <numeric>

namespace hhj::io {
namespace {

/// For each node the first of the members within `distance` of it, which may be itself.
std::vector<int> clusters(std::span<const Vec3> nodes, const std::vector<int>& members, double distance) {
    std::vector<int> first(nodes.size());
    std::iota(first.begin(), first.end(), 0);
    const PointTree tree(nodes, members);
    for (const int node : members) {
        if (first[node] != node) continue;
        tree.for_each_in(Box{nodes[node], nodes[node]}.widened(distance), [&](int other) {
            if (other > node && first[other] == other && norm(nodes[other] - nodes[node]) <= distance)
                first[other] = node;
        });
    }
    return first;
}

void check_coincident(const Surface& s, std::vector<std::string>& warnings) {
    std::vector<int> corners(s.topology.vertex_count());
    for (int v = 0; v < s.topology.vertex_count(); ++v) corners[v] = s.topology.mesh_node(v);
    corners = sorted_once(std::move(corners));
    const std::vector<int> first = clusters(s.mesh.nodes, corners, s.tolerance());
    std::erase_if(corners, [&](int node) { return first[node] == node; });
    if (corners.empty()) return;
    warnings.push_back("coincident nodes are not joined, at " + counted(corners.size(), "place") + ", such as " +
                       s.mesh.node_name(corners[0]) + "; unless this is a slit, give \"weld\" a distance");
}

/// Whether a point lies on a cell, away from its corners. The cell is taken as a fan about its centre.
bool lies_on(const Vec3& p, const std::vector<Vec3>& outline, int order, double reach) {
    Vec3 centre{};
    for (const Vec3& x : outline) centre = centre + 1.0 / static_cast<double>(outline.size()) * x;
    constexpr double at_corner = 1e-4;  // a node so near is coincident, not hanging
    bool on = false;
    for (std::size_t i = 0; i < outline.size(); ++i) {
        const Vec3& a = outline[i];
        const Vec3& b = outline[(i + 1) % outline.size()];
        if (i % order == 0 && norm(p - a) <= at_corner * reach) return false;
        const Vec3 n = unit(cross(a - centre, b - centre));
        const auto inside = [&](const Vec3& from, const Vec3& to) { return dot(cross(to - from, p - from), n) >= 0; };
        on = on || distance_to_segment(p, a, b) <= reach ||
             (std::abs(dot(p - a, n)) <= reach && inside(a, b) && inside(b, centre) && inside(centre, a));
    }
    return on;
}

/// A corner of a free edge that lies on a cell of which it is no corner.
void check_hanging(const Surface& s, std::vector<std::string>& warnings) {
    std::vector<int> rim;
    for (int edge = 0; edge < s.topology.edge_count(); ++edge) {
        if (s.topology.sides_on(edge).size() == 1)
            rim.insert(rim.end(), {s.topology.owner(edge).low, s.topology.owner(edge).high});
    }
    const PointTree tree(s.mesh.nodes, sorted_once(std::move(rim)));
    std::vector<int> hanging;
    int example = -1;
    std::vector<Vec3> outline;
    for (int cell = 0; cell < s.mesh.cell_count(); ++cell) {
        const std::span<const int> nodes = s.nodes_of(cell);
        const detail::CellType type = detail::cell_type(detail::length(nodes));
        Box box;
        outline.clear();
        for (int i = 0; i < s.topology.sides(cell) * type.order; ++i) {
            box.add(outline.emplace_back(
                s.mesh.nodes[nodes[detail::side_node(type.shape, type.order, i / type.order, i % type.order)]]));
        }
        // 2 % of the cell's width allows for the sag of a facet.
        const double reach = 0.02 * norm(s.area(cell)) / box.diagonal();
        tree.for_each_in(box.widened(reach), [&](int node) {
            if (!lies_on(s.mesh.nodes[node], outline, type.order, reach)) return;
            if (hanging.empty()) example = cell;
            hanging.push_back(node);
        });
    }
    if (hanging.empty()) return;
    warnings.push_back(counted(sorted_once(hanging).size(), "hanging node") + ": " + s.mesh.node_name(hanging[0]) +
                       " lies on " + s.mesh.cell_name(example) + " but is no corner of it, so the two are not joined");
}

void check_repeated(const Surface& s, std::vector<std::string>& warnings) {
    std::vector<std::pair<std::array<int, 4>, int>> cells;
    for (int cell = 0; cell < s.mesh.cell_count(); ++cell) {
        std::array<int, 4> corners{-1, -1, -1, -1};
        std::copy_n(s.nodes_of(cell).begin(), s.topology.sides(cell), corners.begin());
        std::sort(corners.begin(), corners.end());
        cells.emplace_back(corners, cell);
    }
    std::sort(cells.begin(), cells.end());
    const auto twin =
        std::adjacent_find(cells.begin(), cells.end(), [](auto& a, auto& b) { return a.first == b.first; });
    if (twin == cells.end()) return;
    warnings.push_back(s.mesh.cell_name(twin[1].second) + " repeats " + s.mesh.cell_name(twin->second) +
                       ", and adds to its stiffness");
}

void check_pieces(const Surface& s, std::vector<std::string>& warnings) {
    std::vector<int> piece_starts;
    const std::vector<int> piece = s.pieces();
    for (int cell = 0; cell < s.mesh.cell_count(); ++cell) {
        if (piece[cell] == cell) piece_starts.push_back(cell);
    }
    if (piece_starts.size() == 1) return;
    warnings.push_back("the mesh has " + std::to_string(piece_starts.size()) +
                       " separate pieces that share no edge; the second has " +
                       s.mesh.node_name(s.nodes_of(piece_starts[1])[0]));
}

}  // namespace

std::vector<int> find_coincident(const FileMesh& mesh, const std::vector<int>& nodes, double distance) {
    return clusters(mesh.nodes, sorted_once(nodes), distance);
}

void replace_nodes(FileMesh& mesh, const std::vector<int>& by) {
    for (int& node : mesh.cell_nodes) node = by[node];
    for (Group& group : mesh.groups) {
        for (int& node : group.nodes) node = by[node];
        for (Edge& line : group.lines) line = {by[line[0]], by[line[1]]};
    }
}

void add_welding(std::vector<int>& welded, const std::vector<int>& by) {
    for (int& node : welded) node = by[node];
    if (welded.empty()) welded = by;
}

std::vector<int> weld(FileMesh& mesh, double distance) {
    std::vector<int> first = find_coincident(mesh, mesh.cell_nodes, distance);
    replace_nodes(mesh, first);
    return first;
}

void check_joints(const Surface& surface, std::vector<std::string>& warnings) {
    check_coincident(surface, warnings);
    check_hanging(surface, warnings);
    check_repeated(surface, warnings);
    check_pieces(surface, warnings);
}

}  // namespace hhj::io
