#include "solution.hpp"

#include <utility>

#include "base/text_input.hpp"

namespace hhj::job {
namespace {

/// About what the modes take besides the workspace: a matrix for each cell, and the search's vectors.
double modal_bytes(const io::ModelFile& file, double order) {
    if (!is_modal(file.request())) return 0;
    const double cell_dofs = 3 * (order + 1) * (order + 1) + 4 * order;
    const double own_dofs = 3 * order * order + 2 * order;
    const double vectors = 7.0 * file.request().modes + 70;
    return 8 * file.model().mesh.cell_count() * (cell_dofs * cell_dofs / 2 + vectors * own_dofs);
}

}  // namespace

Solution::Solution(const Settings& settings, const io::ModelFile& file, int order, const std::optional<Mesh>& mesh)
    : settings_(settings), file_(file), order_(order) {
    Model model = file.model();
    model.mesh = mesh.value_or(model.mesh);
    Options options = file.options();
    options.method.order = order;
    options.threads = settings.threads;
    // Modes about the unloaded state need the weights too seldom to gain by keeping them.
    options.save_memory = is_modal(file.request()) && file.request().preload == 0;
    options.context = this;
    options.progress = [](const Progress& progress, void* self) {
        return static_cast<Solution*>(self)->on_iteration(progress);
    };

    if (!reserve(scratch_bytes(model, options), "the model needs more than")) return;
    Size size;
    require(measure(model, options, workspace_.bytes(), size));
    if (!options.save_memory &&
        static_cast<double>(size.bytes) + modal_bytes(file, order) > static_cast<double>(settings.max_memory)) {
        options.save_memory = true;
        require(measure(model, options, workspace_.bytes(), size));
    }
    if (!reserve(size.bytes, "the model's " + std::to_string(size.dofs) + " dofs need")) return;
    require(analysis_.bind(model, options, workspace_.bytes()));
}

bool Solution::reserve(std::size_t bytes, const std::string& what) {
    workspace_ = {};
    const double needed = static_cast<double>(bytes) + modal_bytes(file_, order_);
    const auto limit = static_cast<double>(settings_.max_memory);
    if (needed > limit) {
        lack_of_memory_ = "at order " + std::to_string(order_) + ' ' + what + ' ' + io::bytes_text(needed) +
                          " of memory, and --max-memory is " + io::bytes_text(limit);
        return false;
    }
    workspace_ = io::Workspace(bytes);
    return true;
}

void Solution::require(const Status& status) const {
    if (!status) throw Refusal(settings_.model.string() + ": " + file_.describe(status), file_.warnings());
}

bool Solution::on_iteration(const Progress& progress) {
    try {
        settings_.show_progress(progress);
        observer_(progress);
    } catch (...) {
        failure_ = std::current_exception();
    }
    return !failure_ && !settings_.is_interrupted();
}

Status Solution::solve_path(const std::function<void()>& on_step,
                            const std::function<void(const CriticalPoint&)>& on_critical) {
    const io::Request& request = file_.request();
    const std::vector<double> stops = is_modal(request) ? std::vector{request.preload} : request.report_at;
    observer_ = [=, every_step = stops.empty()](const Progress& progress) {
        if (progress.critical.kind != CriticalPoint::Kind::none) on_critical(progress.critical);
        if (progress.converged && every_step) on_step();
    };
    const auto passing_on = [&](const Status& status) {
        if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
        return status;
    };
    if (request.type == io::AnalysisType::arc_length) return passing_on(analysis_.follow(request.until));
    if (stops.empty()) return passing_on(analysis_.advance(1));
    for (const double load_factor : stops) {
        if (settings_.is_interrupted()) return {Code::cancelled, "the analysis was cancelled"};
        if (const Status status = passing_on(analysis_.advance(load_factor)); !status) return status;
        on_step();
    }
    return {};
}

Status Solution::solve_modes(int count, Modes& modes) {
    return (file_.request().type == io::AnalysisType::buckling ? buckling : vibration)(analysis_, count, modes);
}

}  // namespace hhj::job
