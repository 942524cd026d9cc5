#include "linear/skyline_solver.hpp"

namespace hhj::detail {

void SkylineSolver::analyse(Arena& arena, const Pattern& pattern, std::span<int> cells) {
    rows_reached_ = arena.take<int>(pattern.counts().cells + 1);
    numbering_.plan(arena, pattern, cells);
}

void SkylineSolver::carve(Arena& arena) { matrix_.carve(arena, numbering_.first_column); }

void SkylineSolver::carve_scratch(Arena& arena) { reduced_ = arena.take<double>(numbering_.equation_count()); }

void SkylineSolver::build(const Pattern& pattern, std::span<const int> cells, const FactorOptions& options) {
    options_ = options;
    matrix_.build(numbering_.first_column);
    rows_reached_[0] = 0;
    for (int i = 0; i < length(cells); ++i) {
        int rows = rows_reached_[i];
        numbering_.for_each_row(pattern, cells[i], [&](int row) { rows = std::max(rows, row + 1); });
        rows_reached_[i + 1] = rows;
    }
}

void SkylineSolver::add(const CellMatrix& matrix) {
    // In the order of the equations, so that each pair of dofs falls into the row of the later one.
    struct Entry {
        int equation, local;
    } sorted[Pattern::max_cell_blocks / 2 * (3 + Pattern::max_block_dofs)];
    int count = 0;
    for (int i = 0; i < length(matrix.dofs); ++i) {
        const int equation = numbering_.equation[matrix.dofs[i]];
        if (equation < 0) continue;
        int at = count++;
        for (; at > 0 && sorted[at - 1].equation > equation; --at) sorted[at] = sorted[at - 1];
        sorted[at] = {equation, i};
    }
    for (int a = 0; a < count; ++a) {
        double* row = matrix_.row(sorted[a].equation);
        for (int b = 0; b <= a; ++b) {
            row[std::size_t{panel_rows} * sorted[b].equation] += matrix(sorted[a].local, sorted[b].local);
        }
    }
}

int SkylineSolver::factorise() {
    const int row = matrix_.factorise(options_);
    const std::span<const int> equation = numbering_.equation;
    return row < 0 ? -1 : static_cast<int>(std::find(equation.begin(), equation.end(), row) - equation.begin());
}

double SkylineSolver::solve(std::span<double> dofs) const {
    for_each_equation([&](int dof, int row) { reduced_[row] = dofs[dof]; });
    matrix_.forward(reduced_, options_.threads);
    double measure = 0;
    for_each_equation([&](int /*dof*/, int row) {
        measure += reduced_[row] * reduced_[row] * std::abs(matrix_.inverse_pivot(row));
        reduced_[row] *= matrix_.inverse_pivot(row);
    });
    matrix_.backward(reduced_, options_.threads);
    for_each_equation([&](int dof, int row) { dofs[dof] = reduced_[row]; });
    return measure;
}

void SkylineSolver::solve(Half half, std::span<double> dofs) const {
    for_each_equation([&](int dof, int row) { reduced_[row] = dofs[dof]; });
    if (half == Half::forward) matrix_.forward(reduced_, options_.threads);
    for (int row = 0; row < length(reduced_); ++row) reduced_[row] *= std::sqrt(matrix_.inverse_pivot(row));
    if (half == Half::backward) matrix_.backward(reduced_, options_.threads);
    for_each_equation([&](int dof, int row) { dofs[dof] = reduced_[row]; });
}

}  // namespace hhj::detail
