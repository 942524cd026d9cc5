// What acts on a cell's area: dead loads, follower pressure, and inertia.
#pragma once

#include "element/kernel.hpp"

namespace hhj::detail::HHJ_WIDE {

/// ∫ N_i J dξ for each node: its share of the undeformed area.
void nodal_areas(const Cells& cells, Real* areas);

/// Sets the kernel's residual to the nodal forces -∫ p N_i a₁ × a₂ dξ on the deformed cell.
void pressure_forces(const Cells& cells, Kernel& kernel, const Real& pressure);

/// Adds the symmetric part of the derivative of minus those forces to the tangent. The other part is an integral
/// over the cell's sides, which cancels between cells under the same pressure.
void add_pressure_stiffness(const Cells& cells, Kernel& kernel, const Real& pressure);

/// Adds `scale` times the consistent mass ρ t ∫ N_i N_j J dξ to the tangent.
void add_mass(const Cells& cells, Kernel& kernel, double scale);

}  // namespace hhj::detail::HHJ_WIDE
