// What the choice of a solver knows of MUMPS. A build without it has this interface too, and says that it is absent.
#pragma once

#include <memory>

#include "linear/linear_solver.hpp"

namespace hhj::detail {

class SparseSolver : public LinearSolver {
public:
    virtual ~SparseSolver() = default;

    /// Its memory is on the heap, and is all there once it is built.
    void carve(Arena& /*arena*/, const Pattern& /*pattern*/, bool /*many_matrices*/) override {}
    void carve_scratch(Arena& /*arena*/) override {}
    void prepare(int /*begin*/, int /*end*/) override {}

    /// Known after `analyse`. The entries are those of all ranks, and the bytes those that one takes from the heap.
    struct Estimate {
        double matrix_entries = 0;
        double factor_entries = 0;
        double bytes = 0;
    };
    virtual Estimate estimate() const = 0;
};

/// If MUMPS cannot be had, the status names the remedy. `ranks` may be null, and must outlive the solver.
Status make_sparse_solver(const Ranks* ranks, std::unique_ptr<SparseSolver>& solver);

}  // namespace hhj::detail
