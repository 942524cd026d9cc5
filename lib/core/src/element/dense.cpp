#include "element/dense.hpp"

#include <algorithm>

namespace hhj::detail::HHJ_WIDE {
namespace {

// A tile is one node wide, and as tall as leaves its sums, a row of B and an entry of A in registers.
constexpr int tile_columns = 3;
constexpr int tile_rows = microcontroller ? 1 : (vector_registers - tile_columns - 1) / tile_columns;

template <int M, int N, class T>
[[gnu::always_inline]] inline void multiply_tile(Rows<Real> c, Factor<T> a, Rows<const Real> b, int depth, bool add) {
    Real sum[M][N];
#pragma GCC unroll 9
    for (int i = 0; i < M; ++i) {
#pragma GCC unroll 6
        for (int j = 0; j < N; ++j) sum[i][j] = add ? c[i][j] : Real{};
    }
#pragma GCC unroll 1
    for (int k = 0; k < depth; ++k, a.data += a.column_step, b.data += b.step) {
#pragma GCC unroll 9
        for (int i = 0; i < M; ++i) {
            const T factor = a.data[i * a.row_step];
#pragma GCC unroll 6
            for (int j = 0; j < N; ++j) sum[i][j] += factor * b.data[j];
        }
    }
#pragma GCC unroll 9
    for (int i = 0; i < M; ++i) {
#pragma GCC unroll 6
        for (int j = 0; j < N; ++j) c[i][j] = sum[i][j];
    }
}

/// The `rows` rows of the product from `first` on, which are at most M.
template <int M, class T>
void multiply_strip(Rows<Real> c, Factor<T> a, Rows<const Real> b, const Product& p, int first, int rows) {
    if constexpr (M > 1) {
        if (rows < M) return multiply_strip<M - 1>(c, a, b, p, first, rows);
    }
    // Rounded up to whole tiles, which costs less than the remainder would.
    const int triangle = (first + M + tile_columns - 1) / tile_columns * tile_columns;
    const int columns = p.lower_result ? std::min(p.columns, triangle) : p.columns;
    const int depth = p.lower_factor ? std::min(p.depth, first + M) : p.depth;
    a.data += first * a.row_step;
    int j = 0;
    // A single row needs wider tiles, to have enough sums in flight.
    if constexpr (M == 1 && lanes > 1) {
        for (; j + 2 * tile_columns <= columns; j += 2 * tile_columns) {
            multiply_tile<1, 2 * tile_columns>({c[first] + j, c.step}, a, {b.data + j, b.step}, depth, p.add);
        }
    }
    for (; j + tile_columns <= columns; j += tile_columns) {
        multiply_tile<M, tile_columns>({c[first] + j, c.step}, a, {b.data + j, b.step}, depth, p.add);
    }
    for (; j < columns; ++j) multiply_tile<M, 1>({c[first] + j, c.step}, a, {b.data + j, b.step}, depth, p.add);
}

/// A single column has too little work for strips to pay, and needs taller tiles to have enough sums in flight.
template <int M, class T>
void multiply_column(Rows<Real> c, Factor<T> a, Rows<const Real> b, const Product& p, int first) {
    for (; first + M <= p.rows; first += M) {
        const int from = p.upper_factor ? first : 0;
        const int to = p.lower_factor ? std::min(p.depth, first + M) : p.depth;
        const Factor<T> rows{a.data + first * a.row_step + from * a.column_step, a.row_step, a.column_step};
        multiply_tile<M, 1>({c[first], c.step}, rows, {b[from], b.step}, to - from, p.add);
    }
    if constexpr (M > 1) multiply_column<M / 2>(c, a, b, p, first);
}

template <class T>
void multiply_strips(Rows<Real> c, Factor<T> a, Rows<const Real> b, const Product& p) {
    if (lanes > 1 && p.columns == 1) return multiply_column<6>(c, a, b, p, 0);
    // Triangles waste less with lower strips; and strips of a middling height beat tall ones and a very low one.
    const int most = p.lower_factor || p.lower_result ? std::min(tile_rows, 6) : tile_rows;
    for (int first = 0; first < p.rows;) {
        const int left = p.rows - first;
        const int strips = left <= tile_rows ? 1 : (left + most - 1) / most;
        const int rows = strips > 3 ? most : (left + strips - 1) / strips;
        multiply_strip<tile_rows>(c, a, b, p, first, rows);
        first += rows;
    }
}

void clear_upper(Rows<Real> matrix, int n) {
    for (int i = 0; i < n; ++i) std::fill(matrix[i] + i + 1, matrix[i] + n, Real{});
}

}  // namespace

void multiply(Rows<Real> c, Factor<double> a, Rows<const Real> b, const Product& product) {
    multiply_strips(c, a, b, product);
}

#if HHJ_LANES > 1
void multiply(Rows<Real> c, Factor<Real> a, Rows<const Real> b, const Product& product) {
    multiply_strips(c, a, b, product);
}
#endif

void root(Rows<Real> matrix, int n) {
    // Cholesky from the last row up.
    for (int k = n - 1; k >= 0; --k) {
        Real* pivot_row = matrix[k];
        const Real scale = 1.0 / square_root(pivot_row[k]);
        for (int j = 0; j <= k; ++j) pivot_row[j] *= scale;
        for (int i = 0; i < k; ++i) {
            const Real factor = pivot_row[i];
            Real* row = matrix[i];
            for (int j = 0; j <= i; ++j) row[j] -= factor * pivot_row[j];
        }
    }
    clear_upper(matrix, n);
}

void inverse_root(Rows<Real> matrix, int n) {
    // Cholesky elimination of [C | I] in one triangle: the columns that C gives up hold what I has become.
    // Column k of L is copied into row k, so that each update is along a row.
    for (int k = 0; k < n; ++k) {
        Real* pivot_row = matrix[k];
        const Real scale = 1.0 / square_root(pivot_row[k]);
        pivot_row[k] = broadcast(1);
        for (int i = k + 1; i < n; ++i) pivot_row[i] = matrix[i][k];
        for (int j = 0; j < n; ++j) pivot_row[j] *= scale;
        for (int i = k + 1; i < n; ++i) {
            const Real factor = pivot_row[i];
            Real* row = matrix[i];
            row[k] = Real{};
            for (int j = 0; j <= i; ++j) row[j] -= factor * pivot_row[j];
        }
    }
    clear_upper(matrix, n);
}

}  // namespace hhj::detail::HHJ_WIDE
