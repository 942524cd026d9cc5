#include "linear/skyline_solver.hpp"

#include <utility>

namespace hhj::detail::HHJ_WIDE {

void SkylineSolver::analyse(Arena& arena, const Pattern& pattern, std::span<int> cells) {
    rows_reached_ = arena.take<int>(pattern.counts().cells + 1);
    numbering_.plan(arena, pattern, cells);
}

void SkylineSolver::carve(Arena& arena) { matrix_.carve(arena, numbering_.first_column); }

void SkylineSolver::carve_scratch(Arena& arena) { reduced_ = arena.take<double>(numbering_.equation_count()); }

void SkylineSolver::build(const Pattern& pattern, std::span<const int> cells, const FactorOptions& options,
                          Team& team) {
    team_ = &team;
    options_ = options;
    matrix_.build(numbering_.first_column);
    rows_reached_[0] = 0;
    for (int i = 0; i < length(cells); ++i) {
        int rows = rows_reached_[i];
        numbering_.for_each_row(pattern, cells[i], [&](int row) { rows = std::max(rows, row + 1); });
        rows_reached_[i + 1] = rows;
    }
}

/// The first touch of a page takes long. Threads share that out here, where none has to wait for its turn.
void SkylineSolver::begin_matrix() {
    constexpr int rows = 1024;
    cleared_ = team_->size() > 1 && !std::exchange(used_, true);
    if (!cleared_) return;
    for_each_item(*team_, (matrix_.size() + rows - 1) / rows, [&](int item, int /*desk*/) {
        matrix_.clear(item * rows, std::min((item + 1) * rows, matrix_.size()));
    });
}

/// Clearing rows just ahead of their assembly keeps them in the cache for it.
void SkylineSolver::prepare(int begin, int end) {
    if (!cleared_) matrix_.clear(rows_reached_[begin], rows_reached_[end]);
}

void SkylineSolver::add(const CellMatrix& matrix) {
    // Each pair of dofs falls into the row of the later equation.
    constexpr int most = Pattern::max_cell_blocks / 2 * (3 + Pattern::max_block_dofs);
    struct Equation {
        double* row;
        std::ptrdiff_t column;
    } equations[most];
    std::uint8_t locals[most];
    int count = 0;
    for (int i = 0; i < length(matrix.dofs); ++i) {
        const int equation = numbering_.equation[matrix.dofs[i]];
        if (equation < 0) continue;
        equations[count] = {matrix_.row(equation), std::ptrdiff_t{panel_rows} * equation};
        locals[count++] = static_cast<std::uint8_t>(i);
    }
    const std::ptrdiff_t step = matrix.column_step;
    for (int a = 0; a < count; ++a) {
        const Equation own = equations[a];
        const double* entries = matrix.entries + locals[a] * matrix.row_step;
        for (int b = 0; b <= a; ++b) {
            const Equation& other = equations[b];
            *(other.column <= own.column ? own.row + other.column : other.row + own.column) +=
                entries[locals[b] * step];
        }
    }
}

int SkylineSolver::factorise() {
    const int row = matrix_.factorise(options_, *team_);
    const std::span<const int> equation = numbering_.equation;
    return row < 0 ? -1 : static_cast<int>(std::find(equation.begin(), equation.end(), row) - equation.begin());
}

double SkylineSolver::solve(std::span<double> dofs) const {
    for_each_equation([&](int dof, int row) { reduced_[row] = dofs[dof]; });
    matrix_.forward(reduced_, *team_);
    double measure = 0;
    for_each_equation([&](int /*dof*/, int row) {
        measure += reduced_[row] * reduced_[row] * std::abs(matrix_.inverse_pivot(row));
        reduced_[row] *= matrix_.inverse_pivot(row);
    });
    matrix_.backward(reduced_, *team_);
    for_each_equation([&](int dof, int row) { dofs[dof] = reduced_[row]; });
    return measure;
}

void SkylineSolver::solve(Half half, std::span<double> dofs) const {
    for_each_equation([&](int dof, int row) { reduced_[row] = dofs[dof]; });
    if (half == Half::forward) matrix_.forward(reduced_, *team_);
    for (int row = 0; row < length(reduced_); ++row) reduced_[row] *= std::sqrt(matrix_.inverse_pivot(row));
    if (half == Half::backward) matrix_.backward(reduced_, *team_);
    for_each_equation([&](int dof, int row) { dofs[dof] = reduced_[row]; });
}

}  // namespace hhj::detail::HHJ_WIDE
