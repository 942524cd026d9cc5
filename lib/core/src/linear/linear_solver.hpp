// The interface of a direct solver for symmetric matrices, which may be indefinite. It knows nothing of shells.
//
//   once:                analyse, carve, carve_scratch, build
//   for each matrix:     begin_matrix; prepare and add for all cells; add_entry; factorise
//   for each vector:     solve
//
// Vectors have an entry for every dof. A solver leaves alone those that have no equation.
#pragma once

#include "hhj/skyline.hpp"
#include "linear/half.hpp"
#include "linear/pattern.hpp"
#include "linear/ranks.hpp"
#include "support/arena.hpp"
#include "support/lookahead.hpp"
#include "support/team.hpp"

namespace hhj::detail {

/// A cell's symmetric matrix, of which the lower triangle is stored.
struct CellMatrix {
    std::span<const int> dofs;
    const double* entries = nullptr;
    std::ptrdiff_t row_step = 0;  ///< 0 if each row starts where the one before ends
    std::ptrdiff_t column_step = 1;

    const double* row(int i) const { return entries + (row_step != 0 ? i * row_step : i * (i + 1) / 2 * column_step); }
    double operator()(int i, int j) const { return row(std::max(i, j))[std::min(i, j) * column_step]; }
};

class LinearSolver {
public:
    /// Orders the equations, and writes the order in which the cells are best added. If the arena has run out, it
    /// only counts the memory for that.
    virtual void analyse(Arena& arena, const Pattern& pattern, std::span<int> cells) = 0;

    /// The memory of the factor, and that which need not outlast a solve. If `many_matrices` are to come, the solver
    /// may take more, to add them faster.
    virtual void carve(Arena& arena, const Pattern& pattern, bool many_matrices) = 0;
    virtual void carve_scratch(Arena& arena) = 0;

    struct Cost {
        int equations = 0;
        std::uint64_t bytes = 0;  ///< of the factor
        double flops = 0;         ///< of one factorisation
    };
    virtual Cost cost() const = 0;

    /// Null for a solver that has all cells to itself.
    virtual const Ranks* ranks() const { return nullptr; }

    /// `cells` are this rank's, in the order in which they will be added. The team takes the place of
    /// `FactorOptions::threads`.
    virtual void build(const Pattern& pattern, std::span<const int> cells, const FactorOptions& options,
                       Team& team) = 0;

    virtual void begin_matrix() = 0;

    /// Makes room for the cells from `begin` up to `end` in that order. Each run of cells is prepared once for each
    /// matrix, in any thread, and before those cells or any later one is added.
    virtual void prepare(int begin, int end) = 0;
    virtual void add(const CellMatrix& matrix) = 0;

    /// Names the memory that `prepare` will write to, if that is known.
    virtual void announce(int /*begin*/, int /*end*/, Lookahead& /*ahead*/) const {}

    /// After the cells, for the links. It is called for both entries of a symmetric pair.
    virtual void add_entry(int /*row_dof*/, int /*column_dof*/, double /*value*/) {}

    /// For a link's dof, whose diagonal entry says nothing of its size: a stiffness in its units.
    virtual void add_scale(int /*dof*/, double /*stiffness*/) {}

    /// Just before `factorise`: the vector that `solve` will be given right after it, if the solver can make a start.
    virtual void expect(std::span<const double> /*dofs*/) {}

    /// Returns a dof whose pivot is not finite, or vanishes and may not be held; else -1.
    virtual int factorise() = 0;
    virtual int negative_pivots() const = 0;

    /// Replaces g by A⁻¹ g. Returns a measure of g that is gᵀ A⁻¹ g for a definite A, and positive for any other.
    virtual double solve(std::span<double> dofs) const = 0;

    virtual bool has_half_solves() const { return false; }
    virtual void solve(Half /*half*/, std::span<double> /*dofs*/) const {}

    /// What has gone wrong for good, whatever the matrix, such as a lack of memory.
    virtual Status failure() const { return {}; }

protected:
    ~LinearSolver() = default;
};

}  // namespace hhj::detail
