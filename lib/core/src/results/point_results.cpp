#include "results/point_results.hpp"

#include "results/nearest.hpp"
#include "results/sampling.hpp"
#include "section/stresses.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// A cell of order 1 has the stresses of its centre.
[[gnu::noinline]] void set_heat(const System& system, const Batch& batch, const Xi& xi, WallFields& wall) {
    const ReferenceElement& e = batch.element();
    Jet* shapes = system.structure.kernel(0).jets();
    e.basis.evaluate(e.first_order() ? centre(e.shape) : xi, shapes);
    const Heat heat = system.loads.heat(batch, Blend::at(system.state.current.t));
    wall.temperature = heat.temperature.at(shapes);
    wall.gradient = heat.gradient.at(shapes);
}

Kernel& loaded_kernel(WideSolver& solver, const Batch& batch) {
    const System& system = solver.system;
    Kernel& kernel = system.structure.kernel(0);
    if (solver.loaded_batch != batch.index) {
        if (batch.cells.weights == nullptr || !has_expansion(batch.cells)) system.state.measure(batch, kernel);
        set_weights(batch.cells, kernel);
        gather(batch, system.state.current.displacement, kernel.unknowns.data());
        solver.loaded_batch = batch.index;
    }
    return kernel;
}

}  // namespace

const Expansion* batch_expansion(WideSolver& solver, const Batch& batch, Expansion& room) {
    if (!has_expansion(batch.cells)) return nullptr;
    find_expansion(batch.cells, loaded_kernel(solver, batch), solver.system.state.iterate(batch), room);
    return &room;
}

Fields batch_fields(WideSolver& solver, int batch, const Xi& xi, const Expansion* known) {
    const System& system = solver.system;
    const Batch cells = system.structure.batch(batch);
    Kernel& kernel = loaded_kernel(solver, cells);
    Fields fields =
        fields_at(cells.cells, kernel, system.elastic_iterate(cells, kernel), xi, system.state.linear(), known);
    if (system.loads.has_heat()) set_heat(system, cells, xi, fields.wall[0]);
    return fields;
}

WallState wall_in_lane(const System& system, const Fields& fields, int cell) {
    const auto [index, l] = system.structure.seat(cell);
    const Batch batch = system.structure.batch(index);
    const WallFields& wall = fields.wall[0];
    const auto vector = [l = l](const auto& v) { return Vector3(lane(v[0], l), lane(v[1], l), lane(v[2], l)); };
    return {.law = batch.cells.wall->law[l],
            .elastic = {vector(wall.elastic.strain), vector(wall.elastic.curvature)},
            .axis = {vector(wall.axis[0]), vector(wall.axis[1])},
            .flipped = lane(batch.cells.wall->up, l) < 0,
            .scale = lane(wall.scale, l),
            .temperature = lane(wall.temperature, l),
            .gradient = lane(wall.gradient, l)};
}

PointResult result_in_lane(const System& system, const Fields& fields, int cell) {
    const Structure& s = system.structure;
    const int l = s.seat(cell).lane;
    PointResult result;
    result.position = array_of(vector_of(s.topology.corner_point(cell, 0)) + vector_of(lane(fields.position, l)));
    result.displacement = array_of(vector_of(lane(fields.displacement, l)));
    result.normal = array_of(vector_of(lane(fields.normal, l)));
    for (int c = 0; c < 6; ++c) {
        result.membrane_force[c] = lane(fields.membrane_force[c], l);
        result.moment[c] = lane(fields.moment[c], l);
    }
    if (s.walls != nullptr) {
        set_stresses(result, wall_in_lane(system, fields, cell));
    } else {
        set_stresses(result, s.section(cell).thickness);
    }
    return result;
}

PointResult result_at(WideSolver& solver, const Location& location) {
    const Structure& s = solver.system.structure;
    return result_in_lane(solver.system, batch_fields(solver, s.seat(location.cell).batch, location.xi), location.cell);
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
