#include "system/system.hpp"

#include "loads/motion.hpp"
#include "support/algebra.hpp"
#include "system/conflicts.hpp"
#include "system/restraint.hpp"

namespace hhj::detail::HHJ_WIDE {

void System::carve(Arena& arena, LinearSolver& solver, const Options& options) {
    const bool linear = options.linear;
    // What never changes is kept, unless a linear analysis needs it but once. A processor without vectors is a small
    // one.
    const bool keep = !options.save_memory && (!linear || options.many_loads) && lanes > 1;
    structure.carve(arena, options.threads, keep);
    if (with_extras) structure.links = Links::carve(arena, structure);
    state.carve(arena, structure, linear);
    for (auto* vector : {&residual, &increment}) *vector = arena.take<double>(structure.dofs.count());
    loads.carve(arena, structure);

    // The structure is built before the matrix is touched.
    const std::uint64_t matrix = arena.mark();
    structure.carve_setup(arena);
    const std::uint64_t setup = arena.mark();
    arena.release(matrix);
    tangent.carve(arena, structure, solver, keep && !linear);
    arena.release(std::max(setup, arena.mark()));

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
    mass = total_mass(structure);
    if (Links* links = structure.links) {
        if (const Status status = links->build(structure, state.current.directors); !status) return status;
        mass += links->total_mass();
    }
    tangent.build();
    loads.clear();
    state.clear();
    const Status status = read_values();
    if (status) aim(0);
    return status;
}

Status System::read_values() {
    Status status = check_loads(structure);
    if (status) status = loads.check_room(structure, state.settled.t);
    if (status && structure.links != nullptr) status = check_conflicts(structure, residual, increment);
    return status ? read_motion(structure, increment) : status;
}

double System::solve(std::span<double> forces) const {
    const double measure = tangent.solve(forces);
    follower_solver.refine(tangent, follower(), forces);
    return measure;
}

void System::add_load_rate(std::span<double> forces) const {
    loads.add_loads(structure, Blend::of_rate(), state.deformation(), forces);
    if (!loads.has_heat()) return;
    for_each_item(
        structure.team(), structure.batch_count(),
        [&](int index, int desk) {
            const Batch batch = structure.batch(index);
            Kernel& kernel = structure.kernel(desk);
            state.measure(batch, kernel);
            set_weights(batch.cells, kernel);
            free_samples(batch.cells, loads.heat(batch, Blend::of_rate()), kernel.samples.data());
            differentiate(batch.cells, kernel, {.strains = {kernel.samples.data()}, .iterate = {}});
        },
        [&](int index, int desk) {
            scatter(structure.batch(index), structure.kernel(desk).residual.data(), 1, forces);
        });
}

Strains System::elastic_iterate(const Batch& batch, Kernel& kernel) const {
    if (!loads.has_heat()) return state.iterate(batch);
    return less_heat(batch.cells, loads.heat(batch, Blend::at(state.current.t)), state.iterate(batch),
                     kernel.wall->samples[0].data());
}

Departure System::aim(std::optional<double> load_factor, bool on_top) {
    loads.start_from(structure, state.settled.t, residual);
    const std::span<double> held = residual;
    assign(held, state.settled.displacement);
    structure.constraints.keep_held(held);
    // Where nothing is prescribed, the held dofs are left with round-off from turning to the supports' axes.
    constexpr double round_off = 1e-12;
    if (largest_size(held) <= round_off * largest_size(state.settled.displacement)) fill(held, 0);
    const Departure departure = loads.aim(structure, held, increment, load_factor, on_top);
    state.current.t = state.settled.t = 0;
    return departure;
}

}  // namespace hhj::detail::HHJ_WIDE
