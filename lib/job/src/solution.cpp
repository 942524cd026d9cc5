#include "solution.hpp"

#include <utility>

#include "analysis/operators.hpp"
#include "analysis/solver.hpp"
#include "base/text_input.hpp"

namespace hhj::job {
namespace {

/// About what the modes take besides the workspace: a matrix for each cell, and the search's vectors.
double modal_bytes(const io::ModelFile& file, double order, int ranks, bool with_mumps) {
    if (mode_count(file.request()) == 0) return 0;
    const double cell_dofs = 3 * (order + 1) * (order + 1) + 4 * order;
    const double own_dofs = 3 * order * order + 2 * order;
    const double vectors = (with_mumps ? 2 : 1) * (7.0 * mode_count(file.request()) + 70);
    return 8 * file.model().mesh.cell_count() * (cell_dofs * cell_dofs / 2 / ranks + vectors * own_dofs);
}

detail::Workload workload_of(const io::ModelFile& file) {
    const io::Request& request = file.request();
    detail::Workload work{0, 0};
    if (has_load_path(request)) work = detail::Workload::of_path(file.options().linear);
    if (mode_count(request) > 0) work = {work.factorisations + 4, work.solves, 60.0 + 4 * mode_count(request)};
    return work;
}

io::Stage own_stage(const io::ModelFile& file) {
    const io::ModelData& data = data_of(file);
    io::Stage stage{data.supports.entries, data.loads, data.equations.entries};
    // The core takes all cells in its own order, which is much faster than a list of them.
    for (Load& load : stage.loads) {
        const std::span<const int> cells = load.on.cells;
        const bool ascends = std::adjacent_find(cells.begin(), cells.end(), std::greater_equal<>()) == cells.end();
        if (ascends && std::ssize(cells) == data.mesh.cell_count()) load.on = {.all_cells = true};
    }
    return stage;
}

}  // namespace

Solution::Solution(const Settings& settings, const io::ModelFile& file, int order, const std::optional<Mesh>& mesh)
    : settings_(settings), bound_(file), file_(file), values_(own_stage(file)), order_(order) {
    Model model = file.model();
    model.supports = values_.supports;
    model.loads = values_.loads;
    model.equations = values_.equations;
    model.mesh = mesh.value_or(model.mesh);
    Options options = file.options();
    options.method.order = order;
    options.threads = settings.threads;
    options.many_loads = data_of(file).cases != nullptr && data_of(file).cases->list.size() > 1;
    options.context = this;
    options.progress = [](const Progress& progress, void* self) {
        return static_cast<Solution*>(self)->on_iteration(progress);
    };

    const auto besides = [&] { return modal_bytes(file, order, settings.rank_count(), binding_.uses_mumps()); };
    const auto limit = static_cast<double>(settings.max_memory);
    settings.show_phase("ordering the equations");
    require(compute([&] {
        return binding_.choose(model, options, {settings.solver, workload_of(file), limit - besides(), settings.ranks});
    }));
    if (const double needed = static_cast<double>(size().bytes) + besides(); needed > limit) {
        lack_of_memory_ = describe_lack(needed);
        return;
    }
    settings.show_phase("setting up the cells");
    require(compute(
        [&] { return settings.only_check ? binding_.bind_without_matrix(analysis_) : binding_.bind(analysis_); }));
}

/// A support that an earlier stage did not have stays where it is.
void Solution::set_values(const io::Stage& stage) {
    std::ranges::copy(stage.loads, values_.loads.begin());
    std::ranges::copy(stage.equations, values_.equations.begin());
    const bool is_same = std::ranges::equal(stage.supports, values_.supports, io::hold_alike);
    for (std::size_t i = 0; i < values_.supports.size(); ++i) {
        Support& own = values_.supports[i];
        const auto found = is_same ? stage.supports.begin() + static_cast<std::ptrdiff_t>(i)
                                   : std::ranges::find_if(stage.supports, [&](const Support& other) {
                                         return io::hold_alike(own, other);
                                     });
        own.displacement = own.rotation = {};
        if (found != stage.supports.end()) own = *found;
    }
}

bool Solution::take_case(const io::ModelFile& file, bool continues) {
    const io::ModelData& data = data_of(file);
    const io::ModelData& bound = data_of(bound_);
    const bool is_linear = data.options.linear && bound.options.linear;
    if (!(is_linear || (continues && data.options.linear == bound.options.linear &&
                        data.options.stable_path == bound.options.stable_path)) ||
        data.mesh.cut_distorted != bound.mesh.cut_distorted || data.mesh.nodes != bound.mesh.nodes ||
        !std::ranges::equal(data.equations.entries, values_.equations, io::link_alike) ||
        !std::ranges::equal(data.supports.entries, values_.supports, io::hold_alike))
        return false;
    file_ = file;
    set_values(own_stage(file));
    has_stages_ = true;
    detail::Stepper& stepper = detail::Solver::of(analysis_)->stepper;
    stepper.stop_at(nullptr);
    if (continues) {
        require(analysis_.keep_loads());
    } else {
        detail::Solver::of(analysis_)->forget_results();
        stepper.unload();
        highest_energy_ = 0;
    }
    return true;
}

void Solution::take_request(const io::ModelFile& file) {
    file_ = file;
    set_values(own_stage(file));
    detail::Solver::of(analysis_)->stepper.stop_at(nullptr);
}

Status Solution::apply_stages() {
    const std::vector<io::Stage>& stages = data_of(file_).stages;
    if (std::exchange(has_stages_, true) || stages.empty()) return {};
    settings_.show_phase("applying the earlier cases' loads");
    set_values(stages[0]);
    for (std::size_t i = 0; i < stages.size(); ++i) {
        if (const Status status = compute([&] { return analysis_.advance(stages[i].load_factor); }); !status)
            return status;
        pass_through(analysis_.summary().energy);
        set_values(i + 1 < stages.size() ? stages[i + 1] : own_stage(file_));
        require(analysis_.keep_loads());
    }
    return {};
}

std::string Solution::describe_lack(double needed) const {
    const int dofs = size().dofs;
    std::string text =
        "at order " + std::to_string(order_) + ' ' +
        (dofs > 0 ? "the model's " + std::to_string(dofs) + " dofs need " : "the model needs more than ") +
        io::bytes_text(needed) + " of memory" + (settings_.rank_count() > 1 ? " on each rank" : "") +
        ", and --max-memory is " + io::bytes_text(static_cast<double>(settings_.max_memory));
    if (missing_solver() != nullptr) text += std::string("; MUMPS may need far less, but ") + missing_solver();
    if (settings_.solver == detail::SolverName::skyline) text += "; --solver mumps may need far less";
    return text;
}

/// For the calls that take long.
Status Solution::compute(const std::function<Status()>& work) {
    struct Scope {
        const Settings& settings;
        ~Scope() { settings.allow_abandoning(false); }
    } const scope{settings_};
    settings_.allow_abandoning(!has_unreported_state_);
    const Status status = work();
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return status;
}

void Solution::require(const Status& status) const {
    if (status.code == Code::out_of_memory) throw std::bad_alloc();
    if (!status) throw Refusal(settings_.model.string() + ": " + file_.describe(status), file_.warnings());
}

bool Solution::on_iteration(const Progress& progress) {
    settings_.allow_abandoning(false);
    try {
        settings_.show_progress(progress);
        observer_(progress);
    } catch (...) {
        failure_ = std::current_exception();
    }
    if (failure_ || settings_.is_interrupted()) return false;
    settings_.allow_abandoning(!has_unreported_state_);
    return true;
}

void Solution::set_stop() {
    const io::Request& request = file_.request();
    if (!request.stop_at_limit && request.stop_probe < 0) return;
    stop_ = {.at_limit = request.stop_at_limit, .displacement = request.stop_displacement};
    if (request.stop_probe >= 0) require(analysis_.locate(request.probes[request.stop_probe].point, stop_.location));
    detail::Solver::of(analysis_)->stepper.stop_at(&stop_);
}

bool Solution::has_stopped() const { return detail::Solver::of(analysis_)->stepper.record().stopped; }

Status Solution::solve_path(const std::function<void()>& on_step,
                            const std::function<void(const Progress&)>& on_progress) {
    const io::Request& request = file_.request();
    const std::vector<double> stops = is_modal(request) ? std::vector{request.preload} : request.report_at;
    const auto report = [=, this] {
        on_step();
        has_unreported_state_ = false;
    };
    observer_ = [=, this, every_step = stops.empty()](const Progress& progress) {
        on_progress(progress);
        has_unreported_state_ = has_unreported_state_ || progress.converged;
        if (progress.converged && every_step) report();
    };
    // The callbacks may not outlive this call, but the analysis does.
    struct Scope {
        Solution& solution;
        ~Scope() {
            solution.observer_ = [](const Progress&) {};
        }
    } const scope{*this};
    const auto advance = [&](double load_factor) { return compute([&] { return analysis_.advance(load_factor); }); };
    set_stop();
    settings_.show_phase("solving");
    if (request.type == io::AnalysisType::arc_length) return compute([&] { return analysis_.follow(request.until); });
    if (stops.empty()) return advance(1);
    for (const double load_factor : stops) {
        if (settings_.is_interrupted()) return cancellation;
        if (const Status status = advance(load_factor); !status) return status;
        report();
        if (has_stopped()) break;
    }
    return {};
}

detail::Survey Solution::survey(double energy) {
    detail::Operators* operators = nullptr;
    require(detail::open_operators(analysis_, operators));
    return operators->survey(energy);
}

Status Solution::solve_modes(int count, Modes& modes) {
    settings_.show_phase("finding the modes");
    const io::Request& request = file_.request();
    ModeSearch search{ModeKind::positive_buckling, count};
    if (request.type == io::AnalysisType::vibration) search.kind = ModeKind::vibration;
    if (request.type == io::AnalysisType::buckling && !request.positive_only) search.kind = ModeKind::buckling;
    search.progress = [&](const ModeProgress& progress) {
        settings_.show_search(progress);
        return !settings_.is_interrupted();
    };
    return compute([&] { return find_modes(analysis_, search, modes); });
}

}  // namespace hhj::job
