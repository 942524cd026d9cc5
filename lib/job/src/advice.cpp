#include "advice.hpp"

#include <algorithm>
#include <cmath>

#include "base/text_input.hpp"

namespace hhj::job {

using io::rounded_text;

void advise_on_critical_point(const io::Request& request, io::Result& result) {
    const CriticalPoint& point = result.critical_points.back();
    const auto same_kind = [&](const CriticalPoint& other) { return other.kind == point.kind; };
    if (std::count_if(result.critical_points.begin(), result.critical_points.end(), same_kind) > 1) return;
    if (point.kind == CriticalPoint::Kind::bifurcation) {
        result.warnings.push_back(
            "a bifurcation lies between the load factors " + rounded_text(point.bracket[0]) + " and " +
            rounded_text(point.bracket[1]) +
            ": the structure may buckle there, and the analysis stays on the path that it came along");
    } else if (request.type != io::AnalysisType::arc_length) {
        result.warnings.push_back("the structure snapped: the load has a limit point at the factor " +
                                  rounded_text(point.load_factor) + ", and the analysis went on beyond it");
    }
}

void advise_on_modes(const io::Request& request, io::Result& result) {
    const bool buckles = request.type == io::AnalysisType::buckling;
    const std::vector<double>& values = buckles ? result.buckling_factors : result.frequencies;
    if (std::ssize(values) < request.modes) {
        result.warnings.push_back("the model has only " + std::to_string(values.size()) + " of the " +
                                  std::to_string(request.modes) + " modes asked for");
    }
    const double start = buckles ? request.preload : 0;
    const auto below = std::count_if(values.begin(), values.end(), [&](double value) { return value < start; });
    if (!buckles) {
        if (below > 0)
            result.warnings.emplace_back("the loaded state is unstable: a negative frequency is a mode that grows");
        return;
    }
    if (below > 0 && below == std::ssize(values)) {
        result.warnings.emplace_back("all of these modes buckle only under a reversed or lowered load");
    } else if (below > 0) {
        result.notes.emplace_back("some of these modes buckle only under a reversed or lowered load");
    }
    if (request.preload != 0) {
        result.notes.emplace_back(
            "these factors extrapolate the stresses but not the shape, so after large rotations they are rough; a "
            "nonlinear analysis brackets the true one");
    }
}

void advise_on_jumps(const Summary& summary, io::Result& result) {
    if (summary.jumps == 0 || (!summary.snapped && summary.limit_points == 0)) return;
    result.warnings.emplace_back(
        "the path branched or was lost, so the shell was allowed to jump to a stable state; there may be others");
}

void advise_on_linear_range(io::Result& result) {
    constexpr double notable_share = 0.05;
    const double share = result.steps.back().peak.displacement / result.extent;
    if (share < notable_share) return;
    (share > 1 ? result.warnings : result.notes)
        .push_back("the displacement reaches " + io::percent_text(share) +
                   " of the model's size, which calls for a nonlinear analysis");
}

}  // namespace hhj::job
