#include "analysis/wide_solver.hpp"

#include "discrete/restraint.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// For a buffer that cannot even hold the solver. Inlined, its parts would take stack in every `bind`.
[[gnu::noinline]] Status count_scratch(const Model& model, const Options& options, LinearSolver* other, Arena& arena) {
    SkylineSolver skyline;
    return Structure().make(arena, model, options.method, other != nullptr ? *other : skyline);
}

}  // namespace
}  // namespace hhj::detail::HHJ_WIDE

namespace hhj::detail {

template <>
Status Engine<this_width>::lay_out(const Model& model, const Options& options, LinearSolver* other, Arena& arena,
                                   Solver*& solver) {
    auto* wide = arena.make<WideSolver>();
    if (wide == nullptr) return count_scratch(model, options, other, arena);
    LinearSolver& linear_solver = other != nullptr ? *other : wide->skyline;
    System& system = wide->system;
    if (const Status status = system.structure.make(arena, model, options.method, linear_solver); !status)
        return status;
    system.carve(arena, linear_solver, options);
    if (arena.overflowed()) return arena.status();

    const LinearSolver::Cost cost = linear_solver.cost();
    solver = wide;
    solver->width = this_width;
    solver->model = &system.structure.model;
    solver->options = options;
    solver->size = {.bytes = arena.bytes(),
                    .skyline_bytes = static_cast<std::size_t>(cost.bytes),
                    .dofs = cost.equations,
                    .flops = cost.flops};
    return {};
}

template <>
Status Engine<this_width>::build(Solver& solver) {
    System& system = WideSolver::of(solver).system;
    if (const Status status = system.build(); !status) return status;
    solver.restraint = check_restraint(system.structure, system.restraint_work);
    solver.balance.mass = system.mass;
    return {};
}

}  // namespace hhj::detail
