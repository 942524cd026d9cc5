// Steps that prescribe the load.
#include "solve/algebra.hpp"
#include "solve/stepping.hpp"

namespace hhj::detail {
namespace {

/// Below this relative decrement the next one is likely to meet the tolerance, which the last factor can confirm.
/// After a predictor that factor is the last step's, and its inertia holds only if next to nothing has changed.
constexpr double nearly_converged = 3e-5;
constexpr double nearly_unchanged = 1e-10;

}  // namespace

Stepper::Verdict Stepper::finish_by_load(Newton& newton, const Options& options, Correction correction) {
    if (is_small(correction, options.tolerance)) return judge_load_step(newton, correction);
    if (!is_small(correction, count_ == 1 ? nearly_unchanged : nearly_converged)) return Verdict::unfinished;
    newton.reuse_factor(correction);
    if (!is_small(correction, options.tolerance)) return Verdict::unfinished;
    if (correction.decrement > correction.noise) newton.move(newton.current.t);
    return judge_load_step(newton, correction);
}

Stepper::Verdict Stepper::predict_by_load(Newton& newton, double t, const Correction& correction) {
    predicted_rotation_ = newton.largest_rotation();
    const double share = retargeted_ ? 1 : allowed_share(newton, correction, rotation_limit_);
    if (share < 1) {
        scale_by(newton.increment, share);
        t = newton.settled.t + share * (t - newton.settled.t);
        predicted_rotation_ *= share;
    }
    newton.move(t);
    slope_ = retargeted_ ? 0 : newton.distance_moved();
    // Steps that the stiffness has cut so short are closing in on a limit point.
    if (share < 1 && predicted_rotation_ < 0.5 * rotation_limit_ && bracketed(newton.settled.t, newton.current.t)) {
        mode_ = Mode::arc;
        step_ = slope_;
        return Verdict::rejected;
    }
    return Verdict::unfinished;
}

Stepper::Verdict Stepper::judge_load_step(Newton& newton, const Correction& correction) {
    const double from = newton.settled.t;
    const double to = newton.current.t;
    const int negative = newton.tangent.negative_pivots();
    // Far beyond its prediction, a step may have leapt to another branch.
    const bool leapt = slope_ > 0 && newton.distance_moved() > 2 * slope_ && predicted_rotation_ > 1e-9;
    if (correction.crushed_cell >= 0) crushed_cell_ = correction.crushed_cell;
    if (leapt || correction.crushed_cell >= 0) {
        step_ = 0.505 * (to - from);
        if (bracketed(newton.settled.t, newton.current.t)) {
            mode_ = Mode::arc;
            step_ = slope_;
        }
        return Verdict::rejected;
    }
    // Shorter steps either find the stable path that this one has missed, or bracket a bifurcation.
    const bool changed = (negative == 0) != (negative_pivots == 0);
    if (changed && !bracketed(from, to)) {
        ceiling_ = to;
        step_ = 0.5 * (to - from);
        return Verdict::rejected;
    }
    accept(newton, negative != negative_pivots ? CriticalPoint::Kind::bifurcation : CriticalPoint::Kind::none,
           0.5 * (from + to));
    if (to >= ceiling_ || changed) ceiling_ = 2;
    if (changed) step_ = 1;
    step_ *= 2;
    if (ceiling_ <= 1) step_ = (bracketed(to, ceiling_) ? 1 : 0.5) * (ceiling_ - to);
    return Verdict::accepted;
}

Stepper::Verdict Stepper::iterate_by_load(Newton& newton, const Options& options, Status& status) {
    const bool first = !in_step() || retargeted_;
    double t = retargeted_ ? 1 : first ? newton.settled.t + step_ : newton.current.t;
    if (first && t > std::min(ceiling_, 1.0) - 1e-14) t = std::min(ceiling_, 1.0);
    Correction correction;
    const Status solved = newton.linearise(t, correction);
    if (!in_step() && !(solved && is_finite(correction))) {
        status = solved ? Status{Code::not_converged, "the loads are so large that the results overflow"} : solved;
        return Verdict::rejected;
    }
    count_ = first ? 1 : count_ + 1;

    Verdict verdict = solved && is_finite(correction) ? Verdict::unfinished : Verdict::diverged;
    if (verdict == Verdict::unfinished && first) {
        verdict = predict_by_load(newton, t, correction);
    } else if (verdict == Verdict::unfinished) {
        // A correction that is round-off would only add noise to the result of a tiny load.
        if (correction.decrement <= correction.noise) return judge_load_step(newton, correction);
        if (diverging(newton.largest_rotation())) verdict = Verdict::diverged;
        if (verdict == Verdict::unfinished) newton.move(t);
    }
    retargeted_ = false;
    if (verdict == Verdict::unfinished) return finish_by_load(newton, options, correction);
    if (verdict == Verdict::diverged) {
        step_ = 0.505 * (t - newton.settled.t);
        if (bracketed(newton.settled.t, t)) {
            mode_ = Mode::arc;
            step_ = 0.5 * slope_;
        }
    }
    return verdict;
}

}  // namespace hhj::detail
