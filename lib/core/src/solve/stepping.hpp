// Chooses the load steps and judges each Newton iteration. It does one iteration a call, so a caller can bound
// its work.
#pragma once

#include "hhj/analysis.hpp"
#include "solve/newton.hpp"

namespace hhj::detail {

class Stepper {
public:
    int steps = 0;
    int iterations = 0;
    int negative_pivots = 0;  ///< of the settled state

    Status aim(Newton& newton, double load_factor);

    /// `Code::in_progress` until the target is reached. A failure goes back to the settled state.
    Status iterate(Newton& newton, const Options& options);

    /// Drops the step under way, and the target.
    void abandon(Newton& newton);

    double load_factor(double t) const { return t == 1 ? target_ : start_ + t * (target_ - start_); }
    bool reached() const { return reached_; }
    bool in_step() const { return count_ > 0; }

private:
    enum class Verdict { unfinished, converged, diverged };

    Status iterate_linear(Newton& newton, const Options& options);
    Verdict predict(Newton& newton, const Options& options, double t, const Correction& correction);
    Verdict correct(Newton& newton, const Options& options, const Correction& correction);
    Verdict finish(Newton& newton, const Options& options, Correction correction);
    double next_t(const Newton& newton) const;
    void accept(Newton& newton);
    Status cut_back(Newton& newton, double t);

    double start_ = 0;   ///< the load factor at t = 0
    double target_ = 0;  ///< and at t = 1
    bool reached_ = true;
    bool retargeted_ = false;  ///< the target moved while a step was under way
    int budget_used_ = 0;

    double step_ = 1;            ///< the longest step in t to try next
    double rotation_limit_ = 0;  ///< the most that a predictor may turn
    int count_ = 0;              ///< iterations in this step
    double predicted_rotation_ = 0;
    double last_rotation_ = 0;
};

}  // namespace hhj::detail
