// Forward and back substitution. They read the whole factor and do little with it, so they run at the speed of
// memory. Each entry takes its terms one by one in the order of the rows, whatever the panel size or thread count.
#include <cstring>

#include "linear/panel_matrix.hpp"
#include "support/team.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// b[rows of the panels] -= L[panels, from:to] b[from:to], for `Count` panels that all have those columns.
template <int Count>
void subtract_columns(const PanelMatrix& matrix, int panel, int from, int to, std::span<double> b) {
    if (from >= to) return;
    const int begin = panel * panel_rows;
    const int rows = std::min(Count * panel_rows, matrix.size() - begin);
    Real sum[Count][panel_vectors] = {};
    if (rows == Count * panel_rows) {
        std::memcpy(sum, &b[begin], sizeof(sum));
    } else {
        std::copy_n(&b[begin], rows, &lane(sum[0][0], 0));
    }
    for (std::ptrdiff_t start = from; start < to; start += panel_rows) {
#pragma GCC unroll 2
        for (int p = 0; p < Count; ++p) {
            const Real* columns = matrix.panel(panel + p) + start * panel_vectors;
#pragma GCC unroll 8
            for (int k = 0; k < panel_rows; ++k) {
                if (k * panel_rows % 8 == 0) prefetch<Cache::second>(columns + k * panel_vectors, 4096);
                for (int v = 0; v < panel_vectors; ++v) sum[p][v] -= columns[k * panel_vectors + v] * b[start + k];
            }
        }
    }
    if (rows == Count * panel_rows) {
        std::memcpy(&b[begin], sum, sizeof(sum));
    } else {
        std::copy_n(&lane(sum[0][0], 0), rows, &b[begin]);
    }
}

/// The same for the panels from `begin` up to `end`. A sum waits for each of its terms, so they go in pairs. Calls
/// `done(panel)` for each, and takes columns up to the diagonal if `to` lies beyond it.
template <class Done>
void subtract_columns(const PanelMatrix& matrix, int begin, int end, int from, int to, std::span<double> b,
                      const Done& done) {
    const auto start = [&](int panel) { return std::max(from, matrix.first(panel)); };
    const auto stop = [&](int panel) { return std::min(to, panel * panel_rows); };
    for (int p = begin; p < end; ++p) {
        int reached = start(p);
        if (lanes > 1 && p + 1 < end) {
            const int common = std::min(std::max(start(p), start(p + 1)), stop(p));
            subtract_columns<1>(matrix, p, start(p), common, b);
            subtract_columns<1>(matrix, p + 1, start(p + 1), common, b);
            subtract_columns<2>(matrix, p, common, stop(p), b);
            done(p);
            reached = std::max(stop(p), start(p + 1));
            ++p;
        }
        subtract_columns<1>(matrix, p, reached, stop(p), b);
        done(p);
    }
}

/// Of a square of a panel. Parting the even entries from the odd ones, once for each halving of its side, does that.
[[gnu::always_inline]] inline void transpose(const Real* square, Real* result) {
    constexpr int count = panel_rows * panel_vectors;
    Real from[count];
#pragma GCC unroll 8
    for (int i = 0; i < count; ++i) result[i] = from[i] = square[i];
#pragma GCC unroll 3
    for (int side = panel_rows; side > 1; side /= 2) {
#pragma GCC unroll 4
        for (int i = 0; i < count / 2; ++i) {
            result[i] = every_other<0>(from[2 * i], from[2 * i + 1]);
            result[count / 2 + i] = every_other<1>(from[2 * i], from[2 * i + 1]);
        }
#pragma GCC unroll 8
        for (int i = 0; i < count; ++i) from[i] = result[i];
    }
}

/// b[from:to] -= L[panel, from:to]ᵀ b[rows of the panel]
void subtract_rows(const PanelMatrix& matrix, int panel, int from, int to, std::span<double> b) {
    from = std::max(from, matrix.first(panel));
    if (from >= to) return;
    const int begin = panel * panel_rows;
    double x[panel_rows] = {};
    std::copy_n(&b[begin], std::min(panel_rows, matrix.size() - begin), x);
    const double* __restrict l = matrix.row(begin);
    double* __restrict out = b.data();
    const std::ptrdiff_t next_panel = (matrix.panel(panel - 1) - matrix.panel(panel)) * std::ptrdiff_t{sizeof(Real)};
    for (std::ptrdiff_t start = from; start < to; start += panel_rows) {
        for (int line = 0; line < panel_rows * panel_rows; line += 8)
            prefetch<Cache::second>(l + panel_rows * start + line, next_panel);
        Real rows[panel_rows][panel_vectors];
        transpose(reinterpret_cast<const Real*>(l + panel_rows * start), rows[0]);
        Real sum[panel_vectors];
        std::memcpy(sum, out + start, sizeof(sum));
#pragma GCC unroll 8
        for (int i = panel_rows - 1; i >= 0; --i) {
            for (int v = 0; v < panel_vectors; ++v) sum[v] -= rows[i][v] * x[i];
        }
        std::memcpy(out + start, sum, sizeof(sum));
    }
}

/// Below this size, starting a thread takes longer than the substitution.
bool is_worth_sharing(const PanelMatrix& matrix) { return matrix.bytes() > (1 << 22); }

}  // namespace

void PanelMatrix::forward(std::span<double> b, Team& team) const {
    const auto finish = [&](int panel) { forward_in_square(panel, b.data()); };
    if (microcontroller) return subtract_columns(*this, 0, panel_count(), 0, size_, b, finish);
    Counter finished;
    Team alone;
    for_each_item(is_worth_sharing(*this) ? team : alone, block_count(), [&](int block, int /*desk*/) {
        const int begin = block * block_panels;
        const int end = std::min(begin + block_panels, panel_count());
        // First the columns that are ready, while another thread finishes the block before.
        const int ready = finished.wait_for(block - 1) * block_panels * panel_rows;
        const int early = ready < begin * panel_rows ? ready : 0;
        if (early > 0) subtract_columns(*this, begin, end, 0, early, b, [](int /*panel*/) {});
        finished.wait_for(block);
        subtract_columns(*this, begin, end, early, size_, b, finish);
        finished.publish(block + 1);
    });
}

void PanelMatrix::backward(std::span<double> b, Team& team) const {
    if (microcontroller) {
        for (int row = size_ - 1; row >= 0; --row) subtract_rows(*this, row, 0, row, b);
        return;
    }
    Counter finished;  // panels, from the last
    // One thread does best to read each panel in one piece.
    const int blocks = team.size() > 1 && is_worth_sharing(*this) ? block_count() : 1;
    for_each_item(team, blocks, [&](int item, int /*desk*/) {
        const int block = blocks - 1 - item;
        const int begin = block * block_panels;
        const bool is_last = block == blocks - 1;
        const int end = is_last ? panel_count() : begin + block_panels;
        for (int p = is_last ? end - 1 : reach_[block], done = 0; p >= end; --p) {
            if (const int needed = panel_count() - p; done < needed) done = finished.wait_for(needed);
            subtract_rows(*this, p, begin * panel_rows, end * panel_rows, b);
        }
        finished.wait_for(panel_count() - end);
        for (int p = end - 1; p >= begin; --p) {
            const int top = p * panel_rows;
            for (int i = std::min(top + panel_rows, size_) - 1; i > top; --i) {
                const double* l = row(i);
                for (int k = top; k < i; ++k) b[k] -= l[std::size_t{panel_rows} * k] * b[i];
            }
            if (top % 16 == 0) finished.publish(panel_count() - p);
            subtract_rows(*this, p, begin * panel_rows, top, b);
        }
    });
}

void PanelMatrix::solve(std::span<double> b, Team& team) const {
    forward(b, team);
    for (int i = 0; i < size_; ++i) b[i] *= inverse_pivot(i);
    backward(b, team);
}

}  // namespace hhj::detail::HHJ_WIDE
