#include "prepare/surface.hpp"

#include "prepare/cell_shapes.hpp"

namespace hhj::io {
namespace {

std::vector<std::array<double, 2>> side_slopes(int nodes) {
    const Shape shape = detail::cell_type(nodes).shape;
    std::vector<std::array<double, 2>> slopes;
    for (int side = 0; side < detail::side_count(shape); ++side) {
        const auto jets = shapes_at(nodes, detail::side_point(shape, side, 0.5));
        for (const detail::Jet& jet : std::span(jets).first(nodes)) slopes.push_back({jet.d1, jet.d2});
    }
    return slopes;
}

}  // namespace

Surface::Surface(const FileMesh& of) : mesh(of), used(of.nodes.size()) {
    detail::Arena counter;
    topology.carve(counter, mesh.view());
    memory_.resize(counter.bytes());
    detail::Arena arena(memory_);
    topology.carve(arena, mesh.view());
    topology.build();
    for (const int node : mesh.cell_nodes) {
        used[node] = true;
        box.add(mesh.nodes[node]);
    }
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        const int nodes = detail::length(nodes_of(cell));
        if (slopes_[nodes].empty()) slopes_[nodes] = side_slopes(nodes);
    }
}

std::vector<int> Surface::nodes_of(const detail::CellSide& side) const {
    const std::span<const int> nodes = nodes_of(side.cell);
    const detail::CellType type = detail::cell_type(detail::length(nodes));
    std::vector<int> result(type.order + 1);
    for (int i = 0; i <= type.order; ++i) result[i] = nodes[detail::side_node(type.shape, type.order, side.side, i)];
    return result;
}

bool Surface::is_on_side(int node) const {
    const int use = topology.use_of(node);
    const int cell = static_cast<int>(std::ranges::upper_bound(mesh.cell_offsets, use) - mesh.cell_offsets.begin()) - 1;
    const detail::CellType type = detail::cell_type(detail::length(nodes_of(cell)));
    return use - mesh.cell_offsets[cell] < detail::side_count(type.shape) * type.order;
}

Vec3 Surface::centre(int cell) const {
    Vec3 sum{};
    for (int i = 0; i < topology.sides(cell); ++i) sum = sum + topology.corner_point(cell, i);
    return 1.0 / topology.sides(cell) * sum;
}

Vec3 Surface::area(int cell) const {
    const auto x = [&](int i) { return mesh.nodes[nodes_of(cell)[i % topology.sides(cell)]]; };
    return 0.5 * cross(x(2) - x(0), x(3) - x(1));
}

Vec3 Surface::inward(const detail::CellSide& side) const {
    const std::span<const int> nodes = nodes_of(side.cell);
    Vec3 a1{};
    Vec3 a2{};
    for (std::size_t i = 1; i < nodes.size(); ++i) {
        const auto [d1, d2] = slopes_[nodes.size()][side.side * nodes.size() + i];
        a1 = a1 + d1 * (mesh.nodes[nodes[i]] - mesh.nodes[nodes[0]]);
        a2 = a2 + d2 * (mesh.nodes[nodes[i]] - mesh.nodes[nodes[0]]);
    }
    const auto [t1, t2] = detail::side_tangent(topology.shape(side.cell), side.side);
    return cross(unit(cross(a1, a2)), unit(t1 * a1 + t2 * a2));
}

double Surface::warp(int cell) const {
    if (topology.sides(cell) == 3) return 0;
    const auto x = [&](int i) { return topology.corner_point(cell, i % 4); };
    const auto normal = [&](int i) { return cross(x(i + 1) - x(i), x(i + 3) - x(i)); };
    return std::max(degrees_between(normal(0), normal(2)), degrees_between(normal(1), normal(3)));
}

Vec3 Surface::sag(int edge) const {
    const std::vector<int> nodes = nodes_on(edge);
    const auto mean = [&](std::size_t i) {
        return 0.5 * (mesh.nodes[nodes[i]] + mesh.nodes[nodes[nodes.size() - 1 - i]]);
    };
    // At a third of its length a parabola has 8/9 of its sag.
    return (nodes.size() == 4 ? 9.0 / 8 : 1) * (mean((nodes.size() - 1) / 2) - mean(0));
}

double Surface::turn(const detail::CellSide& a, const detail::CellSide& b) const {
    return degrees_between(inward(a), -1 * inward(b));
}

void Surface::for_each_pair(int edge,
                            const std::function<void(const detail::CellSide&, const detail::CellSide&)>& visit) const {
    constexpr std::size_t most_sides = 8;
    const auto sides = topology.sides_on(edge);
    if (sides.size() == 2) return visit(sides[0], sides[1]);
    if (sides.size() > most_sides) return;
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (std::size_t a = 0; a < sides.size(); ++a) {
        for (std::size_t b = a + 1; b < sides.size(); ++b) {
            if (const double degrees = turn(sides[a], sides[b]); degrees <= widest_facet_degrees)
                pairs.emplace_back(degrees, a, b);
        }
    }
    std::sort(pairs.begin(), pairs.end());
    bool taken[most_sides] = {};
    for (const auto& [degrees, a, b] : pairs) {
        if (taken[a] || taken[b]) continue;
        taken[a] = taken[b] = true;
        visit(sides[a], sides[b]);
    }
}

std::vector<int> Surface::pieces() const {
    DisjointSets sets(mesh.cell_count());
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        for (const detail::CellSide& side : topology.sides_on(edge)) sets.join(side.cell, topology.owner(edge).cell);
    }
    return sets.labels();
}

}  // namespace hhj::io
