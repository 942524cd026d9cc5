// The undeformed tangent plane, and tensors on it.
#pragma once

#include "element/kernel.hpp"

namespace hhj::detail::HHJ_WIDE {

/// A symmetric tensor in global axes: xx, yy, zz, xy, yz, xz.
using RealTensor = std::array<Real, 6>;

/// t11 a ⊗ a + t22 b ⊗ b + t12 (a ⊗ b + b ⊗ a)
inline RealTensor tensor_of(const Real* t, const Real3& a, const Real3& b) {
    const Real3 p = t[0] * a + t[2] * b;
    const Real3 q = t[1] * b + t[2] * a;
    return {a.x * p.x + b.x * q.x, a.y * p.y + b.y * q.y, a.z * p.z + b.z * q.z,
            a.x * p.y + b.x * q.y, a.y * p.z + b.y * q.z, a.x * p.z + b.x * q.z};
}

/// The undeformed tangent plane at a point.
struct Metric {
    Real3 tangent[2];  ///< A_α
    Real3 dual[2];     ///< A^α
    Real3 normal;
    Real area;  ///< J

    Metric(const Real3& a1, const Real3& a2) : tangent{a1, a2}, dual{}, normal(cross(a1, a2)), area(norm(normal)) {
        const Real scale = 1.0 / area;
        normal = scale * normal;
        dual[0] = scale * cross(a2, normal);
        dual[1] = scale * cross(normal, a1);
    }

    explicit Metric(const InteriorFrame& frame) : Metric(frame.undeformed[0], frame.undeformed[1]) {}
};

}  // namespace hhj::detail::HHJ_WIDE
