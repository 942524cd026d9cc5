// The equations: an order for the cells, a row for each dof that is neither held nor condensed, and the profile.
#pragma once

#include "mesh/constraints.hpp"

namespace hhj::detail {

struct Numbering {
    std::span<int> cells;         ///< in the order of assembly: triangles, then quadrilaterals
    std::span<int> equation;      ///< for each dof, or -1
    std::span<int> first_column;  ///< for each equation
    double flops = 0;             ///< of one factorisation

    /// Takes the memory, and numbers if there is enough of it.
    void plan(Arena& arena, const Topology& topology, const Constraints& constraints);

    int equation_count() const { return length(first_column); }
};

}  // namespace hhj::detail
