#include "solve/stepping.hpp"

#include <cmath>

#include "solve/algebra.hpp"

namespace hhj::detail {
namespace {

// A step's length is set by how far its predictor turns the shell, which has no units and is known before the step
// is tried. The mixed form takes two radians in about seven iterations.
constexpr double most_rotation = 2.5;
constexpr double least_rotation = 0.05;
constexpr int easy_iterations = 6;
constexpr int hard_iterations = 9;
constexpr int most_iterations = 20;

/// Below this relative decrement the next one is likely to meet the tolerance, which the last factor can confirm.
constexpr double nearly_converged = 3e-5;

constexpr Status in_progress{Code::in_progress, "the target has not been reached yet"};

bool small(const Correction& c, double tolerance) {
    return !c.moves_supports && c.decrement <= std::max(tolerance * c.energy, c.noise);
}

bool finite(const Correction& c) { return std::isfinite(c.decrement + c.energy); }

}  // namespace

Status Stepper::aim(Newton& newton, double load_factor_) {
    const double settled = load_factor(newton.settled.t);
    if (const Status status = newton.aim(load_factor_); !status) return status;
    start_ = settled;
    target_ = load_factor_;
    reached_ = false;
    retargeted_ = in_step();
    budget_used_ = 0;
    step_ = 1;
    if (iterations == 0) rotation_limit_ = most_rotation;
    return {};
}

double Stepper::next_t(const Newton& newton) const {
    if (retargeted_) return 1;
    return in_step() ? newton.current.t : std::min(1.0, newton.settled.t + step_);
}

Stepper::Verdict Stepper::finish(Newton& newton, const Options& options, Correction correction) {
    if (small(correction, options.tolerance)) return Verdict::converged;
    const double ratio = correction.decrement / correction.energy;
    if (correction.moves_supports || !(ratio <= nearly_converged)) return Verdict::unfinished;
    newton.reuse_factor(correction);
    if (!small(correction, options.tolerance)) return Verdict::unfinished;
    if (correction.decrement > correction.noise) newton.move(newton.current.t);
    return Verdict::converged;
}

Stepper::Verdict Stepper::predict(Newton& newton, const Options& options, double t, const Correction& correction) {
    predicted_rotation_ = newton.largest_rotation();
    if (!retargeted_ && predicted_rotation_ > 1.1 * rotation_limit_) {
        const double share = 1 / std::ceil(predicted_rotation_ / (1.1 * rotation_limit_));
        scale_by(newton.increment, share);
        t = newton.settled.t + share * (t - newton.settled.t);
        predicted_rotation_ *= share;
    }
    newton.move(t);
    return finish(newton, options, correction);
}

Stepper::Verdict Stepper::correct(Newton& newton, const Options& options, const Correction& correction) {
    const double rotation = newton.largest_rotation();
    if (correction.decrement <= correction.noise) return Verdict::converged;
    // The decrement is no guide here: it leaps with the membrane strain of every large rotation.
    const bool wild = rotation > 1.5 * std::max(predicted_rotation_, 0.5);
    const bool growing = count_ > 2 && rotation > std::max(last_rotation_, 0.3 * std::max(predicted_rotation_, 0.1));
    if (wild || growing || count_ > most_iterations) return Verdict::diverged;
    last_rotation_ = rotation;
    newton.move(newton.current.t);
    return finish(newton, options, correction);
}

void Stepper::accept(Newton& newton) {
    newton.settle();
    negative_pivots = newton.tangent.negative_pivots();
    ++steps;
    step_ *= 2;
    if (count_ <= easy_iterations)
        rotation_limit_ = std::clamp(1.5 * predicted_rotation_, rotation_limit_, most_rotation);
    if (count_ >= hard_iterations)
        rotation_limit_ = std::clamp(0.7 * predicted_rotation_, least_rotation, rotation_limit_);
    count_ = 0;
    reached_ = newton.settled.t == 1;
}

Status Stepper::cut_back(Newton& newton, double t) {
    step_ = 0.505 * (t - newton.settled.t);
    rotation_limit_ = std::clamp(0.5 * predicted_rotation_, least_rotation, rotation_limit_);
    newton.restore();
    count_ = 0;
    if (step_ > 1e-9) return in_progress;
    reached_ = true;
    return {Code::not_converged, "no equilibrium was found beyond the last converged load"};
}

void Stepper::abandon(Newton& newton) {
    if (in_step()) newton.restore();
    count_ = 0;
    retargeted_ = false;
    reached_ = true;
}

Status Stepper::iterate_linear(Newton& newton, const Options& options) {
    Correction correction;
    Status status = newton.linearise(1, correction);
    count_ = 1;
    // A thin shell's matrix loses digits that its residual, formed from the strains, keeps. Refinement wins them back.
    for (int pass = 0; status; ++pass) {
        if (!finite(correction) || pass == 20) {
            status = {Code::singular, "the stiffness is too ill-conditioned to solve: is a part free to move?"};
            break;
        }
        newton.move(1);
        if (small(correction, options.tolerance)) break;
        newton.reuse_factor(correction);
    }
    if (status)
        accept(newton);
    else
        abandon(newton);
    return status;
}

Status Stepper::iterate(Newton& newton, const Options& options) {
    if (reached_) return {};
    if (budget_used_++ == options.max_iterations) {
        abandon(newton);
        return {Code::not_converged, "the limit on iterations was reached"};
    }
    ++iterations;
    if (newton.linear) return iterate_linear(newton, options);

    const bool first = !in_step() || retargeted_;
    const double t = next_t(newton);
    Correction correction;
    const Status status = newton.linearise(t, correction);
    if (!status && !in_step()) {
        abandon(newton);
        return status;
    }
    count_ = first ? 1 : count_ + 1;
    Verdict verdict = Verdict::diverged;
    if (status && finite(correction)) {
        verdict = first ? predict(newton, options, t, correction) : correct(newton, options, correction);
    }
    retargeted_ = false;
    if (verdict == Verdict::diverged) return cut_back(newton, first ? t : newton.current.t);
    if (verdict == Verdict::converged) accept(newton);
    return reached_ ? Status{} : in_progress;
}

}  // namespace hhj::detail
