#include "hhj/grid.hpp"

#include "basis/reference_cell.hpp"
#include "support/arena.hpp"

namespace hhj {

using namespace detail;

namespace {

/// Writes the nodes of one cell of the square (i, j): the whole of it, or its lower or upper triangle.
int* connect(const GridMesh& result, int i, int j, bool upper, int* nodes) {
    const Grid& grid = result.grid;
    for (int index = 0; index < node_count(grid.shape, grid.order); ++index) {
        auto [a, b] = lattice_node(grid.shape, grid.order, index);
        if (grid.shape == Shape::triangle) (upper ? b : a) = a + b;
        *nodes++ = result.node(i, j) + a * (grid.order * grid.cells_v + 1) + b;
    }
    return nodes;
}

}  // namespace

std::size_t grid_bytes(const Grid& grid) {
    GridMesh unused;
    return make_grid(grid, nullptr, nullptr, {}, unused).bytes_needed;
}

Status make_grid(const Grid& grid, Vec3 (*surface)(double, double, const void*), const void* context,
                 std::span<std::byte> buffer, GridMesh& result) {
    if (grid.cells_u < 1 || grid.cells_v < 1 || std::int64_t{grid.cells_u} * grid.cells_v > (1 << 23)) {
        return {Code::invalid_argument, "a grid has at least one cell each way, and at most 2^23 in all"};
    }
    if (grid.order < 1 || grid.order > max_order) return {Code::invalid_argument, "the order must be 1 to 4"};
    if (grid.shape != Shape::triangle && grid.shape != Shape::quadrilateral) {
        return {Code::invalid_argument, "the shape is unknown"};
    }
    const int steps_u = grid.order * grid.cells_u;
    const int steps_v = grid.order * grid.cells_v;
    const int cells = grid.cells_u * grid.cells_v * (grid.shape == Shape::triangle ? 2 : 1);
    const int per_cell = node_count(grid.shape, grid.order);

    Arena arena(buffer);
    const auto nodes = arena.take<Vec3>(std::uint64_t{1} * (steps_u + 1) * (steps_v + 1));
    const auto offsets = arena.take<int>(cells + 1);
    const auto cell_nodes = arena.take<int>(std::uint64_t{1} * cells * per_cell);
    const auto u_min = arena.take<Edge>(grid.cells_v);
    const auto u_max = arena.take<Edge>(grid.cells_v);
    const auto v_min = arena.take<Edge>(grid.cells_u);
    const auto v_max = arena.take<Edge>(grid.cells_u);
    if (!arena.fits()) return arena.status();
    if (surface == nullptr) return {Code::invalid_argument, "there is no surface"};
    result = {grid, {nodes, offsets, cell_nodes}, u_min, u_max, v_min, v_max};

    for (int i = 0; i <= steps_u; ++i) {
        for (int j = 0; j <= steps_v; ++j) {
            nodes[i * (steps_v + 1) + j] =
                surface(static_cast<double>(i) / steps_u, static_cast<double>(j) / steps_v, context);
        }
    }
    for (int c = 0; c <= cells; ++c) offsets[c] = c * per_cell;
    int* next = cell_nodes.data();
    for (int i = 0; i < grid.cells_u; ++i) {
        for (int j = 0; j < grid.cells_v; ++j) {
            next = connect(result, i, j, false, next);
            if (grid.shape == Shape::triangle) next = connect(result, i, j, true, next);
        }
        v_min[i] = {result.node(i, 0), result.node(i + 1, 0)};
        v_max[i] = {result.node(i, grid.cells_v), result.node(i + 1, grid.cells_v)};
    }
    for (int j = 0; j < grid.cells_v; ++j) {
        u_min[j] = {result.node(0, j), result.node(0, j + 1)};
        u_max[j] = {result.node(grid.cells_u, j), result.node(grid.cells_u, j + 1)};
    }
    return {};
}

}  // namespace hhj
