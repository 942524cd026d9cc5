// The skyline behind the solver's interface.
#pragma once

#include "linear/linear_solver.hpp"
#include "linear/numbering.hpp"
#include "linear/panel_matrix.hpp"

namespace hhj::detail::HHJ_WIDE {

class SkylineSolver final : public LinearSolver {
public:
    void analyse(Arena& arena, const Pattern& pattern, std::span<int> cells) override;
    void carve(Arena& arena, const Pattern& pattern, bool many_matrices) override;
    void carve_scratch(Arena& arena) override;
    Cost cost() const override { return {numbering_.equation_count(), matrix_.bytes(), numbering_.flops}; }
    void build(const Pattern& pattern, std::span<const int> cells, const FactorOptions& options, Team& team) override;

    void begin_matrix() override;
    void prepare(int begin, int end) override;
    void announce(int begin, int end, Lookahead& ahead) const override;
    void add(const CellMatrix& matrix) override;
    void add_entry(int row_dof, int column_dof, double value) override;

    void expect(std::span<const double> dofs) override;
    int factorise() override;
    int negative_pivots() const override { return matrix_.inertia().negative; }

    /// The measure is gᵀ A⁻¹ g with the signs of the pivots dropped.
    double solve(std::span<double> dofs) const override;
    bool has_half_solves() const override { return true; }
    void solve(Half half, std::span<double> dofs) const override;

    const PanelMatrix& matrix() const { return matrix_; }
    const Numbering& numbering() const { return numbering_; }

private:
    /// A processor without vectors is a small one.
    static constexpr bool may_keep_places = lanes > 1;

    /// Calls `visit(dof, equation)` in the order of the dofs.
    template <class Visit>
    void for_each_equation(const Visit& visit) const {
        for (int dof = 0; dof < length(numbering_.equation); ++dof) {
            if (numbering_.equation[dof] >= 0) visit(dof, numbering_.equation[dof]);
        }
    }

    void reduce(std::span<const double> dofs) const;

    void list_reached(const Pattern& pattern, std::span<const int> cells);
    template <class Visit>
    void for_each_reached(int begin, int end, const Visit& visit) const;

    /// Calls `visit(entry, place)` for each entry of a cell's lower triangle, by rows, with its place in the matrix.
    template <class Visit>
    void for_each_place(const CellMatrix& matrix, const Visit& visit) const;

    Numbering numbering_;
    PanelMatrix matrix_;
    FactorOptions options_;
    Team* team_ = nullptr;
    std::int64_t matrices_ = 0;        ///< begun so far
    std::span<std::uint32_t> places_;  ///< those of all cells in turn, as the first matrix found them; or empty
    std::uint32_t* next_place_ = nullptr;
    /// For each cell, the list of the panels that it is the first to reach. A microcontroller has no cache to keep them
    /// in.
    std::span<int> first_reached_;
    std::span<int> next_reached_;
    std::span<double> reduced_;     ///< a vector in the order of the equations
    mutable bool expects_ = false;  ///< that vector goes through the forward substitution with the factorisation
};

}  // namespace hhj::detail::HHJ_WIDE
