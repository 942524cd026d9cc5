#pragma once

#include "basis/reference_cell.hpp"

namespace hhj::detail {

struct LinePoint {
    double r = 0;
    double weight = 0;
};

/// Point `index` of the Gauss rule with 1 to 5 points on [0, 1], in ascending order.
LinePoint gauss_point(int count, int index);

struct CellPoint {
    Xi xi = {};
    double weight = 0;
};

/// The rule for a displacement of order k: (k + 1)² Gauss points on the square, degree 2k on the triangle.
/// Order 0 is the centre alone. Every rule has its cell's symmetries, so results do not depend on the node order.
int cell_point_count(Shape shape, int order);
CellPoint cell_point(Shape shape, int order, int index);

}  // namespace hhj::detail
