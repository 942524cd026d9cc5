#include "hhj/analysis.hpp"

#include "analysis/solver.hpp"
#include "discrete/restraint.hpp"

namespace hhj {

using namespace detail;

namespace {

Status check_options(const Options& options) {
    if (!(options.tolerance > 0 && options.tolerance < 1)) {
        return {Code::invalid_argument, "the tolerance must lie between 0 and 1"};
    }
    if (options.max_iterations < 1) return {Code::invalid_argument, "the limit on iterations must be positive"};
    if (options.threads < 1) return {Code::invalid_argument, "the number of threads must be positive"};
    return check_method(options.method);
}

/// For an arena that has no room even for the solver.
Status count_scratch(const Model& model, const Options& options, LinearSolver* other, Arena& arena) {
    SkylineSolver skyline;
    return Plan().make(arena, model, options.method, other != nullptr ? *other : skyline);
}

/// The one routine that both sizes and carves the buffer. Numbering needs real memory; the rest is only counted
/// once that has run out. On success `solver` is in the buffer, whether or not all else fits.
Status lay_out(const Model& model, const Options& options, LinearSolver* other, Arena& arena, Solver*& solver) {
    Status status = check_options(options);
    if (status) status = check_structure(model, options.method);
    if (status) status = check_conditions(model);
    if (!status) return status;

    solver = arena.make<Solver>();
    if (solver == nullptr) return count_scratch(model, options, other, arena);
    solver->options = options;
    LinearSolver& linear_solver = other != nullptr ? *other : solver->skyline;
    System& system = solver->system;
    if (status = system.structure.make(arena, model, options.method, linear_solver); !status) return status;
    system.carve(arena, linear_solver, options.threads, options.linear);
    solver->stepper.attach(system);
    if (arena.overflowed()) return arena.status();
    const LinearSolver::Cost cost = linear_solver.cost();
    solver->size = {.bytes = arena.bytes(),
                    .skyline_bytes = static_cast<std::size_t>(cost.bytes),
                    .dofs = cost.equations,
                    .flops = cost.flops};
    return {};
}

enum class Call { by_iterations, by_load, by_arc_length };

Status aim_solver(Solver* solver, double load_factor, Call call) {
    if (solver == nullptr) return unbound_analysis;
    if (!solver->restraint) return solver->restraint;
    if (!(std::abs(load_factor) <= 1e30)) return {Code::invalid_argument, "the load factor is not finite"};
    if (const Status status = solver->check_unchanged(); !status) return status;
    solver->forget_results();
    // Only a step from equilibrium can be guarded against leaping a snap-through.
    if (call != Call::by_iterations) solver->stepper.retreat();
    return solver->stepper.aim(load_factor, call == Call::by_arc_length);
}

Status iterate_to_target(Analysis& analysis, Status status) {
    if (!status) return status;
    do {
        status = analysis.iterate();
    } while (status.code == Code::in_progress);
    return status;
}

}  // namespace

Status Solver::check_unchanged() const {
    const Model& model = system.structure.model;
    if (const Status status = check_conditions(model); !status) return status;
    if (conditions_fingerprint(model) == fingerprint) return {};
    return {Code::invalid_model, "more than the values of supports and loads has changed; bind again"};
}

std::size_t scratch_bytes(const Model& model, const Options& options) {
    Size unused;
    return measure(model, options, {}, unused).bytes_needed;
}

Status measure(const Model& model, const Options& options, std::span<std::byte> scratch, Size& size) {
    Arena arena(scratch);
    Solver* solver = nullptr;
    const Status status = lay_out(model, options, nullptr, arena, solver);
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
    if (status) status = solver->system.build();
    if (!status) return status;

    const Structure& structure = solver->system.structure;
    solver->restraint = check_restraint(structure, solver->system.restraint_work);
    solver->fingerprint = conditions_fingerprint(model);
    solver->balance.mass = total_mass(structure);
    analysis.solver_ = solver;
    return {};
}

Status Analysis::bind(const Model& model, const Options& options, std::span<std::byte> buffer) {
    return Solver::bind(*this, model, options, buffer, nullptr);
}

Status Analysis::check_supports() const { return solver_ != nullptr ? solver_->restraint : unbound_analysis; }

Size Analysis::size() const { return solver_ != nullptr ? solver_->size : Size{}; }

Status Analysis::aim(double load_factor) { return aim_solver(solver_, load_factor, Call::by_iterations); }

Status Analysis::iterate() {
    if (solver_ == nullptr) return unbound_analysis;
    Stepper& stepper = solver_->stepper;
    if (stepper.failed()) return {Code::not_converged, "the last solve failed or was cancelled; aim again"};
    if (!stepper.under_way()) return {};
    const Options& options = solver_->options;
    solver_->forget_results();

    const Status status = stepper.iterate(options);
    if (options.progress == nullptr || (!status && status.code != Code::in_progress)) return status;

    const PathRecord& record = stepper.record();
    const Progress progress{.load_factor = stepper.load_factor(),
                            .steps = record.steps,
                            .iterations = record.iterations,
                            .converged = stepper.accepted(),
                            .critical = stepper.accepted() ? record.latest : CriticalPoint{}};
    if (options.progress(progress, options.context) || status) return status;
    solver_->forget_results();
    stepper.abandon();
    return {Code::cancelled, "the analysis was cancelled"};
}

Status Analysis::advance(double load_factor) {
    return iterate_to_target(*this, aim_solver(solver_, load_factor, Call::by_load));
}

Status Analysis::follow(double until) {
    return iterate_to_target(*this, aim_solver(solver_, until, Call::by_arc_length));
}

}  // namespace hhj
