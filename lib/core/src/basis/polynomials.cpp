#include "basis/polynomials.hpp"

#include <algorithm>

namespace hhj::detail {

/// From (n + 1) P_n+1 = (2n + 1) x P_n - n P_n-1 with x = 2r - 1.
LineJet legendre_jet(int degree, double r) {
    const double x = 2 * r - 1;
    LineJet before{};
    LineJet now{1, 0, 0};
    for (int n = 0; n < degree; ++n) {
        const LineJet next{((2 * n + 1) * x * now[0] - n * before[0]) / (n + 1), before[1] + 2 * (2 * n + 1) * now[0],
                           before[2] + 2 * (2 * n + 1) * now[1]};
        before = now;
        now = next;
    }
    return now;
}

double legendre(int degree, double r) { return legendre_jet(degree, r)[0]; }

int PolynomialSpace::size() const {
    int count = 0;
    for (int j = 0; j <= degree2; ++j) count += row_length(j);
    return count;
}

Jet PolynomialSpace::evaluate(int index, const Xi& xi) const {
    int j = 0;
    for (; index >= row_length(j); ++j) index -= row_length(j);
    return product_of(legendre_jet(index, xi[0]), legendre_jet(j, xi[1]));
}

int TensorSpace::first(int c) const {
    int count = 0;
    for (int d = 0; d < c; ++d) count += component[d].size();
    return count;
}

Components TensorSpace::evaluate(int index, const Xi& xi) const {
    int c = 0;
    for (; index >= component[c].size(); ++c) index -= component[c].size();
    Components result{};
    result[c] = component[c].evaluate(index, xi).value;
    if (tied_shear && c < 2 && index == 1) result[2] = -0.5 * legendre(1, xi[1 - c]);
    return result;
}

void TensorSpace::own_values(const Xi& xi, double* values) const {
    double along[2][max_order + 1];
    for (int n = 0; n <= std::max(component[0].degree1, component[0].degree2); ++n) {
        for (const int d : {0, 1}) along[d][n] = legendre(n, xi[d]);
    }
    for (const PolynomialSpace& space : component) {
        for (int j = 0; j <= space.degree2; ++j) {
            for (int i = 0; i < space.row_length(j); ++i) *values++ = along[0][i] * along[1][j];
        }
    }
}

TensorSpace moment_space(Shape shape, int order, Formulation formulation) {
    using Space = PolynomialSpace;
    const int k = order;
    if (shape == Shape::triangle) return {{Space::p(k - 1), Space::p(k - 1), Space::p(k - 1)}};
    return {{Space::q(k, k - 1), Space::q(k - 1, k), Space::q(k - 1, k - 1)},
            k == 1 && formulation == Formulation::published};
}

TensorSpace regge_space(Shape shape, int order) {
    using Space = PolynomialSpace;
    const int k = order;
    if (shape == Shape::triangle) return {{Space::p(k - 1), Space::p(k - 1), Space::p(k - 1)}};
    return {{Space::q(k - 1, k), Space::q(k, k - 1), Space::q(k - 1, k - 1)}};
}

TensorSpace regge_interior_space(Shape shape, int order) {
    using Space = PolynomialSpace;
    const int k = order;
    if (shape == Shape::triangle) return {{Space::p(k - 2), Space::p(k - 2), Space::p(k - 2)}};
    return {{Space::q(k - 1, k - 2), Space::q(k - 2, k - 1), Space::q(k - 1, k - 1)}};
}

}  // namespace hhj::detail
