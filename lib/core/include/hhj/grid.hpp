// Structured meshes on a mapped surface, in the caller's memory.
#pragma once

#include <cstddef>

#include "hhj/model.hpp"
#include "hhj/status.hpp"

namespace hhj {

/// A grid over the unit square of the parameters (u, v). Cells are numbered with v running fastest.
/// Triangles come from cutting each square by the diagonal from (i, j) to (i + 1, j + 1).
struct Grid {
    int cells_u = 1;
    int cells_v = 1;
    int order = 1;  ///< of the geometry, 1 to 4
    Shape shape = Shape::quadrilateral;
};

/// A generated mesh and its four boundaries. The normal is that of u x v.
struct GridMesh {
    Grid grid = {};
    Mesh mesh = {};
    std::span<const Edge> u_min = {};
    std::span<const Edge> u_max = {};
    std::span<const Edge> v_min = {};
    std::span<const Edge> v_max = {};

    /// The corner node at u = i / cells_u, v = j / cells_v.
    int node(int i, int j) const { return grid.order * (i * (grid.order * grid.cells_v + 1) + j); }
};

/// The size of the buffer that `make_grid` needs; 0 for a grid that it would refuse.
std::size_t grid_bytes(const Grid& grid);

/// Builds the grid in `buffer`, with each node at `surface(u, v, context)`.
Status make_grid(const Grid& grid, Vec3 (*surface)(double u, double v, const void* context), const void* context,
                 std::span<std::byte> buffer, GridMesh& result);

/// The same for any callable `surface(u, v)`.
template <class Surface>
Status make_grid(const Grid& grid, const Surface& surface, std::span<std::byte> buffer, GridMesh& result) {
    const auto call = [&surface](double u, double v) -> Vec3 { return surface(u, v); };
    return make_grid(
        grid, [](double u, double v, const void* f) { return (*static_cast<decltype(&call)>(f))(u, v); }, &call, buffer,
        result);
}

/// Reference coordinates of node `index` of a cell with `node_count` nodes, for meshes of your own making.
/// They are negative if there is no such node.
std::array<double, 2> reference_node(int node_count, int index);

struct CosSin {
    double cos = 1;
    double sin = 0;
};

/// Cosine and sine for |angle| < 1e6, without the C library: a surface mapped with them has the same bits on
/// every target of a strict build.
CosSin cos_sin(double angle);

}  // namespace hhj
