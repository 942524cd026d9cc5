#include "case_job.hpp"

#include <algorithm>
#include <utility>

#include "advice.hpp"
#include "analysis/solver.hpp"
#include "board_size.hpp"
#include "compression.hpp"
#include "imperfection.hpp"
#include "prepare/model_data.hpp"
#include "probes.hpp"
#include "verification.hpp"

namespace hhj::job {

constexpr const char* memory_advice = "; use a lower order, a coarser mesh, or more machines";

CaseJob::CaseJob(const Settings& settings, const io::ModelFile& file, std::string series,
                 std::unique_ptr<Solution> taken)
    : settings_(settings), series_(std::move(series)), given_(file), file_(file), solution_(std::move(taken)) {
    result_.warnings = file_.warnings();
    result_.notes = file_.notes();
    const bool is_new = !solution_;
    if (is_new) choose_order();
    Analysis& analysis = solution_->analysis();
    if (has_load_path(file_.request())) solution_->require(analysis.check_supports());
    for (const io::Probe& probe : file_.request().probes) {
        if (probe.tie >= 0 || !is_new) continue;
        PointResult unused;
        if (const Status status = analysis.probe(probe.point, unused); !status)
            throw io::Error(settings_.model.string() + ": probes." + io::printable(probe.name) + ": " + status.cause);
    }
    result_.status = "checked";
    result_.extent = data_of(file_).extent;
    result_.order = solution_->order();
    result_.size = solution_->size();
    result_.solver = solution_->solver();
    result_.ranks = settings_.rank_count();
    // About a few seconds.
    constexpr double noticeable_flops = 1e11;
    if (solution_->missing_solver() != nullptr && result_.size.flops > noticeable_flops)
        result_.notes.push_back(std::string("MUMPS may be much faster, but ") + solution_->missing_solver());
    result_.mass = detail::Solver::of(analysis)->balance.mass;  // `summary` would take a pass over the cells
    if (settings_.target) size_for_target();
}

void CaseJob::note_new_start(bool was_critical) {
    const std::string text =
        "the supports or the kind of analysis have changed, so the earlier loads were applied again from rest";
    if (was_critical)
        return result_.warnings.push_back(text + "; past a critical point, that may lead to another state");
    result_.notes.push_back(text);
}

void CaseJob::size_for_target() {
    if (mode_count(file_.request()) > 0)
        throw io::Error(
            "--target: buckling, vibration and imperfections need a heap, and do not run on a microcontroller");
    Options options = file_.options();
    options.method.order = result_.order;
    result_.target = {*settings_.target, board_bytes(file_.model(), options)};
}

void CaseJob::bind(int order, const std::optional<Mesh>& mesh) {
    solution_.reset();
    solution_ = std::make_unique<Solution>(settings_, file_, order, mesh);
}

void CaseJob::choose_order() {
    bind(file_.options().method.order);
    if (!solution_->lack_of_memory()) return;
    const std::string first_lack = *solution_->lack_of_memory();
    while (solution_->lack_of_memory() && solution_->order() > 1 && data_of(file_).order_may_drop)
        bind(solution_->order() - 1);
    if (solution_->lack_of_memory()) throw io::Error(settings_.model.string() + ": " + *solution_->lack_of_memory());
    std::erase(result_.notes, io::default_order_note);
    result_.warnings.push_back("order " + std::to_string(solution_->order()) +
                               " was chosen for want of memory, and is less accurate: " + first_lack);
}

io::DrawnMesh CaseJob::drawn_mesh() const {
    const io::FileMesh& mesh = data_of(file_).mesh;
    // Only an even order has points at the numbered mid-side nodes.
    bool is_raised = false;
    for (int cell = 0; mesh.shows_numbers && cell < mesh.cell_count(); ++cell) {
        const std::span<const int> nodes = detail::nodes_of(mesh.view(), cell);
        is_raised = is_raised || (nodes.size() > 4 && mesh.node_ids[nodes[4]] >= 0);
    }
    io::DrawnMesh drawn{mesh.view(), result_.order + (is_raised ? result_.order % 2 : 0), data_of(file_).sharp_edges};
    if (mesh.shows_numbers) std::tie(drawn.node_numbers, drawn.cell_numbers) = std::tie(mesh.node_ids, mesh.cell_ids);
    return drawn;
}

void CaseJob::start_series(std::optional<io::VtuSeries>& series, const std::string& name) const {
    if (!settings_.vtu) return;
    const io::DrawnMesh drawn = drawn_mesh();
    series.emplace(*settings_.vtu, name, drawn.mesh, drawn.order);
    if (!drawn.node_numbers.empty()) series->show_numbers(drawn.node_numbers, drawn.cell_numbers);
    series->compress_with(zlib_compressor());
    series->mark_sharp_edges(drawn.sharp_edges);
}

std::shared_ptr<const io::PointData> CaseJob::state_fields() {
    const io::DrawnMesh drawn = drawn_mesh();
    const io::PointLayout layout(drawn);
    const auto data = std::make_shared<io::PointData>(io::PointData{layout.offsets, layout.types});
    sample_state(solution_->analysis(), drawn, layout, std::ref(*data));
    return data;
}

/// Modes outlive their analysis, so only the surface has to be sampled now.
void CaseJob::keep_shapes(const Modes& modes, int end) {
    const io::DrawnMesh drawn = drawn_mesh();
    const auto layout = std::make_shared<const io::PointLayout>(drawn);
    const auto surface = std::make_shared<io::PointData>(io::PointData{layout->offsets, layout->types});
    const auto at_rest = [](const Location&) { return Vec3{}; };
    sample_shape(solution_->analysis(), at_rest, drawn, *layout, std::ref(*surface));
    const auto kept = std::make_shared<const Modes>(modes);
    for (int mode = first_mode_; mode < end; ++mode) {
        result_.mode_shapes.emplace_back([=] {
            io::PointData data = *surface;
            double* next = std::get<std::vector<double>>(data.arrays[1].values).data();
            for (const Location& location : layout->locations) {
                Vec3 shape{};
                if (const Status status = kept->displacement(mode, location, shape); !status)
                    throw io::Error(status.cause);
                next = std::ranges::copy(shape, next).out;
            }
            return data;
        });
    }
}

io::StepResult CaseJob::current_step(const Summary& before) {
    const Analysis& analysis = solution_->analysis();
    io::StepResult step{.summary = analysis.summary()};
    step.iterations = step.summary.iterations - before.iterations;
    step.jumped = step.summary.jumps > before.jumps;
    for (const std::string& name : data_of(file_).supports.names) {
        const int index = detail::length(step.reactions);
        solution_->require(analysis.support_reaction(index, step.reactions.emplace_back(name, Reaction{}).second));
    }
    const auto collect = [&](const std::vector<std::string>& names, auto& results, auto find) {
        for (int index = 0; index < detail::length(names); ++index) {
            if (names[index].empty()) continue;
            results.emplace_back().first = names[index];
            solution_->require((analysis.*find)(index, results.back().second));
        }
    };
    collect(data_of(file_).springs.names, step.springs, &Analysis::spring_reaction);
    collect(data_of(file_).ties.names, step.ties, &Analysis::tie_motion);
    collect(data_of(file_).cuts.names, step.cuts, &Analysis::cut_force);
    solution_->require(analysis.peak(step.peak));
    solution_->require(analysis.peak_tsai_wu(step.tsai_wu, step.tsai_wu_at));
    for (const io::Probe& probe : file_.request().probes) step.probes.push_back(read_probe(*solution_, probe));
    return step;
}

io::StepResult CaseJob::step_to_report() {
    io::StepResult step = current_step(reported_);
    reported_ = step.summary;
    solution_->pass_through(step.summary.energy);
    if (settings_.kept_fields == KeptFields::all) step.fields = state_fields();
    return step;
}

void CaseJob::write_state() {
    if (!states_) return;
    settings_.show_phase("writing for ParaView");
    states_->add_state(solution_->analysis());
    settings_.show_phase("solving");
}

/// The stable path has ended: at a limit point, in a jump, or for want of any equilibrium beyond a critical point.
void CaseJob::note_collapse() {
    if (result_.collapse_load_factor || result_.critical_points.empty()) return;
    const CriticalPoint& last = result_.critical_points.back();
    // Only the stable path shows whether a bifurcation is the end.
    if (last.kind != CriticalPoint::Kind::limit && (!file_.options().stable_path || last.doubtful)) return;
    result_.collapse_load_factor = last.load_factor;
    if (!given_.request().imperfection.empty() && last.load_factor > 0)
        result_.knock_down_factor = last.load_factor / result_.buckling_factors[0];
    advise_on_collapse(file_.options(), result_);
}

void CaseJob::note_progress(const Progress& progress) {
    std::vector<io::StepResult>& path = result_.path.steps;
    if (progress.critical.kind != CriticalPoint::Kind::none) {
        result_.critical_points.push_back(progress.critical);
        result_.path.steps_before.push_back(path.size());
        advise_on_critical_point(file_.request(), file_.options(), result_);
        if (progress.critical.kind == CriticalPoint::Kind::limit) note_collapse();
    }
    if (progress.jumped && at_critical_point_) note_collapse();
    at_critical_point_ =
        !progress.converged && (at_critical_point_ || progress.critical.kind != CriticalPoint::Kind::none);
    if (progress.converged && settings_.records_path)
        path.push_back(current_step(path.empty() ? Summary{} : path.back().summary));
}

Status CaseJob::solve_path() {
    start_series(states_, series_);
    const Status status = solution_->solve_path(
        [&] {
            result_.steps.push_back(step_to_report());
            write_state();
        },
        [&](const Progress& progress) { note_progress(progress); });
    for (const auto& [id, location] : status ? std::span(data_of(file_).printed) : std::span<const io::PrintedNode>{})
        result_.displacements.emplace_back(std::to_string(id), displacement_at(*solution_, location));
    result_.stopped = status && solution_->has_stopped();
    if (at_critical_point_ && (status || status.code == Code::not_converged)) note_collapse();
    return status;
}

void CaseJob::bind_anew(const std::optional<Mesh>& mesh) {
    bind(result_.order, mesh);
    if (solution_->lack_of_memory()) throw std::bad_alloc();
}

/// The modes are those that a buckling analysis would find.
Status CaseJob::add_imperfection() {
    Mesh perfect = given_.model().mesh;
    if (data_of(given_).stages.empty() &&
        std::exchange(perfect.cut_distorted, data_of(given_).cuts_for_modes) != data_of(given_).cuts_for_modes)
        bind_anew(perfect);
    Modes modes;
    if (const Status status = solution_->apply_stages(); !status) return status;
    if (const Status status = solve_modes(modes); !status) return status;
    if (std::ssize(modes.values()) < mode_count(file_.request())) {
        throw io::Error(settings_.model.string() + ": analysis.imperfection: under these loads the model has " +
                        io::counted(modes.values().size(), "buckling mode") + " with a positive factor");
    }
    file_ = with_imperfection(given_, *solution_, modes);
    try {
        bind_anew(std::nullopt);
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.what() + std::string(", once the imperfection has been added"), refusal.warnings);
    }
    return {};
}

/// The search gives the lowest modes, so it is repeated for more until it has covered the range.
Status CaseJob::find_modes_in_range(Modes& modes, int& end) {
    const io::Request& request = file_.request();
    const int wanted = mode_count(request);
    const auto [lowest, highest] = request.range;
    const bool has_end = highest < io::Request{}.range[1];
    constexpr int first_try = 12;
    for (int count = has_end ? std::min(wanted, first_try) : wanted;;) {
        if (const Status status = solution_->solve_modes(count, modes); !status) return status;
        const std::vector<double>& values = modes.values();
        first_mode_ = lowest > 0 ? static_cast<int>(std::ranges::lower_bound(values, lowest) - values.begin()) : 0;
        end = has_end ? static_cast<int>(std::ranges::upper_bound(values, highest) - values.begin())
                      : detail::length(values);
        end = std::min(end, first_mode_ + wanted);
        if (end < count || end == first_mode_ + wanted) return {};
        if (count == io::max_modes) return {Code::not_converged, "the range reaches beyond the lowest 1000 modes"};
        count = std::min(io::max_modes, first_mode_ < count && !has_end ? first_mode_ + wanted : 2 * count + 6);
    }
}

Status CaseJob::solve_modes(Modes& modes) {
    io::Request request = file_.request();
    if (request.preload == 0 && !file_.options().linear) request.preload = start_.load_factor;
    int end = 0;
    if (const Status status = find_modes_in_range(modes, end); !status) return status;
    const bool buckles = request.type != io::AnalysisType::vibration;
    (buckles ? result_.buckling_factors : result_.frequencies)
        .assign(modes.values().begin() + first_mode_, modes.values().begin() + end);
    if (is_modal(request)) advise_on_modes(request, result_);
    advise_on_doubts(std::span(modes.values()).subspan(first_mode_, end - first_mode_),
                     std::span(modes.doubts()).subspan(first_mode_, end - first_mode_), result_);
    start_series(shapes_, modes_series(series_));
    if (settings_.kept_fields != KeptFields::none) keep_shapes(modes, end);
    for (int mode = first_mode_; shapes_ && mode < end; ++mode) {
        const auto shape = [&](const Location& location) {
            Vec3 displacement{};
            solution_->require(modes.displacement(mode, location, displacement));
            return displacement;
        };
        shapes_->add_shape(solution_->analysis(), shape, buckles ? "buckling_factor" : "frequency",
                           modes.values()[mode]);
    }
    return {};
}

void CaseJob::conclude(const Status& status) {
    result_.status = status ? "converged" : "failed";
    if (status.code == Code::cancelled) result_.status = "interrupted";
    const Summary summary = solution_->analysis().summary();
    advise_on_jumps(summary.jumps - start_.jumps, file_.options(), result_);
    if (status) advise_on_stop(file_.request(), file_.model(), result_);
    if (status && file_.request().type == io::AnalysisType::linear) advise_on_linear_range(result_);
    if (status && has_load_path(file_.request()) && !solution_->is_unloaded(summary.energy))
        advise_on_walls(solution_->survey(summary.energy), file_.options(), result_);
    if (status) return;
    result_.message = file_.describe(status);
    if (status.code == Code::out_of_memory) result_.message += memory_advice;
    if (summary.iterations == 0) return;
    result_.last_stable_load_factor = summary.last_stable_load_factor;
    result_.message += "; the last load factor that held was " + io::rounded_text(summary.last_stable_load_factor);
    if (summary.steps == reported_.steps) return;
    result_.last_converged = step_to_report();
    write_state();
}

io::Result CaseJob::abandoned_result() const {
    io::Result result = result_;
    result.status = "interrupted";
    result.message = verifies_ ? "the solution is complete, but its verification was cancelled" : cancellation.cause;
    for (const io::StepResult& step : result.steps) {
        if (!verifies_ && step.summary.stable) result.last_stable_load_factor = step.summary.load_factor;
    }
    return result;
}

void CaseJob::verify(const Modes& modes) {
    if (!is_modal(file_.request()) && solution_->is_unloaded(reported_.energy)) {
        result_.notes.emplace_back("the last step is back at rest, so there is nothing to verify");
        return;
    }
    const Snapshot own = snapshot_of(*solution_, file_, modes, result_.critical_points);
    solution_.reset();
    verifies_ = true;
    const Verification verification = compare_with_other_order(settings_, file_, own);
    if (settings_.is_interrupted()) {
        result_ = abandoned_result();
        return;
    }
    result_.accuracy = verification.accuracy;
    if (result_.accuracy && !result_.accuracy->frequencies.empty()) {
        std::vector<double>& errors = result_.accuracy->frequencies;
        errors.erase(errors.begin(), errors.begin() + first_mode_);
        errors.resize(result_.frequencies.size());
    }
    result_.warnings.insert(result_.warnings.end(), verification.warnings.begin(), verification.warnings.end());
    if (states_ && !verification.stress_errors.empty())
        states_->add_cell_values(result_.steps.size() - 1, "error", verification.stress_errors);
    if (shapes_ && first_mode_ == 0 && result_.frequencies.size() + result_.buckling_factors.size() > 0 &&
        !verification.shape_errors.empty())
        shapes_->add_cell_values(0, "error", verification.shape_errors);
}

void CaseJob::solve() {
    try {
        Status status;
        Modes modes;
        if (!file_.request().imperfection.empty()) status = add_imperfection();
        if (status) status = solution_->apply_stages();
        if (status && has_load_path(file_.request())) status = solve_path();
        if (status && is_modal(file_.request())) status = solve_modes(modes);
        conclude(status);
        if (settings_.kept_fields == KeptFields::last && (result_.last_converged || !result_.steps.empty()))
            (result_.last_converged ? *result_.last_converged : result_.steps.back()).fields = state_fields();
        if (status && settings_.verify) verify(modes);
    } catch (const io::Error& error) {
        result_.status = "failed";
        result_.message = error.what();
        throw;
    } catch (const std::bad_alloc&) {
        result_.status = "failed";
        result_.message = std::string("out of memory") + memory_advice;
        if (settings_.ranks != nullptr) throw;
    }
}

}  // namespace hhj::job
