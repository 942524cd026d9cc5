#include "basis/lagrange.hpp"

#include <cmath>
#include <utility>

#include "support/extras.hpp"

namespace hhj::detail {

void invert(double* matrix, int n) {
    // Gauss-Jordan with row exchanges. Eigen's LU would do, but its blocked path allocates.
    const auto at = [&](int i, int j) -> double& { return matrix[i * n + j]; };
    std::uint8_t exchanged[3 * max_nodes];
    for (int k = 0; k < n; ++k) {
        int best = k;
        for (int i = k + 1; i < n; ++i) {
            if (std::abs(at(i, k)) > std::abs(at(best, k))) best = i;
        }
        exchanged[k] = static_cast<std::uint8_t>(best);
        for (int j = 0; j < n; ++j) std::swap(at(k, j), at(best, j));
        const double pivot = std::exchange(at(k, k), 1.0);
        for (int j = 0; j < n; ++j) at(k, j) /= pivot;
        for (int i = 0; i < n; ++i) {
            if (i == k) continue;
            const double factor = std::exchange(at(i, k), 0.0);
            for (int j = 0; j < n; ++j) at(i, j) -= factor * at(k, j);
        }
    }
    for (int k = n - 1; k >= 0; --k) {
        for (int i = 0; i < n; ++i) std::swap(at(i, k), at(i, exchanged[k]));
    }
}

double LagrangeBasis::value(int node, const Xi& xi) const {
    double sum = 0;
    for (int a = 0; a < size_; ++a) sum += coefficients_[node * size_ + a] * space_.evaluate(a, xi).value;
    return sum;
}

void LagrangeBasis::evaluate(const Xi& xi, Jet* shapes) const {
    std::fill_n(shapes, size_, Jet{});
    const auto add = [&](int a, const Jet p) {
        for (int i = 0; i < size_; ++i) {
            const double c = coefficients_[i * size_ + a];
            Jet& n = shapes[i];
            n = {n.value + c * p.value, n.d1 + c * p.d1,   n.d2 + c * p.d2,
                 n.d11 + c * p.d11,     n.d22 + c * p.d22, n.d12 + c * p.d12};
        }
    };
    if (with_extras) return space_.for_each(xi, add);
    // Slower, but with less stack.
    for (int a = 0; a < size_; ++a) add(a, space_.evaluate(a, xi));
}

}  // namespace hhj::detail
