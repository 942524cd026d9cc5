// Weights of the standard p1 quadrilateral. With the general ones it converges only as cells tend to parallelograms;
// these pass the membrane and bending patch tests on any convex shape. Each part has a mean tensor and two
// hourglass strains, from one sample at the centre and one at the midpoint of each side.
#pragma once

#include "element/metric.hpp"

namespace hhj::detail::HHJ_WIDE {

class LinearQuad {
public:
    /// Made in the kernel's work array, since it would be the largest thing on the stack.
    static const LinearQuad& in(Kernel& kernel, const Cells& cells) {
        return *new (kernel.work.data()) LinearQuad(cells);
    }

    /// Five rows, with an entry for each of the part's samples.
    void set_membrane_weights(Real* values) const;
    void set_bending_weights(Real* values) const;

    /// N = t M Ē and σ = t³/12 M K̄, from the part's samples.
    RealTensor membrane_force(const Real* samples) const;
    RealTensor moment(const Real* samples) const;

private:
    explicit LinearQuad(const Cells& cells);

    /// Vectors and symmetric tensors (xx, yy, xy) in the tangent plane at the centre.
    struct Vector {
        Real x, y;
    };
    using Plane = std::array<Real, 3>;
    using Pair = std::array<Real, 2>;

    struct Side {
        Vector span;      ///< L
        Vector midpoint;  ///< from the centre
        Vector outward;   ///< μ
        Vector dual[2];   ///< of the flat cell, at the midpoint
        Vector warp;      ///< ∇ŵ at the midpoint, ŵ = (ξ¹ - ½)(ξ² - ½)
        Real length;
    };

    Plane mean_strain(const Real* samples) const;
    Plane mean_curvature(const Real* samples) const;
    Pair hourglass_turns(const Real* turns) const;
    Pair hourglass_of_curvature(const Plane& curvature) const;
    void write_column(Real* values, int column, int columns, const Isotropic& root, const Plane& mean,
                      const Pair& hourglass) const;
    RealTensor stress(const Plane& strain, const Real& scale) const;

    const Cells& cells_;
    int points_;  ///< interior points, of which the first is the centre
    Real3 axis_[2];
    Vector corner_[4];
    Vector tangent_[2];  ///< g_α
    Vector dual_[2];     ///< g^α
    Side side_[4];
    Real area_;  ///< Ω
};

}  // namespace hhj::detail::HHJ_WIDE
