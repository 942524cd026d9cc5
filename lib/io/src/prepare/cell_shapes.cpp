#include "prepare/cell_shapes.hpp"

#include "base/points.hpp"
#include "basis/lagrange.hpp"
#include "description/file_mesh.hpp"
#include "hhj/grid.hpp"
#include "mesh/topology.hpp"

namespace hhj::io {
namespace {

struct GeometryBases {
    std::vector<std::byte> memory[detail::max_nodes + 1];
    detail::LagrangeBasis of[detail::max_nodes + 1];

    GeometryBases() {
        for (int nodes = 3; nodes <= detail::max_nodes; ++nodes) {
            if (detail::cell_type(nodes).order == 0) continue;
            memory[nodes].resize(sizeof(double) * nodes * nodes + detail::Arena::alignment);
            detail::Arena arena(memory[nodes]);
            of[nodes].carve(arena, detail::geometry_space(nodes));
            of[nodes].build([&](int i) { return reference_node(nodes, i); });
        }
    }
};

std::array<Vec3, 2> tangents_at(const Mesh& mesh, int cell, const detail::Xi& xi) {
    const std::span<const int> nodes = detail::nodes_of(mesh, cell);
    const auto shapes = shapes_at(detail::length(nodes), xi);
    std::array<Vec3, 2> tangents{};
    for (std::size_t i = 1; i < nodes.size(); ++i) {
        const Vec3 x = mesh.nodes[nodes[i]] - mesh.nodes[nodes[0]];
        tangents = {tangents[0] + shapes[i].d1 * x, tangents[1] + shapes[i].d2 * x};
    }
    return tangents;
}

}  // namespace

std::array<detail::Jet, detail::max_nodes> shapes_at(int nodes, const detail::Xi& xi) {
    static const GeometryBases bases;
    std::array<detail::Jet, detail::max_nodes> shapes;
    bases.of[nodes].evaluate(xi, shapes.data());
    return shapes;
}

Vec3 area_vector_at(const Mesh& mesh, int cell, const detail::Xi& xi) {
    const auto [a1, a2] = tangents_at(mesh, cell, xi);
    return cross(a1, a2);
}

Vec3 side_tangent_at(const Mesh& mesh, int cell, int side, double r) {
    const Shape shape = shape_of_cell(mesh, cell);
    const auto [a1, a2] = tangents_at(mesh, cell, detail::side_point(shape, side, r));
    const auto [t1, t2] = detail::side_tangent(shape, side);
    return t1 * a1 + t2 * a2;
}

std::optional<double> share_along(Shape shape, int side, const detail::Xi& xi) {
    const detail::Xi start = detail::side_point(shape, side, 0);
    const auto [t1, t2] = detail::side_tangent(shape, side);
    const detail::Xi way{xi[0] - start[0], xi[1] - start[1]};
    constexpr double off_the_side = 1e-6;
    if (std::abs(way[0] * t2 - way[1] * t1) > off_the_side) return std::nullopt;
    return (way[0] * t1 + way[1] * t2) / (t1 * t1 + t2 * t2);
}

Vec3 position_at(const Mesh& mesh, const Location& location) {
    const std::span<const int> nodes = detail::nodes_of(mesh, location.cell);
    const auto shapes = shapes_at(detail::length(nodes), location.xi);
    Vec3 sum{};
    for (std::size_t i = 0; i < nodes.size(); ++i) sum = sum + shapes[i].value * mesh.nodes[nodes[i]];
    return sum;
}

}  // namespace hhj::io
