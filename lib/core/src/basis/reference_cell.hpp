// The reference triangle and square, and the layout of nodes on them.
#pragma once

#include <algorithm>
#include <array>

#include "hhj/model.hpp"
#include "support/extras.hpp"

namespace hhj::detail {

/// In reference coordinates: a search has settled at steps below the first, and a point is on a side within the second.
inline constexpr double settled_step = 1e-14;
inline constexpr double side_tolerance = 1e-12;

inline constexpr int max_order = 4;
inline constexpr int max_nodes = (max_order + 1) * (max_order + 1);

/// Reference coordinates (ξ¹, ξ²).
using Xi = std::array<double, 2>;

constexpr int side_count(Shape shape) { return shape == Shape::triangle ? 3 : 4; }

constexpr int node_count(Shape shape, int order) {
    return shape == Shape::triangle ? (order + 1) * (order + 2) / 2 : (order + 1) * (order + 1);
}

/// What a cell's number of nodes says about it. The order is 0 for a number that no cell has.
struct CellType {
    Shape shape = Shape::triangle;
    int order = 0;
};
CellType cell_type(int nodes);

Xi centre(Shape shape);

/// 1 on the sides that lie on no axis, and more beyond them.
constexpr double reach_in(Shape shape, const Xi& xi) {
    return shape == Shape::triangle ? xi[0] + xi[1] : std::max(xi[0], xi[1]);
}

/// The side's tangent t̂, from its corner to the next, and its point at r in [0, 1].
Xi side_tangent(Shape shape, int side);
Xi side_point(Shape shape, int side, double r);

/// Gmsh's numbering, as multiples of 1 / order: corners, then each side, then the interior as a smaller cell.
std::array<int, 2> lattice_node(Shape shape, int order, int index);

/// The node at `position` 0 to `order` along a side.
int side_node(Shape shape, int order, int side, int position);

/// The Gauss-Lobatto point `index` of the order + 1 on [0, 1].
double lobatto_point(int order, int index);

/// Nodes of the displacement: numbered as the lattice, at Gauss-Lobatto points on the sides.
Xi displacement_node(Shape shape, int order, int index);

}  // namespace hhj::detail
