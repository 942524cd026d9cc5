#include "linear/panel_matrix.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

int panel_start(Profile first_column, int panel) {
    const int begin = panel * panel_rows;
    int least = begin;
    for (int row = begin; row < std::min(begin + panel_rows, first_column.rows()); ++row)
        least = std::min(least, first_column[row]);
    return least / panel_rows * panel_rows;
}

}  // namespace

void PanelMatrix::carve(Arena& arena, Profile first_column) {
    carve_all_but_origins(arena, first_column);
    origin_ = arena.take<Origin>(panel_count());
}

void PanelMatrix::carve_consuming(Arena& arena, std::span<Index> first_column) {
    if (!microcontroller) return carve(arena, first_column);
    carve_all_but_origins(arena, first_column);
    origin_ = {reinterpret_cast<Origin*>(first_column.data()), first_column.size()};
}

void PanelMatrix::carve_all_but_origins(Arena& arena, Profile first_column) {
    size_ = first_column.rows();
    vectors_ = 0;
    for (int p = 0; p < panel_count(); ++p) {
        vectors_ += std::uint64_t{panel_vectors} * ((p + 1) * panel_rows - panel_start(first_column, p));
    }
    first_ = arena.take<int>(microcontroller ? 0 : panel_count());
    reach_ = arena.take<int>(microcontroller ? 0 : block_count());
    inverse_pivots_ = arena.take<double>(microcontroller ? 0 : std::uint64_t{panel_rows} * panel_count());
    values_ = arena.take<Real>(vectors_ + 1);
}

void PanelMatrix::build(Profile first_column) {
    if (!microcontroller) fill(reach_, 0);
    values_.back() = Real{};
    std::size_t offset = 0;
    for (int p = 0; p < panel_count(); ++p) {
        const int start = panel_start(first_column, p);
        if (!microcontroller) {
            first_[p] = start;
            reach_[start / (panel_rows * block_panels)] = p;
        }
        origin_[p] = static_cast<Origin>(offset - std::size_t{panel_vectors} * start);
        offset += std::size_t{panel_vectors} * ((p + 1) * panel_rows - start);
    }
    for (int b = 1; b < block_count() && !microcontroller; ++b) reach_[b] = std::max(reach_[b], reach_[b - 1]);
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
