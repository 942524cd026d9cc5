#include "export/deck_mesh.hpp"

#include "base/points.hpp"
#include "basis/reference_cell.hpp"
#include "mesh/mesh_check.hpp"
#include "prepare/cell_shapes.hpp"

namespace hhj::bench {
namespace {

using io::operator-;
using Step = std::array<int, 2>;

std::array<int, 3> key_on(const Edge& edge, int step, int steps) {
    if (step == 0 || step == steps) return {edge[step / steps], edge[step / steps], 0};
    return edge[0] < edge[1] ? std::array{edge[0], edge[1], step} : std::array{edge[1], edge[0], steps - step};
}

}  // namespace

Shape shape_of(const Mesh& mesh, int cell) {
    return detail::cell_type(static_cast<int>(detail::nodes_of(mesh, cell).size())).shape;
}

DeckMesh::DeckMesh(const Mesh& given, ElementKind kind, int pieces) : order_(kind.order), steps_(pieces * kind.order) {
    const int k = order_;
    for (int cell = 0; cell < given.cell_count(); ++cell) {
        const bool is_triangle = shape_of(given, cell) == Shape::triangle;
        for (int i = 0; i < steps_; i += k) {
            for (int j = 0; j < steps_ - (is_triangle ? i : 0); j += k) {
                const Step square[] = {{i, j}, {i + k, j}, {i + k, j + k}, {i, j + k}};
                if (!is_triangle && kind.shape == Shape::quadrilateral) {
                    add_cell(given, cell, square);
                    continue;
                }
                add_cell(given, cell, std::array{square[0], square[1], square[3]});
                if (!is_triangle || i + j + k < steps_)
                    add_cell(given, cell, std::array{square[1], square[2], square[3]});
            }
        }
    }
}

void DeckMesh::add_cell(const Mesh& given, int cell, std::span<const Step> corners) {
    std::vector<int> nodes;
    for (const auto& [i, j] : corners) nodes.push_back(node_in(given, cell, i, j));
    for (std::size_t side = 0; order_ == 2 && side < corners.size(); ++side) {
        const Step& next = corners[(side + 1) % corners.size()];
        nodes.push_back(node_in(given, cell, (corners[side][0] + next[0]) / 2, (corners[side][1] + next[1]) / 2));
    }
    mesh_.add_cell(mesh_.cell_count(), nodes);
    given_cells_.push_back(cell);
}

int DeckMesh::node_in(const Mesh& given, int cell, int i, int j) {
    const std::span<const int> corners = detail::nodes_of(given, cell);
    const bool is_triangle = shape_of(given, cell) == Shape::triangle;
    std::array key{-1 - cell, i, j};
    if (j == 0) key = key_on({corners[0], corners[1]}, i, steps_);
    if (i == 0) key = key_on({corners[0], corners[is_triangle ? 2 : 3]}, j, steps_);
    if (i + (is_triangle ? j : 0) == steps_) key = key_on({corners[1], corners[2]}, j, steps_);
    if (j == steps_ && !is_triangle) key = key_on({corners[3], corners[2]}, i, steps_);
    const auto [entry, is_new] = numbers_.try_emplace(key, static_cast<int>(normals_.size()));
    if (!is_new) return entry->second;
    const Location at{cell, {1.0 * i / steps_, 1.0 * j / steps_}};
    normals_.push_back(io::unit(io::area_vector_at(given, cell, at.xi)));
    return mesh_.add_node(entry->second, key[0] == key[1] ? given.nodes[key[0]] : io::position_at(given, at));
}

std::vector<int> DeckMesh::nodes_along(const Edge& edge) const {
    std::vector<int> nodes;
    for (int step = 0; step <= steps_; ++step) nodes.push_back(numbers_.at(key_on(edge, step, steps_)));
    return nodes;
}

int DeckMesh::node_near(const Vec3& point, int given_cell) const {
    for (int cell = 0; cell < mesh_.cell_count(); ++cell) {
        const std::span<const int> nodes = detail::nodes_of(view(), cell);
        // A curved cell misses the true surface by a little.
        const double near = 1e-3 * io::norm(mesh_.nodes[nodes[2]] - mesh_.nodes[nodes[0]]);
        const int* const found = std::find_if(nodes.data(), nodes.data() + nodes.size(),
                                              [&](int node) { return io::norm(mesh_.nodes[node] - point) < near; });
        if (found != nodes.data() + nodes.size() && (given_cell < 0 || given_cells_[cell] == given_cell)) return *found;
    }
    return -1;
}

}  // namespace hhj::bench
