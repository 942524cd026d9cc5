#include "job.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "hhj/modes.hpp"
#include "mesh/points.hpp"
#include "summary.hpp"
#include "text_input.hpp"

namespace hhj::command {

using io::AnalysisType;
using io::rounded_text;

namespace {

bool is_modal(const io::Request& request) {
    return request.type == AnalysisType::buckling || request.type == AnalysisType::vibration;
}

/// About what the modes take besides the workspace: a matrix for each cell, and the search's vectors.
double modal_bytes(const io::ModelFile& file) {
    if (!is_modal(file.request())) return 0;
    const double k = file.options().method.order;
    const double cell_dofs = 3 * (k + 1) * (k + 1) + 4 * k;
    const double vectors = 7.0 * file.request().modes + 70;
    return 8 * file.model().mesh.cell_count() * (cell_dofs * cell_dofs / 2 + vectors * (3 * k * k + 2 * k));
}

}  // namespace

Job::Job(const JobSettings& settings) : settings_(settings), file_(settings.model) {
    const io::Request& request = file_.request();
    Options options = file_.options();
    options.threads = settings.threads;
    options.context = this;
    options.progress = [](const Progress& progress, void* job) {
        return static_cast<Job*>(job)->on_iteration(progress);
    };

    const auto reserve = [&](std::size_t bytes, const std::string& what) {
        const double needed = static_cast<double>(bytes) + modal_bytes(file_);
        if (needed > static_cast<double>(settings.max_memory)) {
            throw io::Error(settings.model.string() + ": " + what + " " + bytes_text(needed) +
                            " of memory, and --max-memory is " + bytes_text(static_cast<double>(settings.max_memory)));
        }
        workspace_ = {};
        workspace_ = io::Workspace(bytes);
    };
    reserve(scratch_bytes(file_.model(), options), "the model needs more than");
    require(measure(file_.model(), options, workspace_.bytes(), result_.size));
    reserve(result_.size.bytes, "the model's " + std::to_string(result_.size.dofs) + " dofs need");
    require(analysis_.bind(file_.model(), options, workspace_.bytes()));
    if (!is_modal(request) || request.preload != 0) require(analysis_.check_supports());
    for (const io::Probe& probe : request.probes) {
        PointResult unused;
        if (const Status status = analysis_.probe(probe.point, unused); !status) {
            throw io::Error(settings.model.string() + ": probes." + io::printable(probe.name) + ": " + status.cause);
        }
    }
    result_.status = "checked";
    result_.order = options.method.order;
    result_.mass = analysis_.summary().mass;
    result_.warnings = file_.warnings();
    result_.notes = file_.notes();
}

void Job::require(const Status& status) const {
    if (status) return;
    // The warnings often hold the reason, such as plates that are not joined.
    for (const std::string& warning : file_.warnings()) std::fprintf(stderr, "warning: %s\n", warning.c_str());
    throw io::Error(settings_.model.string() + ": " + file_.describe(status));
}

io::StepResult Job::current_step() {
    io::StepResult step{analysis_.summary(), 0, {}};
    step.iterations = step.summary.iterations - reported_iterations_;
    reported_iterations_ = step.summary.iterations;
    reported_steps_ = step.summary.steps;
    for (const io::Probe& probe : file_.request().probes) {
        require(analysis_.probe(probe.point, step.probes.emplace_back(probe.name, PointResult{}).second));
    }
    return step;
}

void Job::record_step() {
    result_.steps.push_back(current_step());
    if (series_) series_->add_state(analysis_);
}

void Job::note_critical(const CriticalPoint& point) {
    const auto same_kind = [&](const CriticalPoint& other) { return other.kind == point.kind; };
    const bool first = std::none_of(result_.critical_points.begin(), result_.critical_points.end(), same_kind);
    result_.critical_points.push_back(point);
    if (!first) return;
    if (point.kind == CriticalPoint::Kind::bifurcation) {
        result_.warnings.push_back(
            "a bifurcation lies between the load factors " + rounded_text(point.bracket[0]) + " and " +
            rounded_text(point.bracket[1]) +
            ": the structure may buckle there, and the analysis stays on the path that it came along");
    } else if (file_.request().type != AnalysisType::arc_length) {
        result_.warnings.push_back("the structure snapped: the load has a limit point at the factor " +
                                   rounded_text(point.load_factor) + ", and the analysis went on beyond it");
    }
}

void Job::show_progress(const Progress& progress) {
    const auto now = std::chrono::steady_clock::now();
    if (now - last_shown_ < std::chrono::milliseconds(progress_shown_ ? 200 : 1000) || isatty(STDERR_FILENO) == 0)
        return;
    std::fprintf(stderr, "\r\033[Kstep %d, iteration %d, load factor %.5g",
                 progress.steps + (progress.converged ? 0 : 1), progress.iterations, progress.load_factor);
    last_shown_ = now;
    progress_shown_ = true;
}

bool Job::on_iteration(const Progress& progress) {
    try {
        show_progress(progress);
        if (progress.critical.kind != CriticalPoint::Kind::none) note_critical(progress.critical);
        if (progress.converged && every_step_) record_step();
    } catch (...) {
        failure_ = std::current_exception();
    }
    return !failure_ && *settings_.interrupted == 0;
}

Status Job::solve_path() {
    const io::Request& request = file_.request();
    every_step_ = request.report_at.empty() && !is_modal(request);
    if (request.type == AnalysisType::arc_length) return analysis_.follow(request.until);
    if (every_step_) return analysis_.advance(1);
    for (const double load_factor : is_modal(request) ? std::vector{request.preload} : request.report_at) {
        if (*settings_.interrupted != 0) return {Code::cancelled, "the analysis was cancelled"};
        if (const Status status = analysis_.advance(load_factor); !status) return status;
        record_step();
    }
    return {};
}

Status Job::solve_modes() {
    const io::Request& request = file_.request();
    const bool buckles = request.type == AnalysisType::buckling;
    Modes modes;
    if (const Status status = (buckles ? buckling : vibration)(analysis_, request.modes, modes); !status) return status;
    const std::vector<double>& values = modes.values();
    (buckles ? result_.buckling_factors : result_.frequencies) = values;
    if (static_cast<int>(values.size()) < request.modes) {
        result_.warnings.push_back("the model has only " + std::to_string(values.size()) + " of the " +
                                   std::to_string(request.modes) + " modes asked for");
    }
    const auto below =
        std::count_if(values.begin(), values.end(), [&](double v) { return v < (buckles ? request.preload : 0); });
    if (below > 0 && !buckles)
        result_.warnings.emplace_back("the loaded state is unstable: a negative frequency is a mode that grows");
    if (below > 0 && buckles) {
        (below == std::ssize(values) ? result_.warnings : result_.notes)
            .push_back(std::string(below == std::ssize(values) ? "all" : "some") +
                       " of these modes buckle only under a reversed or lowered load");
    }
    if (buckles && request.preload != 0) {
        result_.notes.emplace_back(
            "these factors extrapolate the stresses but not the shape, so after large rotations they are rough; a "
            "nonlinear analysis brackets the true one");
    }
    if (!settings_.vtu) return {};
    io::VtuSeries shapes(*settings_.vtu, settings_.model.stem().string() + "_modes", file_.model().mesh, result_.order);
    for (int mode = 0; mode < std::ssize(values); ++mode) {
        const auto shape = [&](const Location& location) {
            Vec3 displacement{};
            require(modes.displacement(mode, location, displacement));
            return displacement;
        };
        shapes.add_shape(analysis_, shape, buckles ? "buckling_factor" : "frequency", values[mode]);
    }
    return {};
}

void Job::check_linear_range() {
    const Mesh mesh = file_.model().mesh;
    io::Box box;
    for (const int node : mesh.cell_nodes) box.add(mesh.nodes[node]);
    double largest = 0;
    for (int cell = 0; cell < mesh.cell_count(); cell += 1 + mesh.cell_count() / 500) {
        PointResult point;
        require(analysis_.evaluate({cell, {0.4, 0.4}}, point));
        largest = std::max(largest, io::norm(point.displacement) / box.diagonal());
    }
    if (largest < 0.05) return;
    (largest > 1 ? result_.warnings : result_.notes)
        .push_back("the displacement reaches " + rounded_text(std::round(100 * largest)) +
                   " % of the model's size, which calls for a nonlinear analysis");
}

void Job::conclude(const Status& status) {
    if (progress_shown_) std::fputs("\r\033[K", stderr);
    result_.status = status ? "converged" : status.code == Code::cancelled && !failure_ ? "interrupted" : "failed";
    const Summary summary = analysis_.summary();
    if (summary.jumps > 0 && (summary.snapped || summary.limit_points > 0)) {
        result_.warnings.emplace_back(
            "the path branched or was lost, so the shell was let jump to a stable state; there may be others");
    }
    if (status && file_.request().type == AnalysisType::linear) check_linear_range();
    if (status) return;
    result_.message = file_.describe(status);
    if (summary.iterations == 0) return;
    result_.last_stable_load_factor = summary.last_stable_load_factor;
    result_.message += "; the last load factor that held was " + rounded_text(summary.last_stable_load_factor);
    if (summary.steps == reported_steps_) return;
    result_.last_converged = current_step();
    if (series_ && !failure_) series_->add_state(analysis_);
}

void Job::solve() {
    const io::Request& request = file_.request();
    try {
        Status status;
        if (!is_modal(request) || request.preload != 0) {
            if (settings_.vtu)
                series_.emplace(*settings_.vtu, settings_.model.stem().string(), file_.model().mesh, result_.order);
            status = solve_path();
        }
        if (status && is_modal(request) && !failure_) status = solve_modes();
        conclude(status);
        if (failure_) std::rethrow_exception(failure_);
    } catch (const io::Error& error) {
        result_.status = "failed";
        result_.message = error.what();
        throw;
    }
}

}  // namespace hhj::command
