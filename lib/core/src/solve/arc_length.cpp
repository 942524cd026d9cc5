// Steps that prescribe a length along the path, and find the load. Lengths are those of the nodes' displacements,
// and corrections are at right angles to the step so far. A step is as long as keeps the path's bend small.
#include "solve/algebra.hpp"
#include "solve/stepping.hpp"

namespace hhj::detail {
namespace {

/// The bend of a step, in radians, that is aimed at: when the path is to be drawn, and when it is only to be passed.
constexpr double tracing_bend = 0.1;
constexpr double passing_bend = 0.2;

/// The most that an arc-length predictor may turn the shell.
constexpr double arc_rotation = 0.5;

constexpr int most_doubts = 12;

/// Products of the step so far, s, the correction a and the rate b, over the displacements.
struct PathProducts {
    double ss = 0, sa = 0, sb = 0, bb = 0;

    explicit PathProducts(const Newton& newton) {
        for (int i = 0; i < 3 * newton.structure.topology.node_count(); ++i) {
            const double s = newton.current.displacement[i] - newton.settled.displacement[i];
            ss += s * s;
            sa += s * newton.residual[i];
            sb += s * newton.increment[i];
            bb += newton.increment[i] * newton.increment[i];
        }
    }
};

/// The angle between two slopes, by the chord of the unit circle.
double bend_between(double a, double b) {
    const double cosine = (1 + a * b) / std::sqrt((1 + a * a) * (1 + b * b));
    return std::sqrt(std::max(0.0, 2 - 2 * cosine));
}

/// The cubic from 0 to `rise` over [0, 1], with the slopes m0 and m1 of opposite sign: where it turns, and its value.
std::array<double, 2> turning_point(double rise, double m0, double m1) {
    const double b = 3 * rise - 2 * m0 - m1;
    const double c = m0 + m1 - 2 * rise;
    double low = 0;
    double high = 1;
    for (int i = 0; i < 40; ++i) {
        const double x = 0.5 * (low + high);
        ((m0 + x * (2 * b + 3 * c * x)) * m0 > 0 ? low : high) = x;
    }
    return {low, low * (m0 + low * (b + c * low))};
}

}  // namespace

Stepper::Verdict Stepper::predict_by_arc(Newton& newton, const Correction& correction) {
    const double rate = std::sqrt(PathProducts(newton).bb);
    const double direction = target_ < start_ ? -heading_ : heading_;
    const double t = newton.settled.t;
    // Loads that move no node, or next to nothing, have no path to measure.
    if (rate == 0 || (!returning_ && tracing_ && newton.settled.t == 0 && rate < 1e-6 * newton.distance_from_rest())) {
        mode_ = Mode::load;
        step_ = 1;
        return Verdict::rejected;
    }
    if (scale_ == 0) {
        // The secant softness so far, since the tangent's is unbounded near a limit point.
        const double load = load_in_t(t);
        scale_ =
            load > 0 && newton.distance_from_rest() > 0 ? std::min(rate, newton.distance_from_rest() / load) : rate;
    }
    if (step_ == 0) step_ = 0.05 * std::max(scale_, newton.distance_from_rest());

    const double rotation_rate = newton.largest_rotation();
    predicted_rotation_ = rotation_rate * step_ / rate;
    double rise = direction * step_ / rate * allowed_share(newton, correction, std::min(rotation_limit_, arc_rotation));
    landing_ = t + 1.05 * rise >= 1;
    if (landing_) rise = 1 - t;
    step_ = std::abs(rise) * rate;
    predicted_rotation_ = std::abs(rise) * rotation_rate;
    slope_ = direction / rate;
    scale_by(newton.increment, rise);
    newton.move(landing_ ? 1 : t + rise);
    return Verdict::unfinished;
}

Stepper::Verdict Stepper::correct_by_arc(Newton& newton, const Options& options, const Correction& correction) {
    const PathProducts p(newton);
    const double t = newton.current.t;
    double change = landing_ ? 0 : -p.sa / p.sb;
    const bool overshoots = !landing_ && t + change >= 1;
    if (overshoots) change = 1 - t;
    landing_ = landing_ || overshoots;
    scale_by(newton.increment, change);
    add_scaled(newton.increment, 1, newton.residual);
    if (!std::isfinite(change) || diverging(newton.largest_rotation())) return Verdict::diverged;
    if (overshoots || correction.decrement > correction.noise) newton.move(landing_ ? 1 : t + change);
    if (overshoots || !is_small(correction, options.tolerance)) return Verdict::unfinished;

    if (correction.crushed_cell >= 0) {
        crushed_cell_ = correction.crushed_cell;
        return Verdict::diverged;
    }
    const double length = std::sqrt(p.ss);
    return judge_arc(newton, {length, newton.current.t - newton.settled.t, slope_, length / p.sb,
                              std::abs(p.sb) / (length * std::sqrt(p.bb))});
}

Stepper::Verdict Stepper::judge_arc(Newton& newton, const Arc& arc) {
    const double secant = scale_ * arc.rise / arc.length;
    const double bend =
        std::max({bend_between(scale_ * arc.start_slope, secant) + bend_between(secant, scale_ * arc.end_slope),
                  std::sqrt(std::max(0.0, 2 - 2 * arc.alignment)), std::abs(arc.length / step_ - 1)});
    const double wanted = tracing_ ? tracing_bend : passing_bend;
    const auto reject = [&](double share) {
        step_ *= share;
        return Verdict::rejected;
    };
    if (!(bend <= 2 * wanted)) return reject(bend < 8 * wanted ? wanted / bend : 0.125);

    using Kind = CriticalPoint::Kind;
    const bool turned = arc.start_slope * arc.end_slope < 0;
    const int crossed = std::abs(newton.tangent.negative_pivots() - negative_pivots);
    // A limit point changes one pivot's sign. Anything else is a bifurcation; or else the step has changed lanes
    // where two branches nearly cross, which a shorter one will not.
    if (turned ? crossed != 1 : crossed > 0 && negative_pivots > 0) {
        if (++doubts_ <= (turned ? most_doubts : 3)) return reject(0.4);
        // The path ends on another one.
        if (turned && crossed == 0) {
            step_ = 0;
            return Verdict::rejected;
        }
        doubts_ = 0;
    }
    const Kind kind = turned ? Kind::limit : crossed > 0 ? Kind::bifurcation : Kind::none;
    double t_critical = newton.settled.t + 0.5 * arc.rise;
    if (turned) {
        const auto [share, rise] = turning_point(arc.rise, arc.length * arc.start_slope, arc.length * arc.end_slope);
        t_critical = newton.settled.t + rise;
        // The target lies below this peak, and was stepped over.
        if (t_critical > 1) return reject(0.5 * share);
        // One more try, to end the step just past the turn.
        if (!homing_ && share > 0.05 && share < 0.9) {
            homing_ = true;
            return reject(1.03 * share);
        }
        heading_ = -heading_;
        doubts_ = 0;
    } else if (crossed > 0 && (negative_pivots == 0 || newton.tangent.negative_pivots() == 0) &&
               !bracketed(newton.settled.t, newton.current.t)) {
        return reject(0.5);
    }
    homing_ = false;
    step_ *= std::clamp(wanted / bend, 0.5, 2.0);
    accept(newton, kind, t_critical);
    return Verdict::accepted;
}

bool Stepper::path_is_lost(const Newton& newton, Verdict verdict) const {
    if (verdict != Verdict::accepted) return !(step_ > 1e-7 * std::max(newton.distance_from_rest(), 1e-3 * scale_));
    // Stable and heading away, it is retracing its own way up.
    const bool away = (target_ < start_ ? -heading_ : heading_) < 0;
    if (away && negative_pivots == 0) return true;
    if (newton.settled.t < -20 * std::max({1.0, load_in_t(0), load_in_t(1)})) return true;
    // With a second way to fail, the path can loop for hundreds of steps. Only tracing has a use for those.
    return !tracing_ && negative_pivots > 1 && record.latest.kind == CriticalPoint::Kind::limit;
}

Stepper::Verdict Stepper::iterate_by_arc(Newton& newton, const Options& options, Status& status) {
    Correction correction;
    const Status solved = newton.linearise_path(correction);
    const bool sound = solved && is_finite(correction);
    if (!in_step() && !sound) {
        status = solved ? Status{Code::not_converged, "the loads are so large that the results overflow"} : solved;
        return Verdict::rejected;
    }
    ++count_;
    const Verdict verdict = !sound        ? Verdict::diverged
                            : count_ == 1 ? predict_by_arc(newton, correction)
                                          : correct_by_arc(newton, options, correction);
    if (verdict == Verdict::diverged) step_ *= 0.5;
    if (mode_ == Mode::arc && verdict != Verdict::unfinished && !reached_ && path_is_lost(newton, verdict))
        begin_settling(newton);
    return verdict;
}

}  // namespace hhj::detail
