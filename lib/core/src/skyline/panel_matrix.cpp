#include "skyline/panel_matrix.hpp"

namespace hhj::detail {
namespace {

/// A solve reads the whole factor twice and does little with it, so it runs at the speed of memory.
constexpr std::ptrdiff_t ahead = 4096;

int panel_start(std::span<const int> first_column, int panel) {
    const int begin = panel * panel_rows;
    const int end = std::min(begin + panel_rows, length(first_column));
    return *std::min_element(first_column.begin() + begin, first_column.begin() + end) / panel_rows * panel_rows;
}

}  // namespace

void PanelMatrix::carve(Arena& arena, std::span<const int> first_column) {
    size_ = length(first_column);
    vectors_ = 0;
    for (int p = 0; p < panel_count(); ++p) {
        vectors_ += std::uint64_t{panel_vectors} * ((p + 1) * panel_rows - panel_start(first_column, p));
    }
    first_ = arena.take<int>(panel_count());
    origin_ = arena.take<std::size_t>(panel_count());
    inverse_pivots_ = arena.take<double>(std::uint64_t{panel_rows} * panel_count());
    values_ = arena.take<Real>(vectors_);
}

void PanelMatrix::build(std::span<const int> first_column) {
    std::size_t offset = 0;
    for (int p = 0; p < panel_count(); ++p) {
        first_[p] = panel_start(first_column, p);
        origin_[p] = offset - std::size_t{panel_vectors} * first_[p];
        offset += std::size_t{panel_vectors} * ((p + 1) * panel_rows - first_[p]);
    }
}

void PanelMatrix::clear(int begin, int end) {
    for (int p = (begin + panel_rows - 1) / panel_rows; p * panel_rows < end; ++p) {
        std::fill(panel(p) + std::size_t{panel_vectors} * first_[p],
                  panel(p) + std::size_t{panel_vectors} * panel_rows * (p + 1), Real{});
    }
}

Inertia PanelMatrix::inertia() const {
    Inertia count;
    for (const double d : inverse_pivots_.first(size_))
        ++(d > 0 ? count.positive : d < 0 ? count.negative : count.zero);
    return count;
}

void PanelMatrix::solve(std::span<double> b) const {
    forward(b);
    for (int i = 0; i < size_; ++i) b[i] *= inverse_pivots_[i];
    backward(b);
}

// Both ways, each entry takes its terms one by one in the order of the rows, so the panel size leaves no trace.
void PanelMatrix::forward(std::span<double> b) const {
    for (int p = 0; p < panel_count(); ++p) {
        const int begin = p * panel_rows;
        const int rows = std::min(panel_rows, size_ - begin);
        Real sum[panel_vectors] = {};
        auto* y = reinterpret_cast<double*>(sum);
        std::copy_n(&b[begin], rows, y);
        const Real* column = panel(p) + std::size_t{panel_vectors} * first_[p];
        for (int k = first_[p]; k < begin; ++k, column += panel_vectors) {
            prefetch<Cache::second>(column, ahead);
            for (int v = 0; v < panel_vectors; ++v) sum[v] -= column[v] * b[k];
        }
        const auto* triangle = reinterpret_cast<const double*>(column);
        for (int k = 0; k < rows; ++k) {
            b[begin + k] = y[k];
            for (int i = k + 1; i < panel_rows; ++i) y[i] -= triangle[k * panel_rows + i] * y[k];
        }
    }
}

void PanelMatrix::backward(std::span<double> b) const {
    for (int p = panel_count() - 1; p >= 0; --p) {
        const int begin = p * panel_rows;
        const int rows = std::min(panel_rows, size_ - begin);
        const double* __restrict l = row(begin);
        double x[panel_rows] = {};
        for (int k = rows - 1; k >= 0; --k) {
            x[k] = b[begin + k];
            for (int i = rows - 1; i > k; --i) x[k] -= l[std::size_t{panel_rows} * (begin + k) + i] * x[i];
            b[begin + k] = x[k];
        }
        double* __restrict out = b.data();
        for (std::ptrdiff_t start = begin - panel_rows; start >= first_[p]; start -= panel_rows) {
#pragma GCC unroll 8
            for (std::ptrdiff_t k = start; k < start + panel_rows; ++k) {
                prefetch<Cache::second>(l + panel_rows * k, -ahead);
                double sum = out[k];
#pragma GCC unroll 8
                for (int i = panel_rows - 1; i >= 0; --i) sum -= l[panel_rows * k + i] * x[i];
                out[k] = sum;
            }
        }
    }
}

}  // namespace hhj::detail
