#include "system/system.hpp"

#include "discrete/restraint.hpp"

namespace hhj::detail {

void System::carve(Arena& arena, LinearSolver& solver, int threads, bool linear) {
    structure.carve(arena, threads);
    state.carve(arena, structure, linear);
    for (auto* vector : {&residual, &increment}) *vector = arena.take<double>(structure.dofs.count());
    loads.carve(arena, structure);
    tangent.carve(arena, structure, solver);

    // The check of the supports, the sharing of reactions, the kernels and a solve never run at once, so they share
    // their scratch.
    const std::uint64_t scratch = arena.mark();
    restraint_work = arena.take<int>(restraint_work_size(structure.topology));
    arena.release(scratch);
    sharing_work = arena.take<Eigen::Matrix3d>(structure.constraints.nodes().size());
    arena.release(scratch);
    structure.carve_kernels(arena);
    arena.release(scratch);
    tangent.carve_scratch(arena);
    if (!linear) follower_solver.carve(arena, structure);
}

Status System::build() {
    if (const Status status = structure.build(state.current.directors); !status) return status;
    tangent.build();
    loads.clear();
    state.clear();
    return aim(0, true);
}

Status System::aim(double load_factor, bool absolute) {
    const Status status =
        loads.aim(structure, state.settled.t, state.settled.displacement, load_factor, absolute, increment);
    if (status) state.current.t = state.settled.t = 0;
    return status;
}

}  // namespace hhj::detail
