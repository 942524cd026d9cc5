#include "path/system_newton.hpp"

#include "discrete/fingerprint.hpp"
#include "support/algebra.hpp"
#include "system/assembler.hpp"
#include "system/decrement_bound.hpp"
#include "system/soft_motion.hpp"
#include "system/step_measures.hpp"

namespace hhj::detail::HHJ_WIDE {

bool SystemNewton::linear() const { return system_->state.linear(); }
double SystemNewton::t() const { return system_->state.current.t; }
double SystemNewton::settled_t() const { return system_->state.settled.t; }
int SystemNewton::negative_pivots() const { return system_->tangent.negative_pivots(); }

std::uint64_t SystemNewton::loads_fingerprint() const { return detail::loads_fingerprint(system_->structure.model); }
Status SystemNewton::read_values() { return system_->read_values(); }
Departure SystemNewton::aim(std::optional<double> load_factor, bool on_top) {
    return system_->aim(load_factor, on_top);
}

void SystemNewton::unload() {
    system_->loads.clear();
    system_->state.clear();
    system_->known_energy = 0;
    const std::optional<double> known_noise = system_->linear_noise;
    if (known_noise && system_->flexibility == 0) system_->flexibility = estimate_flexibility(*system_);
}

/// Leaves in the increment how far the held dofs are from where the path has them at t.
bool SystemNewton::find_support_motion(double t) const {
    const System& s = *system_;
    assign(s.increment, s.state.settled.displacement);
    add_scaled(s.increment, -1, s.state.current.displacement);
    s.structure.constraints.keep_held(s.increment);
    s.loads.add_support_rates(s.structure, t - settled_t(), s.increment);
    return !is_zero(s.increment);
}

/// Subtracts from the residual the internal forces, and those of the supports' motion, which is in the increment.
void SystemNewton::form_residual(bool with_tangent, bool moves_supports, double drag, Correction& correction) {
    System& s = *system_;
    const std::span<const double> motion = moves_supports ? s.increment : std::span<double>{};
    if (moves_supports && s.follower_solver.active()) s.follower().add_product(motion, -1, s.residual);
    const Terms terms{.stiffness = linear() ? Stiffness::material : Stiffness::tangent,
                      .rise = correction.rise,
                      .move = iterates_lag_ ? &s.increment : nullptr,
                      .drag = drag};
    const Totals totals =
        assemble(s, with_tangent ? Assembly::matrix_and_forces : Assembly::forces, terms, motion, s.residual);
    correction.energy = totals.energy;
    correction.crushed_cell = totals.crushed_cell;
    if (with_tangent) correction.noise = totals.noise;
    correction.link_noise = totals.link_noise;
}

void SystemNewton::form_residual_at(double to, bool with_tangent, double drag, Correction& correction) {
    // Once the supports are where they belong, what is left of their motion is round-off.
    correction.moves_supports = to != t() && find_support_motion(to);
    correction.rise = system_->loads.has_heat() ? to - t() : 0;
    fill(system_->residual, 0);
    system_->add_loads(to, system_->residual);
    // A further linear case starts from rest, where the cells have no forces.
    if (with_extras && !with_tangent && linear() && !iterates_lag_ && !correction.moves_supports &&
        !system_->loads.has_heat() && is_zero(system_->state.current.displacement))
        return;
    form_residual(with_tangent, correction.moves_supports, drag, correction);
}

void SystemNewton::solve_for_increment(Correction& correction) {
    correction.decrement = system_->tangent.solve(system_->residual);
    set_increment(correction);
}

/// From the solution for the symmetric part of the tangent, which is in the residual.
void SystemNewton::set_increment(const Correction& correction) {
    system_->follower_solver.refine(system_->tangent, system_->follower(), system_->residual);
    if (!correction.moves_supports) fill(system_->increment, 0);
    add_correction();
}

/// A further linear case is not refined if a bound puts its error far below any tolerance. That halves its
/// substitutions.
bool SystemNewton::needs_no_refinement(const Correction& correction) {
    // Of the energy: a thousandth of the default tolerance, which leaves room for a trace that is estimated too low.
    constexpr double negligible = 1e-15;
    if (!with_extras || system_->flexibility == 0 || correction.moves_supports || correction.rise != 0) return false;
    return correction.energy > 0 && bound_decrement(*system_) <= negligible * correction.energy;
}

Status SystemNewton::linearise(double t, Correction& correction, double drag) {
    const std::optional<double> known_noise = system_->linear_noise;
    form_residual_at(t, !known_noise, drag, correction);
    if (known_noise) {
        correction.noise = *known_noise;
        solve_for_increment(correction);
        return {};
    }
    const Status status = system_->tangent.factorise_and_solve(system_->residual, correction.decrement);
    if (status && linear()) system_->linear_noise = std::optional(correction.noise);
    if (status) set_increment(correction);
    return status;
}

void SystemNewton::reuse_factor(Correction& correction) {
    form_residual_at(t(), false, 0, correction);
    if (!needs_no_refinement(correction)) return solve_for_increment(correction);
    if (!system_->loads.has_heat()) system_->known_energy = 0.5 * correction.energy;
    correction.decrement = 0;
    correction.skipped = true;
}

void SystemNewton::move_and_refine(Correction& correction) {
    // Each rank forms the forces of its own cells, but needs the iterates of all.
    iterates_lag_ = !microcontroller && system_->tangent.ranks() == nullptr;
    move(1, 1);
    reuse_factor(correction);
    iterates_lag_ = false;
}

Status SystemNewton::linearise_path(Correction& correction) {
    System& s = *system_;
    fill(s.increment, 0);
    s.loads.add_support_rates(s.structure, 1, s.increment);
    const bool moves_supports = !is_zero(s.increment);
    fill(s.residual, 0);
    form_residual(true, moves_supports, 0, correction);
    if (const Status status = s.tangent.factorise(); !status) return status;
    if (moves_supports) {
        // The residual holds both the internal forces and those of the supports' motion. A second pass parts them.
        assign(s.increment, s.residual);
        fill(s.residual, 0);
        form_residual(false, false, 0, correction);
        add_scaled(s.increment, -1, s.residual);
    }
    s.add_loads(t(), s.residual);
    correction.decrement = s.solve(s.residual);
    s.add_load_rate(s.increment);
    s.solve(s.increment);
    s.loads.add_support_rates(s.structure, 1, s.increment);
    return {};
}

void SystemNewton::solve_for_rate(Correction& correction) {
    System& s = *system_;
    fill(s.increment, 0);
    s.loads.add_support_rates(s.structure, 1, s.increment);
    correction.moves_supports = !is_zero(s.increment);
    fill(s.residual, 0);
    if (correction.moves_supports) {
        // The internal forces of these two passes cancel, and leave those of the supports' motion.
        form_residual(false, false, 0, correction);
        scale_by(s.residual, -1);
        form_residual(false, true, 0, correction);
    }
    s.add_load_rate(s.residual);
    correction.rise = s.loads.has_heat() ? 1 : 0;
    solve_for_increment(correction);
}

void SystemNewton::add_way_to_settled() {
    add_scaled(system_->increment, 1, system_->state.settled.displacement);
    add_scaled(system_->increment, -1, system_->state.current.displacement);
}

void SystemNewton::scale_increment(double factor) { scale_by(system_->increment, factor); }
void SystemNewton::add_correction() { add_scaled(system_->increment, 1, system_->residual); }

void SystemNewton::move(double t, double reach) {
    system_->known_energy = 0;
    if (!iterates_lag_) system_->state.extrapolate_stresses(system_->increment);
    if (reach != 1) scale_increment(reach);
    system_->state.move(system_->increment, t);
}

void SystemNewton::settle() { system_->state.settle(); }
void SystemNewton::settle_ahead() { system_->state.settle_ahead(system_->increment); }

void SystemNewton::restore() {
    system_->known_energy = 0;
    system_->state.restore();
}

double SystemNewton::largest_rotation() const {
    return detail::largest_rotation(system_->structure, system_->increment);
}

bool SystemNewton::drives_links() const {
    const Links* links = system_->structure.links;
    return links != nullptr && std::ranges::any_of(system_->structure.link_plan->links(), [&](const Link& link) {
               return prescribed_value(*links, link) != 0;
           });
}

double SystemNewton::softening(const Correction& correction, double rotation) const {
    const auto [stiffness, growth] = measure_growth(*system_, system_->increment, rotation, correction.rise);
    if (!correction.moves_supports && !drives_links()) return -growth / correction.decrement;
    // Supports that carry the shell along rigidly meet no stiffness, and leave only round-off to divide.
    // A driven link adds its own stiffness to the decrement, which is far above a thin shell's.
    const double rigid_share = drives_links() ? 1e-16 : 1e-9;
    return stiffness > rigid_share * correction.decrement ? -growth / stiffness : 0;
}

PathProducts SystemNewton::path_products() const {
    const System& s = *system_;
    PathProducts p;
    for (int i = 0; i < s.structure.dofs.displacement_count(); ++i) {
        const double step = s.state.current.displacement[i] - s.state.settled.displacement[i];
        p.ss += step * step;
        p.sa += step * s.residual[i];
        p.sb += step * s.increment[i];
        p.bb += s.increment[i] * s.increment[i];
    }
    return p;
}

double SystemNewton::distance_moved() const { return std::sqrt(path_products().ss); }

double SystemNewton::distance_from_rest() const {
    const std::span<const double> u =
        system_->state.settled.displacement.first(system_->structure.dofs.displacement_count());
    return std::sqrt(inner(u, u));
}

double SystemNewton::find_softest_motion(int solves) {
    return with_extras ? detail::find_softest_motion(*system_, solves) : 0;
}

double SystemNewton::follower_shift() { return with_extras ? detail::follower_shift(*system_) : 0; }

PointMotion SystemNewton::motion_at(const Location& location) const {
    if (!with_extras) return {};
    const Structure& s = system_->structure;
    const Location own = s.topology.own_location(location);
    const ReferenceElement& e = s.element_of(own.cell);
    const auto value_of = [&](std::span<const double> dofs) {
        Vector3 sum = Vector3::Zero();
        for (int i = 0; i < e.nodes; ++i)
            sum += e.basis.value(i, own.xi) * node_value(dofs, s.dofs.cell_node(own.cell, i));
        return array_of(sum);
    };
    const State& state = system_->state;
    return {value_of(state.settled.displacement), value_of(state.current.displacement), value_of(system_->increment)};
}

}  // namespace hhj::detail::HHJ_WIDE
