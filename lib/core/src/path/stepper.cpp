#include "path/stepper.hpp"

namespace hhj::detail {

Status Stepper::aim(double target, bool by_arc_length) {
    const double settled = path_.course.load_factor(path_.newton.settled_t());
    if (const Status status = path_.newton.aim(target, true); !status) return status;
    path_.course = {.start = settled, .target = target};
    path_.tracing = by_arc_length;
    path_.peak = 0;
    path_.crushed_cell = -1;
    path_.status = {};
    if (!path_.returning) path_.heading = path_.course.sense();
    if (stable()) path_.record.furthest_stable = settled;

    // Within a snap-through the path goes on the way that it was going, even away from the target.
    const bool by_arc = (by_arc_length || path_.returning) && target != settled && !path_.in_step();
    way_ = by_arc ? Way::arc_length : Way::load_control;
    load_control_ = {};
    load_control_.retarget(path_.in_step());
    arc_length_ = {};
    phase_ = Phase::under_way;
    budget_used_ = 0;
    return {};
}

Status Stepper::take_loads_as_rate() {
    const double settled = load_factor();
    if (const Status status = path_.newton.aim(1, false); !status) return status;
    path_.course = {.start = settled, .target = settled + 1};
    return {};
}

void Stepper::retreat() {
    path_.retreat();
    load_control_.retarget(false);
}

void Stepper::abandon() {
    retreat();
    phase_ = Phase::failed;
}

/// A thin shell's matrix loses digits that its residual, formed from the strains, keeps. Refinement wins them back.
Outcome Stepper::solve_linear(double tolerance) {
    constexpr int most_refinements = 20;
    Newton& newton = path_.newton;
    Correction correction;
    path_.status = newton.linearise(1, correction);
    path_.step.iterations = 1;
    for (int pass = 0; path_.status; ++pass) {
        if (pass == most_refinements) {
            path_.status = {Code::singular, "the stiffness is too ill-conditioned to solve: is a part free to move?"};
        } else if (!correction.is_finite()) {
            path_.status = overflowing_loads;
        } else {
            newton.move(1);
            if (correction.is_below(tolerance)) {
                path_.accept();
                return {Verdict::accepted};
            }
            newton.reuse_factor(correction);
        }
    }
    return {Verdict::rejected};
}

Outcome Stepper::take_turn(double tolerance) {
    if (path_.newton.linear()) return solve_linear(tolerance);
    if (way_ == Way::load_control) return load_control_.iterate(path_, tolerance);
    if (way_ == Way::arc_length) return arc_length_.iterate(path_, tolerance);
    return settling_.iterate(path_, tolerance);
}

void Stepper::hand_over(Way next, double arc_length) {
    if (way_ == Way::settling) {
        load_control_ = {};
        arc_length_.forget_scale();
    }
    way_ = next;
    switch (next) {
        case Way::load_control: load_control_.resume(); break;
        case Way::arc_length: arc_length_.resume(arc_length); break;
        case Way::settling: settling_.begin(path_); break;
    }
}

Status Stepper::iterate(const Options& options) {
    accepted_ = false;
    if (budget_used_++ >= options.max_iterations) {
        abandon();
        return {Code::not_converged, "the limit on iterations was reached"};
    }
    count_up(path_.record.iterations);
    const Outcome outcome = take_turn(options.tolerance);
    if (!path_.status) {
        abandon();
        return path_.status;
    }
    if (outcome.verdict == Verdict::diverged) path_.step.adapt_to_divergence();
    if (outcome.verdict == Verdict::diverged || outcome.verdict == Verdict::rejected) retreat();
    if (outcome.next) hand_over(*outcome.next, outcome.arc_length);
    accepted_ = outcome.verdict == Verdict::accepted;
    if (!accepted_ || path_.newton.t() != 1) return {Code::in_progress, "the target has not been reached yet"};
    phase_ = Phase::reached;
    return {};
}

}  // namespace hhj::detail
