#include "results/point_results.hpp"

#include "results/nearest.hpp"

namespace hhj::detail {
namespace {

double square(double x) { return x * x; }

double von_mises(const Tensor& s) {
    return std::sqrt(0.5 * (square(s[0] - s[1]) + square(s[1] - s[2]) + square(s[2] - s[0])) +
                     3 * (square(s[3]) + square(s[4]) + square(s[5])));
}

/// Of a plane stress, for which the von Mises stress is √(mean² + 3 radius²) on Mohr's circle.
std::array<double, 2> principal_values(const Tensor& s) {
    const double mean = 0.5 * (s[0] + s[1] + s[2]);
    const double radius = std::sqrt(std::max(0.0, square(von_mises(s)) - square(mean)) / 3);
    return {mean + radius, mean - radius};
}

}  // namespace

void set_stresses(PointResult& result, double thickness) {
    for (int c = 0; c < 6; ++c) {
        const double membrane = result.membrane_force[c] / thickness;
        const double bending = 6 * result.moment[c] / (thickness * thickness);
        result.stress_top[c] = membrane - bending;
        result.stress_bottom[c] = membrane + bending;
    }
    result.von_mises = std::max(von_mises(result.stress_top), von_mises(result.stress_bottom));
    result.principal_top = principal_values(result.stress_top);
    result.principal_bottom = principal_values(result.stress_bottom);
}

Fields batch_fields(Solver& solver, int batch, const Xi& xi) {
    const Newton& newton = solver.newton;
    const Batch cells = newton.structure.batch(batch);
    Kernel& kernel = newton.structure.kernel(0);
    if (solver.loaded_batch != batch) {
        newton.measure_batch(cells, kernel);
        set_weights(cells.cells, kernel);
        gather(cells, newton.current.displacement, kernel.unknowns.data());
        solver.loaded_batch = batch;
    }
    return fields_at(cells.cells, kernel, newton.iterate(cells), xi, newton.linear);
}

PointResult result_in_lane(const Structure& s, const Fields& fields, int cell) {
    const int l = s.seat(cell).lane;
    PointResult result;
    result.position = array_of(vector_of(s.topology.corner_point(cell, 0)) + vector_of(fields.position, l));
    result.displacement = array_of(vector_of(fields.displacement, l));
    result.normal = array_of(vector_of(fields.normal, l));
    for (int c = 0; c < 6; ++c) {
        result.membrane_force[c] = lane(fields.membrane_force[c], l);
        result.moment[c] = lane(fields.moment[c], l);
    }
    set_stresses(result, s.section(cell).thickness);
    return result;
}

PointResult result_at(Solver& solver, const Location& location) {
    const Structure& s = solver.newton.structure;
    return result_in_lane(s, batch_fields(solver, s.seat(location.cell).batch, location.xi), location.cell);
}

}  // namespace hhj::detail

namespace hhj {

Status Analysis::evaluate(const Location& location, PointResult& result) const {
    if (solver_ == nullptr) return detail::unbound_analysis;
    const detail::Topology& topology = solver_->newton.structure.topology;
    if (const Status status = check_location(topology, location); !status) return status;
    result = result_at(*solver_, topology.own_location(location));
    return {};
}

}  // namespace hhj
