#include "linear/panel_matrix.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

int panel_start(std::span<const int> first_column, int panel) {
    const int begin = panel * panel_rows;
    const int end = std::min(begin + panel_rows, length(first_column));
    return *std::min_element(first_column.begin() + begin, first_column.begin() + end) / panel_rows * panel_rows;
}

}  // namespace

void PanelMatrix::carve(Arena& arena, std::span<const int> first_column, std::span<int> spare) {
    size_ = length(first_column);
    vectors_ = 0;
    for (int p = 0; p < panel_count(); ++p) {
        vectors_ += std::uint64_t{panel_vectors} * ((p + 1) * panel_rows - panel_start(first_column, p));
    }
    first_ = arena.take<int>(microcontroller ? 0 : panel_count());
    reach_ = arena.take<int>(block_count());
    origin_ = microcontroller && !spare.empty() ? std::span(reinterpret_cast<Origin*>(spare.data()), spare.size())
                                                : arena.take<Origin>(panel_count());
    inverse_pivots_ = arena.take<double>(microcontroller ? 0 : std::uint64_t{panel_rows} * panel_count());
    values_ = arena.take<Real>(vectors_ + 1);
}

void PanelMatrix::build(std::span<const int> first_column) {
    fill(reach_, 0);
    values_.back() = Real{};
    std::size_t offset = 0;
    for (int p = 0; p < panel_count(); ++p) {
        const int start = panel_start(first_column, p);
        if (!microcontroller) first_[p] = start;
        reach_[start / (panel_rows * block_panels)] = p;
        origin_[p] = static_cast<Origin>(offset - std::size_t{panel_vectors} * start);
        offset += std::size_t{panel_vectors} * ((p + 1) * panel_rows - start);
    }
    for (int b = 1; b < block_count(); ++b) reach_[b] = std::max(reach_[b], reach_[b - 1]);
}

void PanelMatrix::clear(int begin, int end) {
    for (int p = (begin + panel_rows - 1) / panel_rows; p * panel_rows < end; ++p) {
        std::fill(panel(p) + std::size_t{panel_vectors} * first(p),
                  panel(p) + std::size_t{panel_vectors} * panel_rows * (p + 1), Real{});
    }
}

Inertia PanelMatrix::inertia() const {
    Inertia count;
    for (int i = 0; i < size_; ++i) {
        const double d = inverse_pivot(i);
        count.positive += d > 0 ? 1 : 0;
        count.negative += d < 0 ? 1 : 0;
    }
    count.zero = size_ - count.positive - count.negative;
    return count;
}

}  // namespace hhj::detail::HHJ_WIDE
