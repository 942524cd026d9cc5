// Cell matrices go in, and the inverse of their sum, on vectors of all dofs, comes out. This class turns held nodes
// to their own axes and condenses the nodes inside the cells. A `LinearSolver` does the rest.
#pragma once

#include "discrete/structure.hpp"

namespace hhj::detail::HHJ_WIDE {

class Tangent {
public:
    void carve(Arena& arena, const Structure& structure, LinearSolver& solver, bool many_matrices);
    /// What only `solve` uses, and need not outlast it.
    void carve_scratch(Arena& arena);
    void build();
    bool uses(const LinearSolver& solver) const { return solver_ == &solver; }

    /// The batches from `begin` up to `end` are this rank's to form.
    struct Share {
        int begin, end;
        int count() const { return end - begin; }
    };
    Share share() const;
    const Ranks* ranks() const { return with_extras ? solver_->ranks() : nullptr; }

    /// Around a pass in which each rank adds its share to a vector: all but the first clear it, and then it is summed.
    void begin_sum(std::span<double> values) const;
    void end_sum(std::span<double> values) const;

    void begin_matrix();

    /// Names the memory that `reduce` will write to.
    void announce(const Batch& batch, Lookahead& ahead) const;

    /// For each batch, with its matrix in the kernel: `reduce` in any thread, then `add` in the order of the batches.
    void reduce(const Batch& batch, Kernel& kernel);
    void add(const Batch& batch, const Kernel& kernel);

    /// After all batches, for each entry of the links' matrix in global axes; see `LinearSolver`.
    void add_entry(int row, int column, double value);
    void add_scale(int dof, double stiffness) { solver_->add_scale(dof, stiffness); }

    /// A failure names a node and a direction.
    Status factorise();

    /// Negative pivots, those of the interior nodes included. Each multiplier has one, which is not counted.
    int negative_pivots() const { return negative_; }

    /// Replaces forces g by displacements, both in global axes. Held dofs come out as zero. Returns a measure of g,
    /// which is gᵀ K⁻¹ g for a definite K and positive for any other.
    double solve(std::span<double> dofs) const;

    /// `factorise` and `solve` in one, which is faster.
    Status factorise_and_solve(std::span<double> dofs, double& measure);

    /// Applies one half of a definite K⁻¹ = Hᵀ H.
    void solve(Half half, std::span<double> dofs) const;
    bool has_half_solves() const { return solver_->has_half_solves() && multipliers() == 0; }

private:
    int multipliers() const { return structure_->link_plan != nullptr ? length(structure_->link_plan->links()) : 0; }
    bool has_interior() const { return highest_order > 1 && !interior_.empty(); }
    Rows<Real> interior_factor(const Batch& batch) const;
    void eliminate_interior(const Batch& batch, Kernel& kernel);

    /// From forces in global axes to those of the solver's equations, and from their solution back.
    void condense(std::span<double> dofs) const;
    void recover(std::span<double> dofs) const;
    void condense(const Batch& batch, Real* x, std::span<const double> dofs) const;
    void recover(const Batch& batch, Real* x, std::span<double> dofs) const;

    double solve_condensed(std::span<double> dofs) const;

    /// Leaves each entry to one rank alone: those inside a cell to its own, and the others to the first.
    void keep_share(std::span<double> dofs) const;

    /// Calls `visit(dof, 1 / pivot)` for each dof inside this rank's cells.
    template <class Visit>
    void for_each_interior_pivot(const Visit& visit) const;

    Place place_of(int dof) const;

    const Structure* structure_ = nullptr;
    LinearSolver* solver_ = nullptr;
    std::span<Real> interior_;      ///< for each interior dof its multipliers, negated, and then 1 / pivot
    std::span<Real> cell_vectors_;  ///< one for each thread
    bool holds_vanishing_pivots_ = false;
    int negative_ = 0;
    int vanished_ = -1;  ///< an interior dof
};

}  // namespace hhj::detail::HHJ_WIDE
