// L D Lᵀ by rows. With G = L D:
//
//   g_ij = a_ij - Σ_{k<j} g_ik l_jk,     l_ij = g_ij / d_j,     d_i = g_ii
//
// A block of panels is swept from left to right, holding G in place, and turned into L as it reaches the diagonal.
// Every entry takes its terms in ascending k, so neither tile size nor thread count changes a bit of the result.
#include <cstring>
#include <limits>
#include <utility>

#include "linear/panel_matrix.hpp"
#include "support/team.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// Panels that are updated together: as many as leave their sums in registers.
constexpr int tile_panels = microcontroller ? 1 : std::min(3, (vector_registers - 4) / (panel_rows * panel_vectors));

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

/// Panels that are swept together, in the order of their first columns, so that those of a tile start alike.
struct PanelBlock {
    static constexpr int most_tiles = lanes > 1 ? 8 : 2;
    int count = 0;
    Real* g[most_tiles * tile_panels] = {};
    int first[most_tiles * tile_panels] = {};

    void insert(const PanelMatrix& matrix, int panel) {
        int at = count++;
        for (; at > 0 && first[at - 1] > matrix.first(panel); --at) {
            g[at] = g[at - 1];
            first[at] = first[at - 1];
        }
        g[at] = matrix.panel(panel);
        first[at] = matrix.first(panel);
    }

    void remove(const PanelMatrix& matrix, int panel) {
        int at = 0;
        while (g[at] != matrix.panel(panel) || first[at] != matrix.first(panel)) ++at;
        for (--count; at < count; ++at) {
            g[at] = g[at + 1];
            first[at] = first[at + 1];
        }
    }
};

/// sum -= Σ g_k ⊗ l_k over the columns from `k` up to `end`, for the first `Count` panels of a tile.
template <int Count>
[[gnu::always_inline]] inline void subtract_products(Square* sum, Real* const* g, const double* l, std::ptrdiff_t k,
                                                     std::ptrdiff_t end, std::ptrdiff_t ahead) {
    // Unrolling would take more registers than there are.
#pragma GCC unroll 1
    for (k *= panel_rows, end *= panel_rows; k < end; k += panel_rows) {
        prefetch<Cache::second>(l + k, ahead);
#pragma GCC unroll 8
        for (int j = 0; j < panel_rows; ++j) {
            const Real factor = broadcast(l[k + j]);
#pragma GCC unroll 3
            for (int p = 0; p < Count; ++p) {
                const auto* column = reinterpret_cast<const Real*>(reinterpret_cast<const double*>(g[p]) + k);
#pragma GCC unroll 2
                for (int v = 0; v < panel_vectors; ++v) sum[p][j][v] -= column[v] * factor;
            }
        }
    }
}

/// Columns, of which `to` may lie beyond the pivot's own.
struct Stretch {
    int from = 0;
    int to = std::numeric_limits<int>::max();
};

/// Subtracts a stretch of columns from the entries of `Count` later panels in the columns of the finished panel
/// `pivot`. After the last stretch those entries are G.
template <int Count>
[[gnu::always_inline]] inline void update_tile(const PanelMatrix& matrix, Real* const* g, const int* first, int pivot,
                                               Stretch stretch) {
    const int end = panel_rows * pivot;
    const int from = std::max(stretch.from, matrix.first(pivot));
    const int to = std::min(stretch.to, end);
    const double* l = reinterpret_cast<const double*>(matrix.panel(pivot));
    const std::ptrdiff_t next_pivot = (matrix.panel(pivot + 1) - matrix.panel(pivot)) * std::ptrdiff_t{sizeof(Real)};
    Square sum[Count];
#pragma GCC unroll 3
    for (int p = 0; p < Count; ++p) {
        copy_square(sum[p][0], g[p] + end * panel_vectors);
    }
    // Each panel joins in at its first column.
    const auto start = [&](int p) { return std::min(std::max(first[p], from), to); };
    if constexpr (Count > 1) subtract_products<1>(sum, g, l, start(0), start(1), next_pivot);
    if constexpr (Count > 2) subtract_products<2>(sum, g, l, start(1), start(2), next_pivot);
    subtract_products<Count>(sum, g, l, start(Count - 1), to, next_pivot);
    if (stretch.to > end) {
#pragma GCC unroll 8
        for (int k = 0; k + 1 < panel_rows; ++k) {
#pragma GCC unroll 3
            for (int p = 0; p < Count; ++p) subtract_product(sum[p], sum[p][k], l + (end + k) * panel_rows, k + 1);
        }
    }
#pragma GCC unroll 3
    for (int p = 0; p < Count; ++p) copy_square(g[p] + end * panel_vectors, sum[p][0]);
}

template <int Count>
void update_tile(const PanelMatrix& matrix, Real* const* panels, const int* first, int begin, int end,
                 Stretch stretch) {
    Real* g[Count];
    std::copy_n(panels, Count, g);
    for (int pivot = begin; pivot < end; ++pivot) {
        if (matrix.first(pivot) < stretch.to) update_tile<Count>(matrix, g, first, pivot, stretch);
    }
}

/// The same for all of a block and for the pivots from `begin` up to `end`. A tile takes all pivots before the next
/// tile starts, and so stays in the first-level cache.
void update_block(const PanelMatrix& matrix, const PanelBlock& block, int begin, int end, Stretch stretch) {
    for (int tile = 0; tile < block.count && block.first[tile] < stretch.to; tile += tile_panels) {
        Real* const* g = block.g + tile;
        const int* first = block.first + tile;
        const int count = std::min(tile_panels, block.count - tile);
        // The pivot at which each panel joins in.
        const auto joins = [&](int p) { return p < count ? std::clamp(first[p] / panel_rows, begin, end) : end; };
        if (joins(0) < joins(1)) update_tile<1>(matrix, g, first, joins(0), joins(1), stretch);
        if constexpr (tile_panels > 1) {
            if (joins(1) < joins(2)) update_tile<2>(matrix, g, first, joins(1), joins(2), stretch);
            if (joins(2) < end) update_tile<tile_panels>(matrix, g, first, joins(2), end, stretch);
        }
    }
}

/// Wide profiles go in stretches, of which a tile's share fills half of the first-level cache.
void update_in_stretches(const PanelMatrix& matrix, const PanelBlock& block, int begin, int end) {
    constexpr int stretch_columns = 2304 / (tile_panels * panel_rows) / panel_rows * panel_rows;
    int lowest = matrix.first(begin);
    for (int pivot = begin + 1; pivot < end; ++pivot) lowest = std::min(lowest, matrix.first(pivot));
    int from = std::max(lowest, block.first[0]);
    for (; from + stretch_columns * 5 / 4 < begin * panel_rows; from += stretch_columns) {
        update_block(matrix, block, begin, end, {from, from + stretch_columns});
    }
    update_block(matrix, block, begin, end, {.from = from});
}

/// 0 for a pivot that vanishes, and NaN for one that is not finite.
double inverse_of_pivot(double pivot, double diagonal, double tolerance) {
    if (!(std::abs(pivot) <= std::numeric_limits<double>::max())) return std::numeric_limits<double>::quiet_NaN();
    return std::abs(pivot) > std::max(tolerance * std::abs(diagonal), std::numeric_limits<double>::min()) ? 1 / pivot
                                                                                                          : 0;
}

/// Turns a panel's G into L, and factorises its square on the diagonal. Unless `b` is null, its rows of L⁻¹ b follow.
void finish_panel(const PanelMatrix& matrix, int panel, double tolerance, double* b) {
    const std::ptrdiff_t end = std::ptrdiff_t{panel_rows} * panel;
    Real* columns = matrix.panel(panel);
    const double* l = matrix.row(panel * panel_rows);
    double diagonal[panel_rows];
    for (int i = 0; i < panel_rows; ++i) diagonal[i] = l[(end + i) * panel_rows + i];
    Square sum;
    copy_square(sum[0], columns + end * panel_vectors);
    const bool substitutes = !microcontroller && b != nullptr;
    Real rest[panel_vectors] = {};
    if (substitutes) std::memcpy(rest, b + end, sizeof(rest));

    // Scaling runs a few columns ahead, so that its stores have landed before single entries are read back.
    for (std::ptrdiff_t start = matrix.first(panel); start < end; start += panel_rows) {
        Square g;
        copy_square(g[0], columns + start * panel_vectors);
#pragma GCC unroll 8
        for (int k = 0; k < panel_rows; ++k) {
            for (int v = 0; v < panel_vectors; ++v) {
                const Real scaled = g[k][v] * matrix.inverse_pivot(start + k);
                columns[(start + k) * panel_vectors + v] = scaled;
                if (substitutes) rest[v] -= scaled * b[start + k];
            }
        }
        asm volatile("" ::: "memory");  // or the compiler would take the entries from registers, by slow shuffles
#pragma GCC unroll 8
        for (int k = 0; k < panel_rows; ++k) subtract_product(sum, g[k], l + (start + k) * panel_rows);
    }
#pragma GCC unroll 8
    for (int k = 0; k < panel_rows; ++k) {
        const double inverse = inverse_of_pivot(lane(sum[k][k / lanes], k % lanes), diagonal[k], tolerance);
        for (int v = 0; v < panel_vectors; ++v) columns[(end + k) * panel_vectors + v] = sum[k][v] * inverse;
        matrix.inverse_pivot(end + k) = inverse;
        subtract_product(sum, sum[k], l + (end + k) * panel_rows, k + 1);
    }
    if (!substitutes) return;
    std::memcpy(b + end, rest, sizeof(rest));
    matrix.forward_in_square(panel, b);
}

/// A block on its way from its first column to the diagonal.
struct Sweep {
    PanelBlock block;
    int begin = 0;  ///< of its panels
    int end = 0;
    int pivot = 0;  ///< the next panel to subtract

    void start(const PanelMatrix& matrix, int first_panel, int panels) {
        begin = first_panel;
        end = std::min(begin + panels, matrix.panel_count());
        for (int p = begin; p < end; ++p) block.insert(matrix, p);
        pivot = block.first[0] / panel_rows;
    }

    /// Subtracts a few of the `finished` panels. Returns false if none is left to subtract.
    bool advance(const PanelMatrix& matrix, int finished) {
        constexpr int pivot_rows_together = 32;
        const int next = std::min({pivot + pivot_rows_together / panel_rows, finished, begin});
        if (next <= pivot) return false;
        update_in_stretches(matrix, block, std::exchange(pivot, next), next);
        return true;
    }
};

/// A taller block reads the finished rows less often. But it works slowly within itself, and its last columns wait for
/// the block before it, so it stays small beside the profile's height.
int block_panels_for(const PanelMatrix& matrix, int panel, int threads) {
    const int sample = std::min(4 * tile_panels, matrix.panel_count() - panel);
    const auto vectors = matrix.panel(panel + sample - 1) + panel_vectors * panel_rows * (panel + sample) -
                         (matrix.panel(panel) + panel_vectors * matrix.first(panel));
    const auto height = static_cast<int>(vectors / panel_vectors / sample);
    const int tiles = height / ((2 * threads + 1) * tile_panels * panel_rows);
    return std::clamp(tiles, 1, PanelBlock::most_tiles) * tile_panels;
}

}  // namespace

int PanelMatrix::factorise(const FactorOptions& options, Team& team, double* b) {
    Counter claimed;
    Counter finished;
    team.run(panel_count() > tile_panels, [&](Member& member) {
        // A thread that would wait for a slower one starts its next block instead.
        Sweep sweeps[lanes > 1 ? 2 : 1];
        int held = 0;
        const auto claim = [&] {
            if (held == std::ssize(sweeps) || !member.stays()) return false;
            const int near = claimed.value();
            if (near >= panel_count()) return false;
            const int panels = block_panels_for(*this, near, team.size());
            const int begin = claimed.claim(panels);
            if (begin >= panel_count()) return false;
            sweeps[held++].start(*this, begin, panels);
            return true;
        };
        while (held > 0 || claim()) {
            Sweep& own = sweeps[0];
            const int ready = finished.value();
            if (own.advance(*this, ready)) continue;
            if (ready == own.begin) {
                for (int pivot = own.begin; pivot < own.end; ++pivot) {
                    finish_panel(*this, pivot, options.pivot_tolerance, b);
                    finished.publish(pivot + 1);
                    own.block.remove(*this, pivot);
                    update_block(*this, own.block, pivot, pivot + 1, {});
                }
                std::swap(own, sweeps[--held]);
            } else if (!claim() && !sweeps[held - 1].advance(*this, ready)) {
                finished.wait_for(ready + 1);
            }
        }
    });

    for (int i = 0; i < size_; ++i) {
        const double inverse = inverse_pivot(i);
        if (std::isnan(inverse) || (inverse == 0 && !options.hold_vanishing_pivots)) return i;
    }
    return -1;
}

}  // namespace hhj::detail::HHJ_WIDE
