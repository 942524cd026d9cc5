// The solution at points of the surface.
#include "element/fields.hpp"
#include "results/nearest.hpp"
#include "solve/solver.hpp"
#include "support/vectors.hpp"

namespace hhj {

using namespace detail;

namespace {

/// Cells meet smoothly if their normals differ by less than 30°.
constexpr double smooth_cosine = 0.8660254037844387;

double von_mises(const Tensor& s) {
    const auto square = [](double x) { return x * x; };
    return std::sqrt(0.5 * (square(s[0] - s[1]) + square(s[1] - s[2]) + square(s[2] - s[0])) +
                     3 * (square(s[3]) + square(s[4]) + square(s[5])));
}

/// Fills in the stresses from the membrane force and the moment.
void set_stresses(PointResult& result, double thickness) {
    for (int c = 0; c < 6; ++c) {
        const double membrane = result.membrane_force[c] / thickness;
        const double bending = 6 * result.moment[c] / (thickness * thickness);
        result.stress_top[c] = membrane - bending;
        result.stress_bottom[c] = membrane + bending;
    }
    result.von_mises = std::max(von_mises(result.stress_top), von_mises(result.stress_bottom));
}

PointResult result_at(Solver& solver, const Location& location) {
    const Newton& newton = solver.newton;
    const Structure& s = newton.structure;
    const auto [index, l] = s.seat(location.cell);
    const Batch batch = s.batch(index);
    Kernel& kernel = s.kernel(0);
    if (solver.loaded_batch != index) {
        newton.measure_batch(batch, kernel);
        set_weights(batch.cells, kernel);
        gather(batch, newton.current.displacement, kernel.unknowns.data());
        solver.loaded_batch = index;
    }
    const Fields fields = fields_at(batch.cells, kernel, newton.iterate(batch), location.xi, newton.linear);
    PointResult result;
    result.position = array_of(vector_of(s.position(location.cell, 0)) + vector_of(fields.position, l));
    result.displacement = array_of(vector_of(fields.displacement, l));
    result.normal = array_of(vector_of(fields.normal, l));
    for (int c = 0; c < 6; ++c) {
        result.membrane_force[c] = lane(fields.membrane_force[c], l);
        result.moment[c] = lane(fields.moment[c], l);
    }
    set_stresses(result, section_of(s.model, location.cell).thickness);
    return result;
}

bool share_a_corner(const Topology& topology, int a, int b) {
    for (int i = 0; i < topology.sides(a); ++i) {
        for (int j = 0; j < topology.sides(b); ++j) {
            if (topology.corner(a, i) == topology.corner(b, j)) return true;
        }
    }
    return false;
}

bool same_section(const Section& a, const Section& b) {
    return a.thickness == b.thickness && a.young == b.young && a.poisson == b.poisson;
}

Status check_point(const Solver* solver, const Vec3& point) {
    if (solver == nullptr) return unbound_analysis;
    if (!(vector_of(point).norm() < 1e100)) return {Code::invalid_argument, "the point is not finite"};
    return {};
}

}  // namespace

Status Analysis::locate(const Vec3& point, Location& location) const {
    const Status status = check_point(solver_, point);
    if (status) location = nearest_on_surface(solver_->newton.structure, point).location;
    return status;
}

Status Analysis::evaluate(const Location& location, PointResult& result) const {
    if (solver_ == nullptr) return unbound_analysis;
    if (const Status status = check_location(solver_->newton.structure.topology, location); !status) return status;
    result = result_at(*solver_, location);
    return {};
}

Status Analysis::probe(const Vec3& point, PointResult& result) const {
    if (const Status status = check_point(solver_, point); !status) return status;
    const Structure& s = solver_->newton.structure;
    const Nearest nearest = nearest_on_surface(s, point);
    const int first = nearest.location.cell;
    if (nearest.distance > 0.5 * nearest.cell_size) {
        return {
            Code::invalid_argument, "the point is further than half a cell's size from the surface", {.cell = first}};
    }

    result = result_at(*solver_, nearest.location);
    const double reach = 1e-6 * nearest.cell_size;
    int count = 1;
    for (int cell = 0; cell < s.topology.cell_count(); ++cell) {
        Nearest other;
        if (cell == first || !share_a_corner(s.topology, first, cell) ||
            !same_section(section_of(s.model, first), section_of(s.model, cell)) ||
            !nearest_in_cell(s, cell, nearest.position, reach, other) || other.distance > reach) {
            continue;
        }
        const double alignment = vector_of(other.normal).dot(vector_of(nearest.normal));
        if (std::abs(alignment) < smooth_cosine) continue;
        // A flipped neighbour's moment has the other sign.
        const double sign = alignment > 0 ? 1 : -1;
        const PointResult part = result_at(*solver_, other.location);
        for (int c = 0; c < 6; ++c) {
            result.membrane_force[c] += part.membrane_force[c];
            result.moment[c] += sign * part.moment[c];
        }
        result.normal = array_of(vector_of(result.normal) + sign * vector_of(part.normal));
        ++count;
    }
    for (int c = 0; c < 6; ++c) {
        result.membrane_force[c] /= count;
        result.moment[c] /= count;
    }
    result.normal = array_of(vector_of(result.normal).normalized());
    set_stresses(result, section_of(s.model, first).thickness);
    return {};
}

}  // namespace hhj
