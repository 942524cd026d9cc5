// Small dense algebra, lane by lane. Every sum runs in ascending order, whatever the tile size.
#pragma once

#include "support/lanes.hpp"

namespace hhj::detail::HHJ_WIDE {

/// A matrix with contiguous rows.
template <class T>
struct Rows {
    T* data = nullptr;
    std::ptrdiff_t step = 0;

    T* operator[](std::ptrdiff_t row) const { return data + row * step; }
    operator Rows<const T>() const { return {data, step}; }
};

/// The lower triangle of a symmetric matrix. A microcontroller packs its rows, and has 0 for the step.
struct Triangle {
    Real* data = nullptr;
    std::ptrdiff_t step = 0;

    Real* operator[](std::ptrdiff_t row) const { return data + (microcontroller ? row * (row + 1) / 2 : row * step); }

    /// An odd step keeps the entries of a column out of each other's cache sets.
    static constexpr int step_for(int rows) { return microcontroller ? 0 : rows | (lanes > 1 ? 1 : 0); }
    static constexpr int size_for(int rows) { return microcontroller ? rows * (rows + 1) / 2 : rows * step_for(rows); }
};

/// A left factor, which may be a transpose.
template <class T>
struct Factor {
    const T* data = nullptr;
    std::ptrdiff_t row_step = 0;
    std::ptrdiff_t column_step = 1;

    Factor transposed() const { return {data, column_step, row_step}; }
};

struct Product {
    int rows = 0;
    int columns = 0;
    int depth = 0;
    bool add = false;           ///< C += A B rather than C = A B
    bool lower_factor = false;  ///< A holds zeros above its diagonal
    bool upper_factor = false;  ///< or below it
    bool lower_result = false;  ///< what lies above C's diagonal is of no interest, and may be overwritten
};

void multiply(Rows<Real> c, Factor<double> a, Rows<const Real> b, const Product& product);
void multiply(Rows<Real> c, Factor<Real> a, Rows<const Real> b, const Product& product);

/// Into the block of C that starts at a row and a column.
inline void multiply(const Triangle& c, int row, int column, Factor<Real> a, Rows<const Real> b, const Product& p) {
    if (!microcontroller) return multiply({c[row] + column, c.step}, a, b, p);
    for (int i = 0; i < p.rows; ++i, a.data += a.row_step) {
        multiply({c[row + i] + column, 0}, a, b,
                 {.rows = 1, .columns = p.lower_result ? i + 1 : p.columns, .depth = p.depth, .add = p.add});
    }
}

/// Replaces the lower triangle of a positive definite D by the lower triangular F with FᵀF = D.
void root(Rows<Real> matrix, int n);

/// Replaces the lower triangle of a positive definite C by the lower triangular F with FᵀF = C⁻¹.
void inverse_root(Rows<Real> matrix, int n);

}  // namespace hhj::detail::HHJ_WIDE
