#include "solve/stepping.hpp"

namespace hhj::detail {
namespace {

// A step's length is set by how far its predictor turns the shell, which has no units and is known before the step
// is tried. The mixed form takes two radians in about seven iterations.
constexpr double most_rotation = 2.5;
constexpr double least_rotation = 0.05;
constexpr int easy_iterations = 6;
constexpr int hard_iterations = 9;
constexpr int most_iterations = 20;

/// A step that would use up more of the stiffness might leap a snap-through unseen, and converge beyond it.
constexpr double most_softening = 0.5;

}  // namespace

Status Stepper::aim(Newton& newton, double target, bool by_arc_length) {
    const double settled = load_factor(newton.settled.t);
    if (by_arc_length) abandon(newton);
    if (const Status status = newton.aim(target); !status) return status;
    start_ = settled;
    target_ = target;
    reached_ = false;
    retargeted_ = in_step();
    tracing_ = by_arc_ = by_arc_length && target != settled;
    // Only tracing goes on the way that it was going, even away from its target.
    if (!tracing_ || heading_ == 0 || negative_pivots == 0) heading_ = target < settled ? -1 : 1;
    homing_ = false;
    budget_used_ = 0;
    crushed_cell_ = -1;
    step_ = by_arc_ ? 0 : 1;
    ceiling_ = 2;
    scale_ = 0;
    record.furthest_stable = 0;
    if (iterations == 0) rotation_limit_ = most_rotation;
    return {};
}

/// The decrement is no guide to this: it leaps with the membrane strain of every large rotation.
bool Stepper::diverging(double rotation) {
    const bool wild = rotation > 1.5 * std::max(predicted_rotation_, 0.5);
    const bool growing = count_ > 2 && rotation > std::max(last_rotation_, 0.3 * std::max(predicted_rotation_, 0.1));
    last_rotation_ = rotation;
    return wild || growing || count_ > most_iterations;
}

/// How much of the predictor may be taken. Shares are 1/n, so that no sliver of a step is left at the end.
double Stepper::allowed_share(const Newton& newton, const Correction& correction, double rotation_limit) const {
    double parts = predicted_rotation_ / (1.1 * rotation_limit);
    if (!by_arc_ && negative_pivots == 0 && predicted_rotation_ > 1e-6) {
        parts = std::max(parts, newton.softening(correction, predicted_rotation_) / most_softening);
    }
    return parts > 1 ? 1 / std::ceil(parts) : 1;
}

bool Stepper::bracketed(double from, double to) const {
    // Where the loads' values have changed and not their factor, t itself must serve.
    const double reach = target_ == start_ ? 1 : std::abs(load_factor(to) / (target_ - start_));
    return std::abs(to - from) <= std::max(load_resolution * reach, 1e-12);
}

void Stepper::accept(Newton& newton, CriticalPoint::Kind kind, double t_critical) {
    record.latest = {};
    if (kind != CriticalPoint::Kind::none) {
        record.latest = {kind, load_factor(t_critical), {load_factor(newton.settled.t), load_factor(newton.current.t)}};
        if (record.first.kind == CriticalPoint::Kind::none) record.first = record.latest;
        const bool limit = kind == CriticalPoint::Kind::limit;
        ++(limit ? record.limit_points : record.bifurcations);
        record.snapped = record.snapped || (limit && !tracing_);
        if (limit && negative_pivots == 0) record.furthest_stable = std::max(record.furthest_stable, t_critical);
    }
    newton.settle();
    negative_pivots = newton.tangent.negative_pivots();
    if (negative_pivots == 0) record.furthest_stable = std::max(record.furthest_stable, newton.settled.t);
    ++steps;
    if (count_ <= easy_iterations)
        rotation_limit_ = std::clamp(1.5 * predicted_rotation_, rotation_limit_, most_rotation);
    if (count_ >= hard_iterations)
        rotation_limit_ = std::clamp(0.7 * predicted_rotation_, least_rotation, rotation_limit_);
    count_ = 0;
    reached_ = newton.settled.t == 1;
}

void Stepper::retreat(Newton& newton) {
    if (in_step()) newton.restore();
    count_ = 0;
    retargeted_ = false;
}

void Stepper::abandon(Newton& newton) {
    retreat(newton);
    reached_ = true;
}

Status Stepper::iterate_linear(Newton& newton, const Options& options) {
    Correction correction;
    Status status = newton.linearise(1, correction);
    count_ = 1;
    // A thin shell's matrix loses digits that its residual, formed from the strains, keeps. Refinement wins them back.
    for (int pass = 0; status; ++pass) {
        if (!is_finite(correction)) status = {Code::not_converged, "the loads are so large that the results overflow"};
        if (pass == 20)
            status = {Code::singular, "the stiffness is too ill-conditioned to solve: is a part free to move?"};
        if (!status) break;
        newton.move(1);
        if (is_small(correction, options.tolerance)) break;
        newton.reuse_factor(correction);
    }
    if (status) accept(newton, CriticalPoint::Kind::none, 0);
    abandon(newton);
    return status;
}

Status Stepper::iterate(Newton& newton, const Options& options) {
    if (reached_) return {};
    Status status{Code::not_converged, "the limit on iterations was reached"};
    if (budget_used_++ < options.max_iterations) {
        ++iterations;
        if (newton.linear) return iterate_linear(newton, options);
        status = {};
        const Verdict verdict =
            by_arc_ ? iterate_by_arc(newton, options, status) : iterate_by_load(newton, options, status);
        if (verdict == Verdict::diverged)
            rotation_limit_ = std::clamp(0.5 * predicted_rotation_, least_rotation, rotation_limit_);
        if (verdict == Verdict::diverged || verdict == Verdict::rejected) retreat(newton);
    }
    if (!status) abandon(newton);
    return !status || reached_ ? status : Status{Code::in_progress, "the target has not been reached yet"};
}

}  // namespace hhj::detail
