// A small damped least-squares problem, by Householder reflections.
//
// There is one for each node of a mesh. Rows of a fixed length let the compiler work on whole rows at once, which is
// several times faster at this size than Eigen's general factorisation. Normal equations would lose too many digits on
// long, thin cells.
#pragma once

#include <array>
#include <cmath>

namespace hhj::io {

template <int unknowns, int sides, int max_rows>
class LeastSquares {
public:
    using Sides = std::array<double, sides>;

    /// Adds the equation weight × x[unknown] = weight × target. Each unknown needs one, if only of weight zero.
    void damp(int unknown, double weight, const Sides& target) {
        triangle_[unknown] = {};
        triangle_[unknown][unknown] = weight;
        for (int s = 0; s < sides; ++s) triangle_[unknown][unknowns + s] = weight * target[s];
    }

    void add(double weight, const double* coefficients, const Sides& target) {
        Row& row = rows_[count_++];
        for (int j = 0; j < unknowns; ++j) row[j] = weight * coefficients[j];
        for (int s = 0; s < sides; ++s) row[unknowns + s] = weight * target[s];
    }

    /// One solution for each right side.
    std::array<std::array<double, unknowns>, sides> solve() {
        eliminate<0>();
        std::array<std::array<double, unknowns>, sides> x;
        for (int k = unknowns - 1; k >= 0; --k) {
            const double inverse = triangle_[k][k] != 0 ? 1 / triangle_[k][k] : 0;
            for (int s = 0; s < sides; ++s) {
                double sum = triangle_[k][unknowns + s];
                for (int j = k + 1; j < unknowns; ++j) sum -= triangle_[k][j] * x[s][j];
                x[s][k] = inverse * sum;
            }
        }
        return x;
    }

private:
    static constexpr int width = unknowns + sides;
    using Row = std::array<double, width>;

    /// Reflects column k of the rows into the diagonal of the triangle, and goes on to the next.
    template <int k>
    void eliminate() {
        // Starting on an even column keeps pairs of numbers aligned.
        constexpr int first = k / 2 * 2;
        Row products = {};
        for (int i = 0; i < count_; ++i) {
            const double own = rows_[i][k];
            for (int j = first; j < width; ++j) products[j] += own * rows_[i][j];
        }
        Row& top = triangle_[k];
        const double length = std::sqrt(top[k] * top[k] + products[k]);
        if (length > 0) {
            const double head = top[k] + length;
            const double scale = 1 / (length * head);
            for (int j = first; j < width; ++j) products[j] = scale * (products[j] + head * top[j]);
            for (int j = first; j < width; ++j) top[j] -= head * products[j];
            for (int i = 0; i < count_; ++i) {
                const double own = rows_[i][k];
                for (int j = first; j < width; ++j) rows_[i][j] -= own * products[j];
            }
        }
        if constexpr (k + 1 < unknowns) eliminate<k + 1>();
    }

    std::array<Row, unknowns> triangle_;
    std::array<Row, max_rows> rows_;
    int count_ = 0;
};

}  // namespace hhj::io
