// The unit vector that each quadrature point of a mesh edge carries, and that all cells on the edge measure
// their turn against.
#pragma once

#include "support/angle.hpp"

namespace hhj::detail::HHJ_WIDE {

/// Rotates d about the unit vector τ.
inline Real3 rotated(const Real3& d, const Real3& tau, const Real& angle) {
    const auto [cos, sin] = cos_and_sin(angle);
    return cos * d + sin * cross(tau, d) + ((1.0 - cos) * dot(tau, d)) * tau;
}

/// Sets d upright on the edge's new unit tangent. Turning it by the hinge rotation then leaves every ψ as it was.
inline Real3 upright(const Real3& d, const Real3& tau) {
    const Real3 across = d - dot(tau, d) * tau;
    return (1.0 / norm(across)) * across;
}

}  // namespace hhj::detail::HHJ_WIDE
