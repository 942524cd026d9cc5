#include "path/newton.hpp"

#include "support/algebra.hpp"
#include "system/assembler.hpp"
#include "system/step_measures.hpp"

namespace hhj::detail {
namespace {

double solve(const System& system, std::span<double> forces) {
    return system.follower_solver.solve(system.tangent, system.follower(), forces);
}

}  // namespace

bool Newton::linear() const { return system_->state.linear(); }
double Newton::t() const { return system_->state.current.t; }
double Newton::settled_t() const { return system_->state.settled.t; }
int Newton::negative_pivots() const { return system_->tangent.negative_pivots(); }

Status Newton::aim(double load_factor, bool absolute) { return system_->aim(load_factor, absolute); }

/// Leaves in the increment how far the held dofs are from where the path has them at t.
bool Newton::find_support_motion(double t) const {
    const System& s = *system_;
    assign(s.increment, s.state.settled.displacement);
    add_scaled(s.increment, -1, s.state.current.displacement);
    s.structure.constraints.keep_held(s.increment);
    s.loads.add_support_rates(s.structure, t - settled_t(), s.increment);
    return !is_zero(s.increment);
}

/// Subtracts from the residual the internal forces, and those of the supports' motion, which is in the increment.
void Newton::form_residual(bool with_tangent, bool moves_supports, double drag, Correction& correction) {
    System& s = *system_;
    const std::span<const double> motion = moves_supports ? s.increment : std::span<double>{};
    if (moves_supports && s.follower_solver.active()) s.follower().add_product(motion, -1, s.residual);
    Terms terms{.drag = drag};
    if (with_tangent) terms.stiffness = linear() ? Stiffness::material : Stiffness::tangent;
    const Totals totals = assemble(s, terms, motion, s.residual);
    correction.energy = totals.energy;
    correction.crushed_cell = totals.crushed_cell;
    if (with_tangent) correction.noise = totals.noise;
}

Status Newton::linearise(double to, Correction& correction, double drag) {
    System& s = *system_;
    // Once the supports are where they belong, what is left of their motion is round-off.
    correction.moves_supports = to != t() && find_support_motion(to);
    fill(s.residual, 0);
    s.add_loads(to, s.residual);
    form_residual(true, correction.moves_supports, drag, correction);
    if (const Status status = s.tangent.factorise(); !status) return status;
    correction.decrement = solve(s, s.residual);
    if (!correction.moves_supports) fill(s.increment, 0);
    add_correction();
    return {};
}

Status Newton::linearise_path(Correction& correction) {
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
    correction.decrement = solve(s, s.residual);
    s.add_load_rate(s.increment);
    solve(s, s.increment);
    s.loads.add_support_rates(s.structure, 1, s.increment);
    return {};
}

void Newton::reuse_factor(Correction& correction) {
    System& s = *system_;
    correction.moves_supports = false;
    fill(s.residual, 0);
    s.add_loads(t(), s.residual);
    form_residual(false, false, 0, correction);
    assign(s.increment, s.residual);
    correction.decrement = solve(s, s.increment);
}

void Newton::scale_increment(double factor) { scale_by(system_->increment, factor); }
void Newton::add_correction() { add_scaled(system_->increment, 1, system_->residual); }

void Newton::move(double t) { system_->state.move(system_->increment, t); }
void Newton::settle() { system_->state.settle(); }
void Newton::restore() { system_->state.restore(); }

double Newton::largest_rotation() const { return detail::largest_rotation(system_->structure, system_->increment); }

double Newton::softening(const Correction& correction, double rotation) const {
    const auto [stiffness, growth] = measure_growth(system_->structure, system_->state, system_->increment, rotation);
    if (!correction.moves_supports) return -growth / correction.decrement;
    // Supports that carry the shell along rigidly meet no stiffness, and leave only round-off to divide.
    constexpr double rigid_share = 1e-9;
    return stiffness > rigid_share * correction.decrement ? -growth / stiffness : 0;
}

PathProducts Newton::path_products() const {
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

double Newton::distance_moved() const { return std::sqrt(path_products().ss); }

double Newton::distance_from_rest() const {
    const std::span<const double> u =
        system_->state.settled.displacement.first(system_->structure.dofs.displacement_count());
    return std::sqrt(inner(u, u));
}

}  // namespace hhj::detail
