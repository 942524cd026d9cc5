#include "path/stepper.hpp"

#include <utility>

namespace hhj::detail {

/// Returns the factor of the model's loads that the settled state carries, if it carries a multiple of them.
std::optional<double> Stepper::lay_path(std::optional<double> target, Departure& departure) {
    Newton& newton = path_.newton;
    const double settled = path_.course.load_factor(newton.settled_t());
    const bool proportional = path_.course.is_proportional(newton.settled_t());
    const bool same_loads = !loads_changed();
    loads_ = newton.loads_fingerprint();
    if (keeps_loads_) {
        departure = newton.aim(target ? std::optional(*target - settled) : target, true);
        return settled;
    }
    departure = newton.aim(target, false);
    if (proportional && (same_loads || settled == 0)) return settled;
    return departure.load_factor;
}

Status Stepper::set_out(double target, bool by_arc_length) {
    Newton& newton = path_.newton;
    path_.retreat();
    if (const Status status = read_values(); !status) return fail(status);
    const double last_factor = load_factor();
    const std::uint64_t last_loads = loads_;
    Departure departure;
    std::optional<double> start = lay_path(target, departure);
    if (newton.linear() && departure.dwarfs_end) {
        newton.unload();
        if (const Status status = newton.read_values(); !status) return fail(status);
        start = newton.aim(target, false).load_factor;
    }
    if (start) {
        path_.course = {.start = *start, .target = target};
    } else {
        // Any size will do for a start that is all but unloaded, or a change that is all but none.
        constexpr double least_size = 0.01;
        constexpr double greatest_size = 1e9;
        path_.course = {.start = target == 0 ? last_factor : 0,
                        .target = target,
                        .other_loads = std::clamp(departure.size, least_size, greatest_size)};
    }
    const bool same_path = start && loads_ == last_loads;
    path_.next_target.reset();
    path_.tracing = by_arc_length;
    path_.peak = 0;
    path_.falls = 0;
    path_.crushed_cell = -1;
    path_.status = {};
    if (!path_.returning) path_.heading = path_.course.sense();
    double& furthest_stable = path_.record.furthest_stable;
    if (stable()) {
        furthest_stable = path_.course.start;
    } else if (!same_path) {
        furthest_stable = start && last_factor != 0 ? furthest_stable * *start / last_factor : 0;
    }
    load_control_ = {};
    arc_length_ = {};
    phase_ = Phase::under_way;
    budget_used_ = 0;

    // Within a snap-through the path goes on the way that it was going, even away from the target. Under other loads
    // there is no such way, and the shell falls to a stable state.
    way_ = Way::load_control;
    if (path_.returning && !same_path) {
        hand_over(Way::settling, 0);
    } else if ((by_arc_length || path_.returning) && path_.course.changes_loads()) {
        hand_over(Way::arc_length, 0);
    }
    return {};
}

bool Stepper::can_change_course() const {
    if (phase_ != Phase::under_way || budget_used_ == 0) return true;
    if (!accepted_) return false;
    return path_.newton.t() == 1 || (way_ == Way::load_control && !load_control_.is_bracketing());
}

Status Stepper::aim(double target) {
    // At the end of its course the stepper is under way only for the sake of a waiting target.
    const bool at_end = !under_way() || path_.newton.settled_t() == 1;
    path_.next_target.reset();
    if (!at_end && target == path_.course.target && !loads_changed()) return {};
    if (can_change_course()) return set_out(target, false);
    if (const Status status = path_.newton.read_values(); !status) return fail(status);
    path_.next_target = target;
    return {};
}

Status Stepper::take_loads_as_rate(std::optional<double>& load_factor) {
    if (const Status status = read_values(); !status) return status;
    const double last_factor = this->load_factor();
    Departure departure;
    load_factor = lay_path(std::nullopt, departure);
    const double start = load_factor.value_or(last_factor);
    path_.course = {.start = start, .target = start + 1};
    if (!load_factor) path_.course.other_loads = 1;
    return {};
}

Status Stepper::read_values() {
    if (keeps_loads_ && loads_changed())
        return {Code::invalid_argument, "the loads have changed since those before them were kept; keep these too"};
    return path_.newton.read_values();
}

void Stepper::keep_loads() {
    path_.retreat();
    keeps_loads_ = true;
    loads_ = path_.newton.loads_fingerprint();
    path_.course = {};
    path_.record = {};
    path_.next_target.reset();
    path_.returning = false;
}

void Stepper::unload() {
    keep_loads();
    keeps_loads_ = false;
    path_.newton.unload();
    phase_ = Phase::reached;
}

void Stepper::abandon() {
    path_.retreat();
    path_.next_target.reset();
    phase_ = Phase::failed;
}

Status Stepper::fail(const Status& status) {
    abandon();
    return status;
}

/// A thin shell's matrix loses digits that its residual, formed from the strains, keeps. Refinement wins them back.
Outcome Stepper::solve_linear(double tolerance) {
    constexpr int most_refinements = 20;
    Newton& newton = path_.newton;
    Correction correction;
    path_.status = newton.linearise(1, correction, 0);
    path_.step.iterations = 1;
    for (int pass = 0; path_.status; ++pass) {
        if (pass == most_refinements) {
            path_.status = {Code::singular, "the stiffness is too ill-conditioned to solve: is a part free to move?"};
        } else if (!correction.is_finite()) {
            path_.status = overflowing_loads;
        } else if (correction.is_below(tolerance)) {
            if (!correction.skipped) newton.move(1);
            path_.accept();
            return {Verdict::accepted};
        } else {
            newton.move_and_refine(correction);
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

bool Stepper::meets_stop(Verdict verdict) const {
    if (!path_.has_stop()) return false;
    if (verdict != Verdict::accepted) return verdict == Verdict::stopped;
    return (path_.stops_at_limit() && path_.record.latest.kind == CriticalPoint::Kind::limit) ||
           path_.stop->is_reached(path_.newton);
}

void Stepper::hand_over(Way next, double length) {
    if (way_ == Way::settling) {
        load_control_ = {};
        arc_length_.forget_scale();
    }
    way_ = next;
    switch (next) {
        case Way::load_control: load_control_.resume(length > 0 ? length : 1); break;
        case Way::arc_length: arc_length_.resume(length); break;
        case Way::settling: settling_.begin(path_); break;
    }
}

Status Stepper::iterate(const Options& options) {
    if (path_.next_target && can_change_course()) {
        if (const Status status = set_out(*path_.next_target, false); !status) return status;
    }
    accepted_ = path_.record.jumped = false;
    path_.record.latest = {};
    if (budget_used_++ >= options.max_iterations)
        return fail({Code::not_converged, "the limit on iterations was reached"});
    count_up(path_.record.iterations);
    Outcome outcome = take_turn(options.tolerance);
    if (!path_.status) return fail(path_.status);
    if (outcome.verdict == Verdict::overtaken && path_.next_target) {
        if (const Status status = set_out(*path_.next_target, false); !status) return status;
        budget_used_ = 1;
        outcome = load_control_.start_with_last_factor(path_);
    }
    if (outcome.verdict == Verdict::diverged) path_.step.adapt_to_divergence();
    if (outcome.verdict == Verdict::diverged || outcome.verdict == Verdict::rejected) {
        path_.retreat();
        // What comes next may be delicate, and must start from a true equilibrium.
        if (std::exchange(path_.provisional, false)) {
            load_control_ = {};
            load_control_.mend();
            way_ = Way::load_control;
            outcome.next.reset();
        }
    }
    if (outcome.next) hand_over(*outcome.next, outcome.length);
    accepted_ = outcome.verdict == Verdict::accepted;
    path_.record.stopped = meets_stop(outcome.verdict);
    if (with_extras && path_.record.stopped) {
        path_.retreat();
    } else if (!accepted_ || path_.newton.t() != 1 || path_.next_target) {
        return {Code::in_progress, "the target has not been reached yet"};
    }
    phase_ = Phase::reached;
    return {};
}

}  // namespace hhj::detail
