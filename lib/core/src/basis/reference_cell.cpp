#include "basis/reference_cell.hpp"

#include "hhj/grid.hpp"

namespace hhj {
namespace detail {
namespace {

std::array<int, 2> corner(Shape shape, int index) {
    constexpr std::array<int, 2> triangle[] = {{0, 0}, {1, 0}, {0, 1}};
    constexpr std::array<int, 2> square[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    return shape == Shape::triangle ? triangle[index % 3] : square[index % 4];
}

}  // namespace

CellType cell_type(int nodes) {
    if (nodes == 8) return {Shape::quadrilateral, 2};
    for (const Shape shape : {Shape::triangle, Shape::quadrilateral}) {
        for (int order = 1; order <= max_order; ++order) {
            if (nodes == node_count(shape, order)) return {shape, order};
        }
    }
    return {};
}

Xi centre(Shape shape) { return shape == Shape::triangle ? Xi{1.0 / 3, 1.0 / 3} : Xi{0.5, 0.5}; }

Xi side_tangent(Shape shape, int side) {
    const auto from = corner(shape, side);
    const auto to = corner(shape, side + 1);
    return {static_cast<double>(to[0] - from[0]), static_cast<double>(to[1] - from[1])};
}

Xi side_point(Shape shape, int side, double r) {
    const auto from = corner(shape, side);
    const Xi tangent = side_tangent(shape, side);
    return {from[0] + r * tangent[0], from[1] + r * tangent[1]};
}

std::array<int, 2> lattice_node(Shape shape, int order, int index) {
    const int sides = side_count(shape);
    int ring = 0;
    for (; order > 0 && index >= sides * order; ++ring) {
        index -= sides * order;
        order -= shape == Shape::triangle ? 3 : 2;
    }
    const int side = index < sides ? index : (index - sides) / (order - 1);
    const int step = index < sides ? 0 : (index - sides) % (order - 1) + 1;
    const auto from = corner(shape, side);
    const auto to = corner(shape, side + 1);
    return {ring + from[0] * (order - step) + to[0] * step, ring + from[1] * (order - step) + to[1] * step};
}

int side_node(Shape shape, int order, int side, int position) {
    const int sides = side_count(shape);
    if (position == 0) return side;
    if (position == order) return (side + 1) % sides;
    return sides + side * (order - 1) + position - 1;
}

double lobatto_point(int order, int index) {
    if (index == 0 || index == order) return index == 0 ? 0 : 1;
    if (2 * index == order) return 0.5;
    const double offset = order == 3 ? 0.22360679774997896964 : 0.32732683535398857190;  // √(1/20), √(3/28)
    return 2 * index < order ? 0.5 - offset : 0.5 + offset;
}

Xi displacement_node(Shape shape, int order, int index) {
    const auto [i, j] = lattice_node(shape, order, index);
    const double a = lobatto_point(order, i);
    const double b = lobatto_point(order, j);
    if (shape == Shape::quadrilateral || index < side_count(shape) * order) return {a, b};
    // Inside a triangle, the three barycentric Lobatto coordinates share their defect equally.
    const double defect = (1 - a - b - lobatto_point(order, order - i - j)) / 3;
    return {a + defect, b + defect};
}

}  // namespace detail

std::array<double, 2> reference_node(int node_count, int index) {
    const detail::CellType type = detail::cell_type(node_count);
    if (type.order == 0 || index < 0 || index >= node_count) return {-1, -1};
    const auto [i, j] = detail::lattice_node(type.shape, type.order, index);
    return {static_cast<double>(i) / type.order, static_cast<double>(j) / type.order};
}

}  // namespace hhj
