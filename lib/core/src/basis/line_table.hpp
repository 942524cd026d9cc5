#pragma once

#include "basis/quadrature.hpp"

namespace hhj::detail {

/// An edge's functions at Gauss points. Its nodes are numbered from one end to the other.
struct LineTable {
    struct Point {
        double weight = 0;
        double shape[max_order + 1] = {};
        double slope[max_order + 1] = {};
        double hinge[max_order] = {};  ///< Legendre polynomials
    };

    LineTable() = default;
    LineTable(int order, int point_count);

    int nodes = 0;
    int count = 0;
    Point points[max_order + 1];
};

}  // namespace hhj::detail
