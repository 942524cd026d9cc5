#include "results/point_results.hpp"

#include "results/nearest.hpp"
#include "section/stresses.hpp"

namespace hhj::detail::HHJ_WIDE {

Fields batch_fields(WideSolver& solver, int batch, const Xi& xi) {
    const System& system = solver.system;
    const Batch cells = system.structure.batch(batch);
    Kernel& kernel = system.structure.kernel(0);
    if (solver.loaded_batch != batch) {
        system.state.measure(cells, kernel);
        set_weights(cells.cells, kernel);
        gather(cells, system.state.current.displacement, kernel.unknowns.data());
        solver.loaded_batch = batch;
    }
    return fields_at(cells.cells, kernel, system.state.iterate(cells), xi, system.state.linear());
}

PointResult result_in_lane(const Structure& s, const Fields& fields, int cell) {
    const int l = s.seat(cell).lane;
    PointResult result;
    result.position = array_of(vector_of(s.topology.corner_point(cell, 0)) + vector_of(lane(fields.position, l)));
    result.displacement = array_of(vector_of(lane(fields.displacement, l)));
    result.normal = array_of(vector_of(lane(fields.normal, l)));
    for (int c = 0; c < 6; ++c) {
        result.membrane_force[c] = lane(fields.membrane_force[c], l);
        result.moment[c] = lane(fields.moment[c], l);
    }
    set_stresses(result, s.section(cell).thickness);
    return result;
}

PointResult result_at(WideSolver& solver, const Location& location) {
    const Structure& s = solver.system.structure;
    return result_in_lane(s, batch_fields(solver, s.seat(location.cell).batch, location.xi), location.cell);
}

}  // namespace hhj::detail::HHJ_WIDE

namespace hhj::detail {

template <>
Status Engine<this_width>::evaluate(Solver& bound, const Location& location, PointResult& result) {
    WideSolver& solver = WideSolver::of(bound);
    const Topology& topology = solver.system.structure.topology;
    if (const Status status = topology.check_location(location); !status) return status;
    result = result_at(solver, topology.own_location(location));
    return {};
}

}  // namespace hhj::detail
