// Steps that prescribe the load. They hand over to arc length once they have shrunk toward a limit point.
#pragma once

#include "path/path_state.hpp"

namespace hhj::detail {

class LoadControl {
public:
    /// Lets the next step try for all of the way, up to the ceiling.
    void resume() { length_ = 1; }

    /// The next iteration goes from the current iterate straight to the target.
    void retarget(bool on) { retargeted_ = on; }

    Outcome iterate(PathState& path, double tolerance);

private:
    double next_t(const PathState& path) const;
    Outcome predict(PathState& path, double t, const Correction& correction);
    Outcome finish(PathState& path, double tolerance, Correction correction);
    Outcome judge(PathState& path, const Correction& correction);
    Outcome halve(const PathState& path, double t, Verdict verdict, double arc_length);

    double length_ = 1;              ///< in t, of the longest step to try next
    std::optional<double> ceiling_;  ///< a t at which a step has changed the stability
    double predicted_distance_ = 0;  ///< how far this step's predictor moved the nodes
    bool retargeted_ = false;
};

}  // namespace hhj::detail
