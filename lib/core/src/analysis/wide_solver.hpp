#pragma once

#include "analysis/solver.hpp"
#include "linear/skyline_solver.hpp"
#include "path/system_newton.hpp"

namespace hhj::detail::HHJ_WIDE {

/// The parts of a solver that depend on the vector width. They point at each other.
struct WideParts {
    SkylineSolver skyline;
    System system;
    SystemNewton newton{system};
};

struct WideSolver : WideParts, Solver {
    WideSolver() : Solver(newton) {}

    /// Room for the `Operators`, which are made only if they are asked for.
    alignas(void*) std::byte operators[2 * sizeof(void*)] = {};

    /// It must be one of this width.
    static WideSolver& of(Solver& solver) { return static_cast<WideSolver&>(solver); }
};

}  // namespace hhj::detail::HHJ_WIDE
