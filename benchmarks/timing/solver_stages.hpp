// The stages of a bound analysis, one by one, at whichever vector width it has.
#pragma once

#include <memory>

#include "analysis/solver.hpp"

namespace hhj::bench {

class SolverStages {
public:
    virtual ~SolverStages() = default;

    /// Forms each cell's residual and tangent, and returns the strain energy.
    virtual double form_cells() = 0;

    /// For one cell, of the stages that grow fastest with the order: W on the rows, BᵀB, and the geometric stiffness.
    virtual double leading_flops() const = 0;

    /// Leaves the tangent in the skyline, and returns twice the energy.
    virtual double assemble() = 0;
    virtual bool factorise() = 0;

    /// The skyline itself, in the order of its equations.
    virtual std::span<const int> first_column() const = 0;
    virtual double entry(int row, int column) const = 0;
    virtual void solve(std::span<double> b) const = 0;
};

template <detail::Width>
SolverStages* new_stages(detail::Solver& solver);

std::unique_ptr<SolverStages> stages_of(const Analysis& analysis);

}  // namespace hhj::bench
