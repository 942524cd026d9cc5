// The skyline behind the solver's interface.
#pragma once

#include "linear/linear_solver.hpp"
#include "linear/numbering.hpp"
#include "linear/panel_matrix.hpp"

namespace hhj::detail::HHJ_WIDE {

class SkylineSolver final : public LinearSolver {
public:
    void analyse(Arena& arena, const Pattern& pattern, std::span<int> cells) override;
    void carve(Arena& arena) override;
    void carve_scratch(Arena& arena) override;
    Cost cost() const override { return {numbering_.equation_count(), matrix_.bytes(), numbering_.flops}; }
    void build(const Pattern& pattern, std::span<const int> cells, const FactorOptions& options, Team& team) override;

    void begin_matrix() override;
    void prepare(int begin, int end) override;
    void add(const CellMatrix& matrix) override;

    int factorise() override;
    int negative_pivots() const override { return matrix_.inertia().negative; }

    /// The measure is gᵀ A⁻¹ g with the signs of the pivots dropped.
    double solve(std::span<double> dofs) const override;
    void solve(Half half, std::span<double> dofs) const override;

    const PanelMatrix& matrix() const { return matrix_; }
    const Numbering& numbering() const { return numbering_; }

private:
    /// Calls `visit(dof, equation)` in the order of the dofs.
    template <class Visit>
    void for_each_equation(const Visit& visit) const {
        for (int dof = 0; dof < length(numbering_.equation); ++dof) {
            if (numbering_.equation[dof] >= 0) visit(dof, numbering_.equation[dof]);
        }
    }

    Numbering numbering_;
    PanelMatrix matrix_;
    FactorOptions options_;
    Team* team_ = nullptr;
    bool cleared_ = false;  ///< all rows were, by `begin_matrix`
    bool used_ = false;
    std::span<int> rows_reached_;  ///< by the cells before each
    std::span<double> reduced_;    ///< a vector in the order of the equations
};

}  // namespace hhj::detail::HHJ_WIDE
