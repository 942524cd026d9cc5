#include "system/soft_motion.hpp"

#include "support/algebra.hpp"
#include "system/step_measures.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// The drag acts on each displacement once for each cell that has it.
template <class Visit>
void for_each_dragged_dof(const Structure& s, const Visit& visit) {
    for (int index = 0; index < s.batch_count(); ++index) {
        const Batch batch = s.batch(index);
        for (int l = 0; l < batch.count; ++l) {
            for (int r = batch.element().node_dof(0); r < batch.element().dofs; ++r) visit(batch.dofs(l)[r]);
        }
    }
}

/// Sets the residual to W φ, for the φ in the increment.
void drag_increment(System& s) {
    fill(s.residual, 0);
    for_each_dragged_dof(s.structure, [&](int dof) { s.residual[dof] += s.increment[dof]; });
}

/// φᵀ W φ / φᵀ W x, where the residual holds the response x to the force W φ.
double stiffness_by_response(const System& s) {
    double force = 0;
    double response = 0;
    for_each_dragged_dof(s.structure, [&](int dof) {
        force += s.increment[dof] * s.increment[dof];
        response += s.increment[dof] * s.residual[dof];
    });
    return force / response;
}

/// A symmetric start would never find an unsymmetric motion.
void roughen(std::span<double> motion) {
    constexpr double roughness = 1e-3;
    add_noise(motion, is_zero(motion) ? 1 : roughness * largest_size(motion));
}

}  // namespace

double find_softest_motion(System& system, int solves) {
    roughen(system.increment.first(system.structure.dofs.displacement_count()));
    double stiffness = 0;
    for (int pass = 0; pass < solves; ++pass) {
        drag_increment(system);
        system.tangent.solve(system.residual);
        stiffness = stiffness_by_response(system);
        assign(system.increment, system.residual);
        scale_by(system.increment, 1 / largest_size(system.increment));
    }
    return stiffness;
}

double follower_shift(System& system) {
    if (!system.follower_solver.active()) return 0;
    constexpr int solves = 8;
    fill(system.increment, 0);
    find_softest_motion(system, solves);
    drag_increment(system);
    const double drag = inner(system.increment, system.residual);
    system.tangent.solve(system.residual);
    const double symmetric = stiffness_by_response(system);
    drag_increment(system);
    system.solve(system.residual);
    const double change = drag * std::abs(stiffness_by_response(system) - symmetric);
    // Up to the critical load, the stresses have used up all of the material's stiffness along that motion.
    const double rotation = largest_rotation(system.structure, system.increment);
    return change / measure_growth(system, system.increment, rotation).stiffness;
}

}  // namespace hhj::detail::HHJ_WIDE
