#include "solve/stepping.hpp"

#include <limits>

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

/// A control loop may run for longer than an int counts.
void count_up(int& count) { count += count < std::numeric_limits<int>::max() ? 1 : 0; }

}  // namespace

Status Stepper::aim(Newton& newton, double target, bool by_arc_length) {
    const double settled = load_factor(newton.settled.t);
    if (const Status status = newton.aim(target, true); !status) return status;
    start_ = settled;
    target_ = target;
    reached_ = failed_ = homing_ = false;
    retargeted_ = in_step();
    // Within a snap-through the path goes on the way that it was going, even away from the target.
    mode_ = (by_arc_length || returning_) && target != settled && !retargeted_ ? Mode::arc : Mode::load;
    tracing_ = by_arc_length;
    if (!returning_) heading_ = target < settled ? -1 : 1;
    budget_used_ = 0;
    crushed_cell_ = -1;
    step_ = mode_ == Mode::arc ? 0 : 1;
    peak_ = 0;
    doubts_ = 0;
    ceiling_ = 2;
    scale_ = 0;
    if (negative_pivots == 0) record.furthest_stable = settled;
    if (iterations == 0) rotation_limit_ = most_rotation;
    return {};
}

Status Stepper::take_loads_as_rate(Newton& newton) {
    const double settled = load_factor(newton.settled.t);
    if (const Status status = newton.aim(1, false); !status) return status;
    start_ = settled;
    target_ = settled + 1;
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
    if (mode_ == Mode::load && negative_pivots == 0 && predicted_rotation_ > 1e-6) {
        parts = std::max(parts, newton.softening(correction, predicted_rotation_) / most_softening);
    }
    return parts > 1 ? 1 / std::ceil(parts) : 1;
}

bool Stepper::bracketed(double from, double to) const {
    return std::abs(to - from) <= std::max(load_resolution * load_in_t(to), 1e-12);
}

/// Where the loads' values have changed and not their factor, the change itself must serve as the size.
double Stepper::load_in_t(double t) const {
    return target_ == start_ ? 1 : std::abs(load_factor(t) / (target_ - start_));
}

void Stepper::accept(Newton& newton, CriticalPoint::Kind kind, double t_critical) {
    const auto held = [&](double t) {
        if ((load_factor(t) - record.furthest_stable) * (target_ - start_) > 0) record.furthest_stable = load_factor(t);
    };
    record.latest = {};
    if (kind != CriticalPoint::Kind::none) {
        record.latest = {kind, load_factor(t_critical), {load_factor(newton.settled.t), load_factor(newton.current.t)}};
        if (record.first.kind == CriticalPoint::Kind::none) record.first = record.latest;
        const bool limit = kind == CriticalPoint::Kind::limit;
        count_up(limit ? record.limit_points : record.bifurcations);
        record.snapped = record.snapped || (limit && !tracing_);
        returning_ = returning_ != limit;
        if (limit && negative_pivots == 0) held(t_critical);
    }
    newton.settle();
    peak_ = std::max({peak_, newton.settled.t, t_critical});
    negative_pivots = newton.tangent.negative_pivots();
    if (negative_pivots == 0) {
        held(newton.settled.t);
        returning_ = false;
    }
    if (newton.settled.t == 1 && negative_pivots == 0) record.furthest_stable = target_;
    count_up(steps);
    accepted_ = true;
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
    reached_ = failed_ = true;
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
    if (status) {
        accept(newton, CriticalPoint::Kind::none, 0);
    } else {
        abandon(newton);
    }
    return status;
}

Status Stepper::iterate(Newton& newton, const Options& options) {
    accepted_ = false;
    Status status{Code::not_converged, "the limit on iterations was reached"};
    if (budget_used_++ < options.max_iterations) {
        count_up(iterations);
        if (newton.linear) return iterate_linear(newton, options);
        status = {};
        const Verdict verdict = mode_ == Mode::load  ? iterate_by_load(newton, options, status)
                                : mode_ == Mode::arc ? iterate_by_arc(newton, options, status)
                                                     : iterate_settling(newton, options, status);
        if (verdict == Verdict::diverged)
            rotation_limit_ = std::clamp(0.5 * predicted_rotation_, least_rotation, rotation_limit_);
        if (verdict == Verdict::diverged || verdict == Verdict::rejected) retreat(newton);
    }
    if (!status) abandon(newton);
    return !status || reached_ ? status : Status{Code::in_progress, "the target has not been reached yet"};
}

}  // namespace hhj::detail
