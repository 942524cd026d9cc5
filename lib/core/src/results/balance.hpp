// Energy, total loads and reactions.
#pragma once

#include "analysis/wide_solver.hpp"

namespace hhj::detail::HHJ_WIDE {

/// Forces, and their moments about the origin.
struct Resultant {
    Vector3 force = Vector3::Zero();
    Vector3 moment = Vector3::Zero();

    /// Adds a force that acts where the node now is.
    void add(const System& system, int node, const Vector3& nodal_force);
};

/// The load ∫ M τ J_b on an edge.
Vector3 edge_moment(const System& system, int edge);

/// Leaves a batch's internal forces and stresses in the kernel, and returns its energy.
Real form_internal_forces(const System& system, const Batch& batch, Kernel& kernel);

/// The moment that a held director exerts on one side of the cell in lane `l`. Needs `form_internal_forces`.
Vector3 director_moment(const ReferenceElement& element, const Kernel& kernel, int l, int side);

/// Brings `solver.balance` up to date, and leaves the reactions in the residual.
void update_balance(WideSolver& solver);

}  // namespace hhj::detail::HHJ_WIDE
