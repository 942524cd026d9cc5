// The unit vector that each quadrature point of a mesh edge carries, and that all cells on the edge measure
// their turn against.
#pragma once

#include "support/elementary.hpp"
#include "support/vectors.hpp"

namespace hhj::detail {

/// Rotates d about the unit vector τ.
inline Vector3 rotated(const Vector3& d, const Vector3& tau, double angle) {
    const CosSin turn = cos_sin(angle);
    return turn.cos * d + turn.sin * tau.cross(d) + (1 - turn.cos) * tau.dot(d) * tau;
}

/// Sets d upright on the edge's new unit tangent and turns it by the hinge rotation, which leaves every ψ as it was.
inline Vector3 updated_director(const Vector3& d, const Vector3& tau, double hinge_rotation) {
    return rotated((d - tau.dot(d) * tau).normalized(), tau, hinge_rotation);
}

}  // namespace hhj::detail
