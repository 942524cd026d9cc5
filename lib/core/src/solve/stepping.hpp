// Chooses the steps and judges each Newton iteration. It does one iteration a call, so a caller can bound its work.
//
// Steps prescribe the load (load_control.cpp) for as long as that makes headway. Toward a limit point they shrink,
// and steps of prescribed length (arc_length.cpp) take over until the target is reached. Where those lose the path,
// the shell is let settle into a stable state (settling.cpp).
#pragma once

#include "hhj/analysis.hpp"
#include "solve/newton.hpp"

namespace hhj::detail {

/// What the path has met.
struct PathRecord {
    int limit_points = 0;
    int bifurcations = 0;
    int jumps = 0;
    bool snapped = false;
    CriticalPoint first;
    CriticalPoint latest;        ///< of the last step; of no kind if that passed none
    double furthest_stable = 0;  ///< a load factor
};

class Stepper {
public:
    int steps = 0;
    int iterations = 0;
    int negative_pivots = 0;  ///< of the settled state
    PathRecord record;

    Status aim(Newton& newton, double target, bool by_arc_length);

    /// Leaves the state where it is, with a path whose rate is the model's loads.
    Status take_loads_as_rate(Newton& newton);

    /// `Code::in_progress` until the target is reached. A failure goes back to the settled state.
    Status iterate(Newton& newton, const Options& options);

    /// Drops the step under way; `abandon` drops the target too.
    void retreat(Newton& newton);
    void abandon(Newton& newton);

    double load_factor(double t) const { return t == 1 ? target_ : start_ + t * (target_ - start_); }
    /// There is nothing left to do: the target has been reached, or given up.
    bool reached() const { return reached_; }
    bool accepted() const { return accepted_; }  ///< by the last iteration
    bool failed() const { return failed_; }
    bool in_step() const { return count_ > 0; }

private:
    enum class Mode : std::uint8_t { load, arc, settling };
    enum class Verdict { unfinished, accepted, diverged, rejected };

    Status iterate_linear(Newton& newton, const Options& options);
    bool diverging(double rotation);
    double allowed_share(const Newton& newton, const Correction& correction, double rotation_limit) const;
    bool bracketed(double from, double to) const;
    /// The size of the load at t, in units of t.
    double load_in_t(double t) const;
    void accept(Newton& newton, CriticalPoint::Kind kind, double t_critical);

    Verdict iterate_by_load(Newton& newton, const Options& options, Status& status);
    Verdict predict_by_load(Newton& newton, double t, const Correction& correction);
    Verdict finish_by_load(Newton& newton, const Options& options, Correction correction);
    Verdict judge_load_step(Newton& newton, const Correction& correction);

    Verdict iterate_by_arc(Newton& newton, const Options& options, Status& status);
    Verdict predict_by_arc(Newton& newton, const Correction& correction);
    Verdict correct_by_arc(Newton& newton, const Options& options, const Correction& correction);

    /// A step as the path sees it: its length in the displacement, and dt per length at its ends.
    struct Arc {
        double length, rise, start_slope, end_slope;
        double alignment;  ///< the cosine between the step and the path at its end
    };
    Verdict judge_arc(Newton& newton, const Arc& arc);
    bool path_is_lost(const Newton& newton, Verdict verdict) const;

    void begin_settling(Newton& newton);
    Verdict iterate_settling(Newton& newton, const Options& options, Status& status);

    double start_ = 0;   ///< the load factor at t = 0
    double target_ = 0;  ///< and at t = 1
    bool reached_ = true;
    bool failed_ = false;
    bool accepted_ = false;
    bool returning_ = false;   ///< the state lies between two limit points
    bool retargeted_ = false;  ///< the target moved while a step was under way
    bool tracing_ = false;     ///< the caller asked for arc length
    Mode mode_ = Mode::load;
    bool landing_ = false;  ///< this arc-length step ends on the target
    bool homing_ = false;   ///< and this one was cut to end on a limit point
    int heading_ = 0;       ///< the sign of the load factor's change along the path that was last followed
    int doubts_ = 0;        ///< how often this step was halved because its pivots and its slopes disagree
    int budget_used_ = 0;
    int crushed_cell_ = -1;  ///< the one for which a step toward this target was last rejected

    int count_ = 0;  ///< iterations in this step
    double predicted_rotation_ = 0;
    double last_rotation_ = 0;
    double rotation_limit_ = 0;  ///< the most that a predictor may turn
    double step_ = 1;            ///< the longest step to try next: in t, or by arc length in the displacement
    double ceiling_ = 1;         ///< a t at which a step has changed the stability; or the t to settle at
    double peak_ = 0;            ///< the highest t reached
    double drag_ = 0;
    double definite_drag_ = 0;  ///< the last that left no negative pivot
    double slope_ = 0;          ///< at the start of this step: the softness (load control), or dt per length
    double scale_ = 0;          ///< the length that counts as much as a unit of t, when the path's bend is measured
};

/// A change of stability is bracketed to this share of the load, and load control gives way at steps so short.
inline constexpr double load_resolution = 0.005;

inline bool is_small(const Correction& c, double tolerance) {
    return !c.moves_supports && c.decrement <= std::max(tolerance * c.energy, c.noise);
}

/// Beyond this bound, results formed from the state could overflow.
inline bool is_finite(const Correction& c) { return c.decrement + c.energy < 1e200; }

}  // namespace hhj::detail
