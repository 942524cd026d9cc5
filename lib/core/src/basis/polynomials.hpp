// Polynomial spaces on the reference cell, spanned by products of Legendre polynomials.
#pragma once

#include <algorithm>

#include "basis/reference_cell.hpp"

namespace hhj::detail {

/// A function with its first and second derivatives in ξ.
struct Jet {
    double value = 0;
    double d1 = 0, d2 = 0;
    double d11 = 0, d22 = 0, d12 = 0;
};

/// The Legendre polynomial of a degree on [0, 1], with the value 1 at r = 1.
double legendre(int degree, double r);

/// The same with its first and second derivative.
using LineJet = std::array<double, 3>;
LineJet legendre_jet(int degree, double r);

/// f(ξ¹) g(ξ²)
inline Jet product_of(const LineJet& f, const LineJet& g) {
    return {f[0] * g[0], f[1] * g[0], f[0] * g[1], f[2] * g[0], f[0] * g[2], f[1] * g[1]};
}

/// The span of P_i(ξ¹) P_j(ξ²) with i <= degree1, j <= degree2 and i + j <= total.
struct PolynomialSpace {
    int degree1 = -1;
    int degree2 = -1;
    int total = -1;

    static PolynomialSpace p(int degree) { return {degree, degree, degree}; }
    static PolynomialSpace q(int degree1, int degree2) { return {degree1, degree2, degree1 + degree2}; }

    /// P_k on a triangle, Q_k on a quadrilateral.
    static PolynomialSpace on(Shape shape, int degree) {
        return shape == Shape::triangle ? p(degree) : q(degree, degree);
    }

    int size() const;
    Jet evaluate(int index, const Xi& xi) const;

    /// How many of the functions have the degree j in ξ².
    int row_length(int j) const { return std::min(degree1, total - j) + 1; }

    /// Calls `visit(index, jet)` for all of them, in less time.
    template <class Visit>
    void for_each(const Xi& xi, const Visit& visit) const {
        LineJet along[max_order + 1];
        for (int i = 0; i <= degree1; ++i) along[i] = legendre_jet(i, xi[0]);
        for (int j = 0, index = 0; j <= degree2; ++j) {
            const LineJet across = legendre_jet(j, xi[1]);
            for (int i = 0; i < row_length(j); ++i) visit(index++, product_of(along[i], across));
        }
    }
};

/// The space of a cell's geometry, by its number of nodes. That of eight is Q₂ without its highest term.
inline PolynomialSpace geometry_space(int nodes) {
    return nodes == 8 ? PolynomialSpace{2, 2, 3} : PolynomialSpace::on(cell_type(nodes).shape, cell_type(nodes).order);
}

/// Components 11, 22, 12 of a symmetric tensor in reference coordinates.
using Components = std::array<double, 3>;

/// Symmetric tensor fields with a space for each component.
struct TensorSpace {
    std::array<PolynomialSpace, 3> component = {};
    /// Ties a linear S¹² to the linear parts of S¹¹ and S²², as in the published p1 quadrilateral.
    bool tied_shear = false;

    /// Where the basis functions of a component start; `first(3)` is the size.
    int first(int c) const;
    int size() const { return first(3); }
    Components evaluate(int index, const Xi& xi) const;

    /// The one component of each basis function that is its own, which leaves out a tied shear.
    void own_values(const Xi& xi, double* values) const;
};

inline constexpr int max_tensors = max_order * (3 * max_order + 2);

/// The Hellan-Herrmann-Johnson moments S^αβ for a displacement of some order.
TensorSpace moment_space(Shape shape, int order, Formulation formulation);

/// The Regge strains e_αβ, and the fields that their interior moments are taken against.
TensorSpace regge_space(Shape shape, int order);
TensorSpace regge_interior_space(Shape shape, int order);

}  // namespace hhj::detail
