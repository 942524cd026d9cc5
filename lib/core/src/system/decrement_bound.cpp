#include "system/decrement_bound.hpp"

#include "support/algebra.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// Moments are divided by this length, to be summed with forces. Any length gives a bound; a cell's gives a close one.
double moment_arm(const Structure& s) {
    const auto end = [&](int which) { return vector_of(s.node_position(s.topology.edge_vertex(0, which))); };
    return (end(1) - end(0)).norm();
}

}  // namespace

double estimate_flexibility(System& system) {
    const Structure& s = system.structure;
    if (s.links != nullptr || system.tangent.negative_pivots() > 0) return 0;
    fill(system.increment, 0);
    add_noise(system.increment, 1);
    scale_by(system.increment.subspan(s.dofs.displacement_count()), moment_arm(s));
    // The forces have the variance 1/3.
    if (!with_modes || !system.tangent.has_half_solves()) return 3 * system.tangent.solve(system.increment);
    system.tangent.solve(Half::forward, system.increment);
    return 3 * inner(system.increment, system.increment);
}

double bound_decrement(System& system) {
    const Structure& s = system.structure;
    assign(system.increment, system.residual);
    s.constraints.to_local(system.increment);
    s.constraints.clear_held(system.increment);
    const std::span<const double> forces = system.increment.first(s.dofs.displacement_count());
    const std::span<const double> moments = system.increment.subspan(forces.size());
    const double arm = moment_arm(s);
    return (inner(forces, forces) + inner(moments, moments) / (arm * arm)) * system.flexibility;
}

}  // namespace hhj::detail::HHJ_WIDE
