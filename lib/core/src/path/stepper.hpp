// Takes the shell to a target, one Newton iteration a call, so that a caller can bound its work.
//
// Steps prescribe the load for as long as that makes headway. Toward a limit point they shrink, and steps of
// prescribed length take over until the target is reached. Where those lose the path, the shell is allowed to settle
// into a stable state.
#pragma once

#include "path/arc_length.hpp"
#include "path/load_control.hpp"
#include "path/settling.hpp"

namespace hhj::detail {

class Stepper {
public:
    void attach(System& system) { path_.newton.attach(system); }

    Status aim(double target, bool by_arc_length);

    /// Leaves the state where it is, with a path whose rate is the model's loads.
    Status take_loads_as_rate();

    /// `Code::in_progress` until the target is reached. A failure goes back to the settled state.
    Status iterate(const Options& options);

    /// Drops the step under way; `abandon` drops the target too.
    void retreat();
    void abandon();

    /// Of the current iterate.
    double load_factor() const { return path_.course.load_factor(path_.newton.t()); }
    const PathRecord& record() const { return path_.record; }
    bool stable() const { return path_.negative_pivots == 0; }

    bool under_way() const { return phase_ == Phase::under_way; }
    bool failed() const { return phase_ == Phase::failed; }
    bool accepted() const { return accepted_; }  ///< a step, by the last iteration

private:
    enum class Phase : std::uint8_t { reached, under_way, failed };

    Outcome solve_linear(double tolerance);
    Outcome take_turn(double tolerance);
    void hand_over(Way next, double arc_length);

    PathState path_;
    LoadControl load_control_;
    ArcLength arc_length_;
    Settling settling_;
    Way way_ = Way::load_control;
    Phase phase_ = Phase::reached;
    bool accepted_ = false;
    int budget_used_ = 0;  ///< iterations toward this target
};

}  // namespace hhj::detail
