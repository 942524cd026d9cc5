// The one assembler: of Newton's tangents and residuals, of the reactions, and of the matrices of modes.
#pragma once

#include "system/system.hpp"
#include "system/terms.hpp"

namespace hhj::detail {

/// Leaves a batch's matrix in the kernel. Without G, it also leaves the internal forces and returns the strain energy.
Real form_batch(const System& system, const Batch& batch, const Terms& terms, Kernel& kernel);

/// What is summed over the cells along with their matrices.
struct Totals {
    double energy = 0;  ///< εᵀε, which is twice the strain energy
    double noise = 0;   ///< the Δ·g that round-off alone would give; only with a matrix
    int crushed_cell = -1;
};

/// Leaves the matrix A, if the terms have one, ready to be factorised. Subtracts the internal forces and A × `motion`
/// from `forces`. Either vector may be empty.
Totals assemble(System& system, const Terms& terms, std::span<const double> motion, std::span<double> forces);

}  // namespace hhj::detail
