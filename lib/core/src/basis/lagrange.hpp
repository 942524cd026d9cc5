#pragma once

#include <span>

#include "basis/polynomials.hpp"
#include "support/arena.hpp"

namespace hhj::detail {

/// Inverts the n × n matrix, stored by rows, in place. For the small, regular matrices of the reference cell.
void invert(double* matrix, int n);

/// The shape functions of a space that are 1 at one node and 0 at the others.
class LagrangeBasis {
public:
    void carve(Arena& arena, const PolynomialSpace& space) {
        space_ = space;
        size_ = space.size();
        coefficients_ = arena.take<double>(std::uint64_t{1} * size_ * size_);
    }

    /// `node(i)` gives the reference coordinates of node i.
    template <class Nodes>
    void build(const Nodes& node) {
        for (int i = 0; i < size_; ++i) {
            for (int a = 0; a < size_; ++a) coefficients_[a * size_ + i] = space_.evaluate(a, node(i)).value;
        }
        invert(coefficients_.data(), size_);
    }

    int size() const { return size_; }

    double value(int node, const Xi& xi) const;

    /// Writes `size()` jets.
    void evaluate(const Xi& xi, Jet* shapes) const;

private:
    PolynomialSpace space_;
    int size_ = 0;
    std::span<double> coefficients_;
};

}  // namespace hhj::detail
