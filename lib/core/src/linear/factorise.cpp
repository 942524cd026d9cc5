// L D Lᵀ by rows. With G = L D:
//
//   g_ij = a_ij - Σ_{k<j} g_ik l_jk,     l_ij = g_ij / d_j,     d_i = g_ii
//
// A block of panels is swept from left to right, holding G in place, and turned into L as it reaches the diagonal.
// Every entry takes its terms in ascending k, so neither tile size nor thread count changes a bit of the result.
#include <limits>

#include "linear/panel_matrix.hpp"
#include "support/team.hpp"

namespace hhj::detail {
namespace {

/// Panels that are updated together: as many as leave their sums in registers.
constexpr int tile_panels = std::min(3, (vector_registers - 4) / (panel_rows * panel_vectors));

using Square = Real[panel_rows][panel_vectors];

[[gnu::always_inline]] inline void copy_square(Real* to, const Real* from) {
#pragma GCC unroll 8
    for (int i = 0; i < panel_rows * panel_vectors; ++i) to[i] = from[i];
}

/// sum -= g ⊗ l, for a column g of one panel and a column l of another.
[[gnu::always_inline]] inline void subtract_product(Square& sum, const Real* g, const double* l, int first = 0) {
#pragma GCC unroll 8
    for (int j = first; j < panel_rows; ++j) {
#pragma GCC unroll 2
        for (int v = 0; v < panel_vectors; ++v) sum[j][v] -= g[v] * l[j];
    }
}

/// Forms G in the columns of the finished panel `pivot`, for `Count` later panels.
template <int Count>
void update_tile(const PanelMatrix& matrix, const int* panels, int pivot) {
    const std::ptrdiff_t end = std::ptrdiff_t{panel_rows} * pivot;
    const double* l = matrix.row(pivot * panel_rows);
    Real* g[Count];
    Square sum[Count];
    std::ptrdiff_t common = matrix.first(pivot);
#pragma GCC unroll 3
    for (int p = 0; p < Count; ++p) {
        g[p] = matrix.panel(panels[p]);
        common = std::max<std::ptrdiff_t>(common, matrix.first(panels[p]));
        copy_square(sum[p][0], g[p] + end * panel_vectors);
    }
    // Each panel on its own, up to the column where all of them have begun.
#pragma GCC unroll 3
    for (int p = 0; p < Count; ++p) {
        for (std::ptrdiff_t k = std::max(matrix.first(panels[p]), matrix.first(pivot)); k < common; ++k) {
            subtract_product(sum[p], g[p] + k * panel_vectors, l + k * panel_rows);
        }
    }
    // G comes from the second-level cache, and the next pivot's panel from further away.
    const std::ptrdiff_t next_panel = (matrix.panel(pivot + 1) - matrix.panel(pivot)) * std::ptrdiff_t{sizeof(Real)};
    for (std::ptrdiff_t k = common; k < end; ++k) {
        prefetch<Cache::second>(l + k * panel_rows, next_panel + 512);
        prefetch<Cache::first>(l + k * panel_rows, 256);
#pragma GCC unroll 3
        for (int p = 0; p < Count; ++p) prefetch<Cache::first>(g[p] + k * panel_vectors, 256);
#pragma GCC unroll 8
        for (int j = 0; j < panel_rows; ++j) {
            const Real factor = broadcast(l[k * panel_rows + j]);
#pragma GCC unroll 3
            for (int p = 0; p < Count; ++p) {
#pragma GCC unroll 2
                for (int v = 0; v < panel_vectors; ++v) sum[p][j][v] -= g[p][k * panel_vectors + v] * factor;
            }
        }
    }
#pragma GCC unroll 8
    for (int k = 0; k + 1 < panel_rows; ++k) {
#pragma GCC unroll 3
        for (int p = 0; p < Count; ++p) subtract_product(sum[p], sum[p][k], l + (end + k) * panel_rows, k + 1);
    }
#pragma GCC unroll 3
    for (int p = 0; p < Count; ++p) copy_square(g[p] + end * panel_vectors, sum[p][0]);
}

/// The same for all panels from `begin` up to `end` that reach back to `pivot`.
void update_panels(const PanelMatrix& matrix, int begin, int end, int pivot) {
    int panels[3] = {};
    int count = 0;
    for (int p = begin; p < end; ++p) {
        if (matrix.first(p) > pivot * panel_rows) continue;
        panels[count++] = p;
        if (count == tile_panels) {
            update_tile<tile_panels>(matrix, panels, pivot);
            count = 0;
        }
    }
    if (count == 2) update_tile<2>(matrix, panels, pivot);
    if (count == 1) update_tile<1>(matrix, panels, pivot);
}

/// 0 for a pivot that vanishes, and NaN for one that is not finite.
double inverse_of_pivot(double pivot, double diagonal, double tolerance) {
    if (!(std::abs(pivot) <= std::numeric_limits<double>::max())) return std::numeric_limits<double>::quiet_NaN();
    return std::abs(pivot) > std::max(tolerance * std::abs(diagonal), std::numeric_limits<double>::min()) ? 1 / pivot
                                                                                                          : 0;
}

/// Turns a panel's G into L, and factorises its square on the diagonal.
void finish_panel(const PanelMatrix& matrix, int panel, double* inverse_pivots, double tolerance) {
    const std::ptrdiff_t end = std::ptrdiff_t{panel_rows} * panel;
    Real* columns = matrix.panel(panel);
    const double* l = matrix.row(panel * panel_rows);
    double diagonal[panel_rows];
    for (int i = 0; i < panel_rows; ++i) diagonal[i] = l[(end + i) * panel_rows + i];
    Square sum;
    copy_square(sum[0], columns + end * panel_vectors);

    // Scaling runs a few columns ahead, so that its stores have landed before single entries are read back.
    for (std::ptrdiff_t start = matrix.first(panel); start < end; start += panel_rows) {
        Square g;
        copy_square(g[0], columns + start * panel_vectors);
#pragma GCC unroll 8
        for (int k = 0; k < panel_rows; ++k) {
            for (int v = 0; v < panel_vectors; ++v) {
                columns[(start + k) * panel_vectors + v] = g[k][v] * inverse_pivots[start + k];
            }
        }
        asm volatile("" ::: "memory");  // or the compiler would take the entries from registers, by slow shuffles
#pragma GCC unroll 8
        for (int k = 0; k < panel_rows; ++k) subtract_product(sum, g[k], l + (start + k) * panel_rows);
    }
#pragma GCC unroll 8
    for (int k = 0; k < panel_rows; ++k) {
        const double inverse = inverse_of_pivot(lane(sum[k][k / lanes], k % lanes), diagonal[k], tolerance);
        inverse_pivots[end + k] = inverse;
        for (int v = 0; v < panel_vectors; ++v) columns[(end + k) * panel_vectors + v] = sum[k][v] * inverse;
        subtract_product(sum, sum[k], l + (end + k) * panel_rows, k + 1);
    }
}

}  // namespace

int PanelMatrix::factorise(const FactorOptions& options) {
    if (size_ == 0) return -1;
    // A taller block reads the finished rows less often. But its last columns wait for the block before it, so with
    // threads it stays small beside the profile's height.
    const auto height = static_cast<int>(vectors_ / panel_vectors / panel_count());
    const int tiles = options.threads == 1 ? 4 : std::clamp(height / (3 * tile_panels * panel_rows), 1, 4);
    const int block = tiles * tile_panels;

    Counter finished;
    for_each_item(options.threads, (panel_count() + block - 1) / block, [&](int item, int /*member*/) {
        const int begin = item * block;
        const int end = std::min(begin + block, panel_count());
        int ready = 0;
        for (int pivot = *std::min_element(&first_[begin], &first_[end - 1] + 1) / panel_rows; pivot < begin; ++pivot) {
            if (pivot >= ready) ready = finished.wait_for(pivot + 1);
            update_panels(*this, begin, end, pivot);
        }
        finished.wait_for(begin);
        for (int pivot = begin; pivot < end; ++pivot) {
            finish_panel(*this, pivot, inverse_pivots_.data(), options.pivot_tolerance);
            finished.publish(pivot + 1);
            update_panels(*this, pivot + 1, end, pivot);
        }
    });

    for (int i = 0; i < size_; ++i) {
        const double inverse = inverse_pivots_[i];
        if (std::isnan(inverse) || (inverse == 0 && !options.hold_vanishing_pivots)) return i;
    }
    return -1;
}

}  // namespace hhj::detail
