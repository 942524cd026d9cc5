#include "mesh/topology.hpp"

#include <tuple>

#include "mesh/cut_quad.hpp"
#include "support/sort.hpp"

namespace hhj::detail {

void Topology::carve(Arena& arena, const Mesh& mesh, bool cut_distorted) {
    mesh_ = mesh;
    int cuts = 0;
    triangles_ = 0;
    for (int c = 0; c < mesh.cell_count(); ++c) {
        triangles_ += type_of_cell(mesh, c).shape == Shape::triangle;
        cuts += with_extras && cut_distorted && corner_to_cut(mesh, c) >= 0;
    }
    cells_ = mesh.cell_count() + cuts;
    triangles_ += 2 * cuts;
    const int side_total = 4 * cell_count() - triangles_;
    vertices_ = std::min(side_total, length(mesh.nodes));
    edges_ = side_total;

    shapes_ = arena.take<std::uint8_t>(cell_count());
    halves_ = arena.take<Half>(cuts > 0 ? cell_count() : 0);
    vertex_at_ = arena.take<int>(mesh.nodes.size());
    mesh_node_ = arena.take<Index>(vertices_);
    sides_ = arena.take<CellSide>(side_total);
    edge_start_ = arena.take<Index>(edges_ + 1);
    cell_edges_ = arena.take<Index>(std::uint64_t{4} * cell_count());
}

void Topology::build_halves() {
    fill(halves_, {});
    for (int c = 0, second = mesh_.cell_count(); second < cells_; ++c) {
        const int corner = corner_to_cut(mesh_, c);
        if (corner < 0) continue;
        halves_[c] = {second, corner};
        halves_[second++] = {c, (corner + 2) % 4};
    }
}

void Topology::build() {
    if (with_extras) build_halves();
    fill(vertex_at_, -1);
    vertices_ = 0;
    for (int c = 0; c < mesh_.cell_count(); ++c) {
        const std::span<const int> nodes = nodes_of(mesh_, c);
        const int corners = side_count(cell_type(length(nodes)).shape);
        shapes_[c] = static_cast<std::uint8_t>(corners);
        for (int i = 0; i < length(nodes); ++i) {
            int& vertex = vertex_at_[nodes[i]];
            if (i < corners && vertex < 0) {
                mesh_node_[vertices_] = nodes[i];
                vertex = vertices_++;
            } else if (vertex == -1) {
                vertex = -2 - (mesh_.cell_offsets[c] + i);
            }
        }
    }
    int count = 0;
    for (int c = 0; c < cell_count(); ++c) {
        if (twin(c) >= 0) shapes_[c] = 3;
        for (int s = 0; s < sides(c); ++s) {
            const int from = corner_node(c, s);
            const int to = corner_node(c, (s + 1) % sides(c));
            CellSide& side = sides_[count++];
            side.low = std::min(from, to);
            side.high = std::max(from, to);
            side.cell = c;
            side.side = s;
            side.starts_high = from > to;
        }
    }
    sort(sides_, [](const CellSide& a, const CellSide& b) {
        return std::tuple(a.low, a.high, +a.cell) < std::tuple(b.low, b.high, +b.cell);
    });

    edges_ = 0;
    for (int i = 0; i < count; ++i) {
        const CellSide& side = sides_[i];
        if (i == 0 || side.low != sides_[i - 1].low || side.high != sides_[i - 1].high) edge_start_[edges_++] = i;
        const bool against = side.starts_high != owner(edges_ - 1).starts_high;
        cell_edges_[4 * side.cell + side.side] = 2 * (edges_ - 1) + (against ? 1 : 0);
    }
    edge_start_[edges_] = count;
}

Status Topology::check_location(const Location& location) const {
    const Place place{.cell = location.cell};
    if (location.cell < 0 || location.cell >= mesh_.cell_count()) {
        return {Code::invalid_argument, "the cell index is out of range", place};
    }
    const auto [a, b] = location.xi;
    const double largest = reach_in(type_of_cell(mesh_, location.cell).shape, location.xi);
    constexpr double slack = 1e-9;  // for the caller's round-off
    if (a >= -slack && b >= -slack && largest <= 1 + slack) return {};
    return {Code::invalid_argument, "the reference coordinates lie outside the cell", place};
}

Location Topology::given_location(const Location& location) const {
    if (twin(location.cell) < 0) return location;
    const int given = given_cell(location.cell);
    return {given, HalfQuad(mesh_, given, first_corner(location.cell)).xi_of(location.xi)};
}

Location Topology::own_location(const Location& given) const {
    const int second = twin(given.cell);
    if (second < 0) return given;
    double misses[2] = {};
    const Xi in_first = HalfQuad(mesh_, given.cell, first_corner(given.cell)).eta_of(given.xi, misses[0]);
    const Xi in_second = HalfQuad(mesh_, given.cell, first_corner(second)).eta_of(given.xi, misses[1]);
    return misses[0] <= misses[1] ? Location{given.cell, in_first} : Location{second, in_second};
}

int Topology::find_edge(const Edge& ends) const {
    const std::pair<int, int> key = std::minmax(ends[0], ends[1]);
    const auto key_of = [](const CellSide& side) { return std::pair<int, int>(side.low, side.high); };
    const auto found =
        std::partition_point(sides_.begin(), sides_.end(), [&](const CellSide& side) { return key_of(side) < key; });
    return found != sides_.end() && key_of(*found) == key ? edge(found->cell, found->side) : -1;
}

Status Topology::check_edges(const Selection& on) const {
    for (const Edge& ends : on.edges) {
        if (find_edge(ends) < 0) {
            return {
                Code::invalid_model, "the pair of nodes that starts here is no edge of the mesh", {.node = ends[0]}};
        }
    }
    return {};
}

}  // namespace hhj::detail
