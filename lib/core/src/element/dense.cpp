#include "element/dense.hpp"

#include <algorithm>

namespace hhj::detail {
namespace {

// A tile's sums, one row of B and one entry of A fill the registers.
constexpr int tile_rows = 4;
constexpr int tile_columns = vector_registers == 32 ? 4 : 3;

template <int M, int N, class T>
void multiply_tile(Rows<Real> c, Factor<T> a, Rows<const Real> b, int depth, bool add) {
    Real sum[M][N];
#pragma GCC unroll 4
    for (int i = 0; i < M; ++i) {
#pragma GCC unroll 4
        for (int j = 0; j < N; ++j) sum[i][j] = add ? c[i][j] : Real{};
    }
    for (int k = 0; k < depth; ++k) {
#pragma GCC unroll 4
        for (int i = 0; i < M; ++i) {
            const T factor = a.data[i * a.row_step + k * a.column_step];
#pragma GCC unroll 4
            for (int j = 0; j < N; ++j) sum[i][j] += factor * b[k][j];
        }
    }
#pragma GCC unroll 4
    for (int i = 0; i < M; ++i) {
#pragma GCC unroll 4
        for (int j = 0; j < N; ++j) c[i][j] = sum[i][j];
    }
}

template <int M, class T>
void multiply_strip(Rows<Real> c, Factor<T> a, Rows<const Real> b, const Product& p, int row) {
    const int columns = p.lower_result ? std::min(p.columns, row + M) : p.columns;
    const int depth = p.lower_factor ? std::min(p.depth, row + M) : p.depth;
    a.data += row * a.row_step;
    int j = 0;
    for (; j + tile_columns <= columns; j += tile_columns) {
        multiply_tile<M, tile_columns>({c[row] + j, c.step}, a, {b.data + j, b.step}, depth, p.add);
    }
    for (; j + 2 <= columns; j += 2) multiply_tile<M, 2>({c[row] + j, c.step}, a, {b.data + j, b.step}, depth, p.add);
    if (j < columns) multiply_tile<M, 1>({c[row] + j, c.step}, a, {b.data + j, b.step}, depth, p.add);
}

template <class T>
void multiply_strips(Rows<Real> c, Factor<T> a, Rows<const Real> b, const Product& p) {
    int i = 0;
    for (; i + tile_rows <= p.rows; i += tile_rows) multiply_strip<tile_rows>(c, a, b, p, i);
    for (; i + 2 <= p.rows; i += 2) multiply_strip<2>(c, a, b, p, i);
    if (i < p.rows) multiply_strip<1>(c, a, b, p, i);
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

}  // namespace hhj::detail
