#include "advice.hpp"

#include <algorithm>
#include <cmath>

#include "description/description.hpp"
#include "description/file_mesh.hpp"

namespace hhj::job {

using io::rounded_text;

/// An error of the theory that draws a warning.
constexpr double notable_error = 0.03;

void advise_on_critical_point(const io::Request& request, const Options& options, io::Result& result) {
    const CriticalPoint& point = result.critical_points.back();
    const auto alike = [&](const CriticalPoint& other) {
        return other.kind == point.kind && other.doubtful == point.doubtful;
    };
    if (std::count_if(result.critical_points.begin(), result.critical_points.end(), alike) > 1) return;
    const std::string between =
        " between the load factors " + rounded_text(point.bracket[0]) + " and " + rounded_text(point.bracket[1]);
    if (point.kind == CriticalPoint::Kind::limit) {
        if (request.stop_at_limit || (request.type == io::AnalysisType::arc_length && !options.stable_path)) return;
        result.warnings.push_back("the structure snapped: the load has a limit point at the factor " +
                                  rounded_text(point.load_factor) + ", and the analysis went on beyond it");
    } else if (point.doubtful) {
        result.warnings.push_back(
            "the bifurcation" + between +
            " is doubtful, and so is \"stable\" from there on: the load is not conservative, and the true "
            "tangent need not turn singular there. The analysis stays on its path; only a dynamic one could rule out "
            "flutter");
    } else if (options.stable_path) {
        result.notes.push_back("the structure buckles" + between + ", and the analysis leaves its path there");
    } else {
        result.warnings.push_back("a bifurcation lies" + between +
                                  ": the structure may buckle there, and the analysis stays on the path that it came "
                                  "along; \"path\": \"stable\" takes the buckled one");
    }
}

void advise_on_collapse(const Options& options, io::Result& result) {
    const CriticalPoint& first = result.critical_points.front();
    if (options.stable_path || first.kind == CriticalPoint::Kind::limit) return;
    result.warnings.push_back(
        "the collapse load may be too high: the path has a bifurcation before it, at the factor " +
        rounded_text(first.load_factor) + "; give \"path\": \"stable\" or an imperfection in that shape");
}

void advise_on_stop(const io::Request& request, const Model& model, io::Result& result) {
    if (result.stopped || (!request.stop_at_limit && request.stop_probe < 0)) return;
    const std::string end = rounded_text(result.steps.empty() ? 0 : result.steps.back().summary.load_factor);
    result.warnings.push_back(
        "the analysis came to its last load factor, " + end + ", before " +
        (request.stop_at_limit ? "any limit point" : "the probe had moved as far as \"stop\" says") +
        "; raise the loads, or \"" + (request.type == io::AnalysisType::arc_length ? "until" : "report_at") + '"');
    if (request.stop_at_limit && std::ranges::any_of(model.supports, io::prescribes_motion))
        result.warnings.back() +=
            ". A driven support's reaction can pass its maximum without a limit point, which --plot shows";
}

void advise_on_doubts(std::span<const double> values, std::span<const ModeDoubts> doubts, io::Result& result) {
    const auto first_with = [&](bool ModeDoubts::*doubt) {
        return std::ranges::find(doubts, true, doubt) - doubts.begin();
    };
    const auto count = std::ssize(doubts);
    if (const auto first = first_with(&ModeDoubts::not_conservative); first < count) {
        result.warnings.push_back("the load is not conservative, so the factor " + rounded_text(values[first]) +
                                  " is doubtful: these factors leave out how a pressure with free edges or an edge "
                                  "moment follows the shell. The structure "
                                  "may not buckle statically at all, and may flutter instead");
    }
    if (const auto first = first_with(&ModeDoubts::nonlinear); first == 0 && count > 0) {
        result.warnings.emplace_back(
            "these buckling factors mean little or nothing: the load mainly bends the shell, whose response is far "
            "from linear well below the first of them; use a nonlinear analysis");
    } else if (first < count) {
        result.notes.push_back("from mode " + std::to_string(first + 1) +
                               " on the factors mean little, since the response is far from linear at such loads");
    }
    const auto thick =
        std::ranges::find_if(doubts, [](const ModeDoubts& doubt) { return doubt.shear_share > notable_error; });
    if (thick != doubts.end()) {
        result.warnings.push_back(
            "transverse shear is left out, and would make mode " + std::to_string(thick - doubts.begin() + 1) +
            " about " + io::percent_text(thick->shear_share) + " more flexible; set \"transverse_shear\" to true");
    }
    if (const auto first = first_with(&ModeDoubts::mechanism); first < count) {
        const auto number = std::ranges::count(doubts, true, &ModeDoubts::mechanism);
        result.warnings.push_back("the model has " + io::counted(number, "mechanism") +
                                  " among the modes of frequency 0: a part "
                                  "moves without strain, as one does that is joined at single nodes");
    }
}

void advise_on_modes(const io::Request& request, io::Result& result) {
    const bool buckles = request.type == io::AnalysisType::buckling;
    const std::vector<double>& values = buckles ? result.buckling_factors : result.frequencies;
    if (request.range != io::Request{}.range) {
        if (values.empty()) result.warnings.emplace_back("no frequency lies in the range");
    } else if (std::ssize(values) < request.modes) {
        result.warnings.push_back("the model has only " + std::to_string(values.size()) + " of the " +
                                  std::to_string(request.modes) + " modes asked for" +
                                  (request.positive_only ? " with a positive factor that is within reach" : ""));
    }
    const double start = buckles ? request.preload : 0;
    const auto below = std::count_if(values.begin(), values.end(), [&](double value) { return value < start; });
    if (!buckles) {
        if (below > 0)
            result.warnings.emplace_back("the loaded state is unstable: a negative frequency is a mode that grows");
        return;
    }
    if (below > 0 && below == std::ssize(values)) {
        result.warnings.emplace_back(
            "all of these modes buckle only under a reversed or lowered load; give \"sign\": \"positive\" for those "
            "under this one");
    } else if (below > 0) {
        result.notes.emplace_back("some of these modes buckle only under a reversed or lowered load");
    }
    if (request.preload != 0) {
        result.notes.emplace_back(
            "these factors extrapolate the stresses but not the shape, so after large rotations they are rough; a "
            "nonlinear analysis brackets the true one");
    }
}

void advise_on_jumps(int jumps, const Options& options, io::Result& result) {
    if (jumps == 0) return;
    result.warnings.push_back((options.stable_path
                                   ? "the stable path ended, so the shell made " + io::counted(jumps, "jump")
                                   : "the path branched or was lost, so the shell was allowed to jump") +
                              " to a stable state; there may be others");
}

void advise_on_walls(const detail::Survey& survey, const Options& options, io::Result& result) {
    if (survey.shear_share > notable_error) {
        result.warnings.push_back("transverse shear is left out, and would add about " +
                                  io::percent_text(survey.shear_share) +
                                  " to the deflection under these loads; set \"transverse_shear\" to true");
    }
    // The change of curvature includes the stretch of the mesh, which puts angles off by up to three times that.
    if (const double error = 3 * survey.offset_strain; error > notable_error && !options.linear) {
        result.warnings.push_back("bending about an offset stretches the mesh by " +
                                  io::percent_text(survey.offset_strain) + ", so rotations can be off by " +
                                  io::percent_text(error) + "; mesh the wall's middle, or use order 1");
    }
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
