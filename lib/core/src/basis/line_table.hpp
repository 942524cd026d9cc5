#pragma once

#include "basis/quadrature.hpp"
#include "support/arena.hpp"

namespace hhj::detail {

/// An edge's functions at Gauss points. Its nodes are numbered from one end to the other.
struct LineTable {
    struct Point {
        double weight = 0;
        double shape[highest_order + 1] = {};
        double slope[highest_order + 1] = {};
        double hinge[highest_order] = {};  ///< Legendre polynomials
    };

    int count = 0;
    std::span<Point> points;

    /// Also fills the table, if the arena has the room.
    void make(Arena& arena, int order, int point_count);
};

}  // namespace hhj::detail
