#include "hhj/analysis.hpp"

#include "analysis/operators.hpp"
#include "analysis/solver.hpp"
#include "discrete/fingerprint.hpp"
#include "discrete/model_check.hpp"
#include "element/method.hpp"

namespace hhj {

using namespace detail;

namespace {

constexpr Status solve_under_way{Code::invalid_argument, "a solve is under way"};

Status check_options(const Options& options) {
    if (!(options.tolerance > 0 && options.tolerance < 1)) {
        return {Code::invalid_argument, "the tolerance must lie between 0 and 1"};
    }
    if (options.max_iterations < 1) return {Code::invalid_argument, "the limit on iterations must be positive"};
    if (options.threads < 1) return {Code::invalid_argument, "the number of threads must be positive"};
    if (!with_extras && options.stable_path) return {Code::invalid_argument, "HHJ_BASIC has no stable path"};
    return check_method(options.method);
}

/// A refusal gives up the last target too, so that `iterate` cannot go on to it and report success.
Status check_aim(Solver& solver, double load_factor) {
    constexpr double largest_load_factor = 1e30;
    Status status = solver.restraint;
    if (status && !(std::abs(load_factor) <= largest_load_factor)) {
        status = {Code::invalid_argument, "the load factor is not finite"};
    }
    if (status) status = solver.check_unchanged();
    solver.forget_results();
    if (!status) solver.stepper.abandon();
    return status;
}

template <class Work>
Status with_helpers(Solver& solver, const Work& work) {
    if (!with_extras) return work();
    Status status;
    solver.team->stay_for([&] { status = work(); });
    return status;
}

Status solve_to(Analysis& analysis, double load_factor, bool by_arc_length) {
    Solver* solver = Solver::of(analysis);
    if (solver == nullptr) return unbound_analysis;
    Status status = check_aim(*solver, load_factor);
    if (status) status = solver->stepper.set_out(load_factor, by_arc_length);
    if (!status) return status;
    return with_helpers(*solver, [&] {
        do {
            status = analysis.iterate();
        } while (status.code == Code::in_progress);
        return status;
    });
}

}  // namespace

Status Solver::lay_out(const Model& model, const Options& options, LinearSolver* other, Arena& arena, Solver*& solver) {
    Width width{};
    Status status = check_options(options);
    if (status) status = choose_width(width);
    if (status) status = check_structure(model, options.method);
    if (status) status = check_conditions(model);
    if (!status) return status;
    return on_engine(width, [&](auto engine) { return engine.lay_out(model, options, other, arena, solver); });
}

Status Solver::start(Analysis& analysis) {
    if (const Status status = on_engine(width, [&](auto engine) { return engine.build(*this); }); !status)
        return status;
    fingerprint = structure_fingerprint(*model);
    stepper.start(options.stable_path);
    analysis.solver_ = this;
    return {};
}

Status Solver::check_unchanged() const {
    if (const Status status = check_conditions(*model); !status) return status;
    if (structure_fingerprint(*model) == fingerprint) return {};
    return {Code::invalid_model, "more than the values of supports and loads has changed; bind again"};
}

Status detail::open_operators(Analysis& analysis, Operators*& operators) {
    Solver* solver = Solver::of(analysis);
    if (solver == nullptr) return unbound_analysis;
    if (solver->stepper.under_way()) return solve_under_way;
    solver->forget_results();
    operators = on_engine(solver->width, [&](auto engine) { return &engine.operators(*solver); });
    return solver->check_unchanged();
}

std::size_t scratch_bytes(const Model& model, const Options& options) {
    Size unused;
    return measure(model, options, {}, unused).bytes_needed;
}

Status measure(const Model& model, const Options& options, std::span<std::byte> scratch, Size& size) {
    Arena arena(scratch);
    Solver* solver = nullptr;
    const Status status = Solver::lay_out(model, options, nullptr, arena, solver);
    if (status) size = solver->size;
    return status;
}

Status Solver::bind(Analysis& analysis, const Model& model, const Options& options, std::span<std::byte> buffer,
                    LinearSolver* other) {
    analysis.solver_ = nullptr;
    Arena arena(buffer);
    Solver* solver = nullptr;
    Status status = lay_out(model, options, other, arena, solver);
    if (status) status = arena.status();
    return status ? solver->start(analysis) : status;
}

Status Analysis::bind(const Model& model, const Options& options, std::span<std::byte> buffer) {
    return Solver::bind(*this, model, options, buffer, nullptr);
}

Status Analysis::check_supports() const { return solver_ != nullptr ? solver_->restraint : unbound_analysis; }

Size Analysis::size() const { return solver_ != nullptr ? solver_->size : Size{}; }

Status Analysis::aim(double load_factor) {
    if (solver_ == nullptr) return unbound_analysis;
    const Status status = check_aim(*solver_, load_factor);
    return status ? solver_->stepper.aim(load_factor) : status;
}

Status Analysis::iterate() {
    if (solver_ == nullptr) return unbound_analysis;
    Stepper& stepper = solver_->stepper;
    if (stepper.failed()) return {Code::not_converged, "the last solve failed, or was refused or cancelled; aim again"};
    if (!stepper.under_way()) return {};
    const Options& options = solver_->options;
    solver_->forget_results();
    // A waiting target is about to read the caller's arrays.
    if (const Status status = stepper.has_waiting_target() ? check_aim(*solver_, 0) : Status{}; !status) return status;

    const Status status = with_helpers(*solver_, [&] { return stepper.iterate(options); });
    if (options.progress == nullptr || (!status && status.code != Code::in_progress)) return status;

    const PathRecord& record = stepper.record();
    const Progress progress{.load_factor = stepper.load_factor(),
                            .steps = record.steps,
                            .iterations = record.iterations,
                            .converged = stepper.accepted(),
                            .critical = record.latest,
                            .jumped = record.jumped};
    if (options.progress(progress, options.context) || status) return status;
    solver_->forget_results();
    stepper.abandon();
    return {Code::cancelled, "the analysis was cancelled"};
}

Status Analysis::keep_loads() {
    if (solver_ == nullptr) return unbound_analysis;
    if (!with_extras) return {Code::invalid_argument, "HHJ_BASIC cannot keep loads"};
    if (solver_->stepper.under_way()) return solve_under_way;
    const Status status = solver_->check_unchanged();
    if (status) solver_->stepper.keep_loads();
    return status;
}

Status Analysis::advance(double load_factor) { return solve_to(*this, load_factor, false); }

Status Analysis::follow(double until) { return solve_to(*this, until, true); }

}  // namespace hhj
