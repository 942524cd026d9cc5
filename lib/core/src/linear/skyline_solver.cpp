#include "linear/skyline_solver.hpp"

#include <limits>
#include <utility>

namespace hhj::detail::HHJ_WIDE {

void SkylineSolver::analyse(Arena& arena, const Pattern& pattern, std::span<int> cells) {
    numbering_.plan(arena, pattern, cells);
}

void SkylineSolver::carve(Arena& arena, const Pattern& pattern, bool many_matrices) {
    matrix_.carve_consuming(arena, numbering_.first_column);
    if (microcontroller) return;
    const Pattern::Counts counts = pattern.counts();
    first_reached_ = arena.take<int>(counts.cells);
    next_reached_ = arena.take<int>(matrix_.panel_count());
    if (!may_keep_places || !many_matrices || matrix_.spare_place() > std::numeric_limits<std::uint32_t>::max()) return;
    // A small model may be in a buffer of a fixed size.
    constexpr int fewest_cells = 64;
    if (counts.cells < fewest_cells) return;
    std::uint64_t entries = 0;
    for (int cell = 0; cell < counts.cells; ++cell) {
        int dofs = 0;
        pattern.for_each_block(cell, [&](int block) { dofs += counts.block_dofs(block); });
        entries += dofs * (dofs + 1) / 2;
    }
    places_ = arena.take<std::uint32_t>(entries);
}

void SkylineSolver::carve_scratch(Arena& arena) {
    reduced_ = arena.take<double>(std::uint64_t{panel_rows} * matrix_.panel_count());
    if (!microcontroller && arena.fits()) reduced_ = reduced_.first(numbering_.equation_count());
}

void SkylineSolver::build(const Pattern& pattern, std::span<const int> cells, const FactorOptions& options,
                          Team& team) {
    team_ = &team;
    options_ = options;
    matrix_.build(numbering_.first_column);
    if (!microcontroller) list_reached(pattern, cells);
}

void SkylineSolver::list_reached(const Pattern& pattern, std::span<const int> cells) {
    constexpr int unreached = -2;
    fill(first_reached_, -1);
    fill(next_reached_, unreached);
    const auto reach = [&](int index, int panel) {
        if (next_reached_[panel] == unreached) next_reached_[panel] = std::exchange(first_reached_[index], panel);
    };
    for (int i = 0; i < length(cells); ++i)
        numbering_.for_each_row(pattern, cells[i], [&](int row) { reach(i, row / panel_rows); });
    // The rest have only the links' rows.
    for (int panel = 0; panel < matrix_.panel_count(); ++panel) reach(length(cells) - 1, panel);
}

template <class Visit>
void SkylineSolver::for_each_reached(int begin, int end, const Visit& visit) const {
    for (int i = begin; i < end && !microcontroller; ++i) {
        for (int panel = first_reached_[i]; panel >= 0; panel = next_reached_[panel]) visit(matrix_.entries(panel));
    }
}

void SkylineSolver::begin_matrix() {
    if (microcontroller) return matrix_.clear();
    ++matrices_;
    expects_ = false;
    next_place_ = places_.data();
}

/// Clearing rows just ahead of their assembly keeps them in the cache for it.
void SkylineSolver::prepare(int begin, int end) {
    for_each_reached(begin, end, [](std::span<Real> entries) { fill(entries, Real{}); });
}

void SkylineSolver::announce(int begin, int end, Lookahead& ahead) const {
    for_each_reached(begin, end, [&](std::span<Real> entries) { ahead.add(std::as_bytes(entries)); });
}

template <class Visit>
void SkylineSolver::for_each_place(const CellMatrix& matrix, const Visit& visit) const {
    constexpr int most = Pattern::max_cell_blocks / 2 * (3 + Pattern::max_block_dofs);
    int equations[most];
    std::size_t rows[most];
    for (int a = 0; a < length(matrix.dofs); ++a) {
        const int own = equations[a] = numbering_.equation[matrix.dofs[a]];
        rows[a] = own < 0 ? 0 : matrix_.row_place(own);
        const double* entries = matrix.row(a);
        for (int b = 0; b <= a; ++b) {
            // A pair of dofs falls into the row of the later equation.
            const int column = std::min(own, equations[b]);
            const std::size_t place = rows[column == own ? b : a] + std::size_t{panel_rows} * column;
            visit(entries[b * matrix.column_step],
                  column < 0 ? static_cast<std::size_t>(matrix_.spare_place()) : place);
        }
    }
}

void SkylineSolver::add(const CellMatrix& matrix) {
    double* values = matrix_.values();
    if (!may_keep_places || places_.empty()) {
        return for_each_place(matrix, [&](double entry, std::size_t place) { values[place] += entry; });
    }
    std::uint32_t* place = next_place_;
    if (matrices_ == 1) {
        for_each_place(matrix, [&](double entry, std::size_t at) {
            values[at] += entry;
            *place++ = static_cast<std::uint32_t>(at);
        });
    } else {
        for (int a = 0; a < length(matrix.dofs); ++a) {
            const double* entry = matrix.row(a);
#pragma GCC unroll 2
            for (int b = 0; b <= a; ++b, entry += matrix.column_step) values[*place++] += *entry;
        }
    }
    next_place_ = place;
}

void SkylineSolver::add_entry(int row_dof, int column_dof, double value) {
    if (!with_extras) return;
    const int row = numbering_.equation[row_dof];
    const int column = numbering_.equation[column_dof];
    if (column >= 0 && row >= column)
        matrix_.values()[matrix_.row_place(row) + std::size_t{panel_rows} * column] += value;
}

void SkylineSolver::reduce(std::span<const double> dofs) const {
    for_each_equation([&](int dof, int row) { reduced_[row] = dofs[dof]; });
}

void SkylineSolver::expect(std::span<const double> dofs) {
    if (microcontroller) return;
    // With the rows that fill the last panel.
    std::fill_n(reduced_.data() + reduced_.size(), panel_rows * matrix_.panel_count() - length(reduced_), 0.0);
    reduce(dofs);
    expects_ = true;
}

int SkylineSolver::factorise() {
    const int row = matrix_.factorise(options_, *team_, !microcontroller && expects_ ? reduced_.data() : nullptr);
    if (row >= 0) expects_ = false;
    const std::span<const Index> equation = numbering_.equation;
    return row < 0 ? -1 : static_cast<int>(std::find(equation.begin(), equation.end(), row) - equation.begin());
}

double SkylineSolver::solve(std::span<double> dofs) const {
    if (microcontroller || !std::exchange(expects_, false)) {
        reduce(dofs);
        matrix_.forward(reduced_, *team_);
    }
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
    if (!with_modes) return;
    reduce(dofs);
    if (half == Half::forward) matrix_.forward(reduced_, *team_);
    for (int row = 0; row < length(reduced_); ++row) reduced_[row] *= std::sqrt(matrix_.inverse_pivot(row));
    if (half == Half::backward) matrix_.backward(reduced_, *team_);
    for_each_equation([&](int dof, int row) { dofs[dof] = reduced_[row]; });
}

}  // namespace hhj::detail::HHJ_WIDE
