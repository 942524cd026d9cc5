// The solution at a point in space, which may lie on several cells at once.
#include <utility>

#include "results/nearest.hpp"
#include "results/wall_results.hpp"
#include "section/stresses.hpp"

namespace hhj::detail::HHJ_WIDE {

namespace {

/// Cells meet smoothly if their normals differ by less than this. At order 1 a curved surface is a mesh of facets.
constexpr double smooth_facets_cosine = 0.8660254037844387;  // 30°
constexpr double smooth_cells_cosine = 0.9961946980917455;   // 5°

/// A cell touches a point within this share of a cell's size.
constexpr double touching_share = 1e-6;
constexpr double same_stress = 1e-9;

bool share_a_corner(const Topology& topology, int a, int b) {
    for (int i = 0; i < topology.sides(a); ++i) {
        for (int j = 0; j < topology.sides(b); ++j) {
            if (topology.corner(a, i) == topology.corner(b, j)) return true;
        }
    }
    return false;
}

/// `facing` is the cosine between their normals. A general wall that is turned over is another wall.
bool same_section(const Structure& s, int a, int b, double facing) {
    const auto is_general = [&](int cell) { return s.walls != nullptr && s.wall_law(cell)->is_general; };
    if (is_general(a) || is_general(b)) {
        const auto up = [&](int cell) { return lane(s.walls->of_batch(s.seat(cell).batch).up, s.seat(cell).lane); };
        return s.wall_law(a) == s.wall_law(b) && up(a) * up(b) * facing > 0;
    }
    const Section first = s.section(a);
    const Section second = s.section(b);
    return first.thickness == second.thickness && first.young == second.young && first.poisson == second.poisson;
}

double facing_sign(const Nearest& a, const Nearest& b) {
    return vector_of(a.normal).dot(vector_of(b.normal)) > 0 ? 1 : -1;
}

/// The cells that touch a point of the surface. A side of the point is a fan of them in which the stresses are
/// continuous: it ends at folds, junctions, changes of section and held hinges.
class Neighbourhood {
public:
    Neighbourhood(WideSolver& solver, const Nearest& point)
        : solver_(solver), structure_(solver.system.structure), point_(point) {}

    bool touches(int cell, Nearest& contact) const {
        const double reach = touching_share * point_.cell_size;
        if (cell == point_.location.cell) contact = point_;
        return cell == point_.location.cell ||
               (share_a_corner(structure_.topology, point_.location.cell, cell) &&
                nearest_in_cell(structure_, cell, point_.position, reach, contact) && contact.distance <= reach);
    }

    /// Whether no cell of its side has a lower number, so that each side counts once.
    [[gnu::noinline]] bool starts_side(const Nearest& first) const {
        bool lowest = true;
        walk_fan(first, [&](const Nearest& other) { lowest = lowest && other.location.cell > first.location.cell; });
        return lowest;
    }

    /// Between sides that differ by round-off alone, the first stays. Inlined, it would take stack for every point.
    [[gnu::noinline]] bool keep_more_stressed(const Nearest& first, PointResult& result) const {
        PointResult side;
        mean_of_side(first, side);
        if (!(side.von_mises > (1 + same_stress) * result.von_mises)) return false;
        result = side;
        return true;
    }

    /// The mean over the side that `first` is on.
    void mean_of_side(const Nearest& first, PointResult& mean) const {
        new (&mean) PointResult(result_at(solver_, first.location));  // in place, to spare the stack
        int count = 1;
        const auto add = [&](const Nearest& other) {
            const auto [batch, l] = structure_.seat(other.location.cell);
            const Fields part = batch_fields(solver_, batch, other.location.xi);
            ++count;
            // A flipped neighbour's moment has the other sign.
            const double sign = facing_sign(first, other);
            for (int c = 0; c < 6; ++c) {
                mean.membrane_force[c] += lane(part.membrane_force[c], l);
                mean.moment[c] += sign * lane(part.moment[c], l);
            }
            mean.normal = array_of(vector_of(mean.normal) + sign * vector_of(lane(part.normal, l)));
        };
        walk_fan(first, add);
        for (int c = 0; c < 6; ++c) {
            mean.membrane_force[c] /= count;
            mean.moment[c] /= count;
        }
        mean.normal = array_of(vector_of(mean.normal).normalized());
        if (structure_.walls != nullptr && structure_.wall_law(first.location.cell)->is_general) {
            set_stresses(mean, wall_of_side(first).state());
        } else {
            set_stresses(mean, structure_.section(first.location.cell).thickness);
        }
    }

    WallMean wall_of_side(const Nearest& first) const {
        WallMean mean(solver_.system);
        const auto add = [&](const Nearest& other) {
            const auto& [cell, xi] = other.location;
            mean.add(WallSample(solver_, structure_.seat(cell).batch, xi), cell, facing_sign(first, other));
        };
        add(first);
        walk_fan(first, add);
        return mean;
    }

private:
    /// Steps from `at` over one of its sides, if the stresses are continuous there and the point lies on both cells.
    bool cross_side(Nearest& at, int side) const {
        const int cell = at.location.cell;
        const int edge = structure_.topology.edge(cell, side);
        const auto sides = structure_.topology.sides_on(edge);
        if (sides.size() != 2 || structure_.constraints.holds_hinge(edge)) return false;
        const int other = sides[sides[0].cell == cell ? 1 : 0].cell;
        Nearest next;
        if (!touches(other, next)) return false;
        const double facing = vector_of(next.normal).dot(vector_of(at.normal));
        const double least = structure_.method.order == 1 ? smooth_facets_cosine : smooth_cells_cosine;
        if (std::abs(facing) < least || !same_section(structure_, cell, other, facing)) return false;
        at = next;
        return true;
    }

    /// Visits the other cells of a side, going round the point both ways until the fan ends or closes.
    template <class Visit>
    void walk_fan(const Nearest& first, const Visit& visit) const {
        const Topology& topology = structure_.topology;
        const int start = first.location.cell;
        for (int first_side = 0, last_start = -1; first_side < topology.sides(start); ++first_side) {
            Nearest at = first;
            if (!cross_side(at, first_side) || at.location.cell == last_start) continue;
            last_start = at.location.cell;
            int previous = start;
            for (int steps = 0; steps < topology.cell_count(); ++steps) {
                visit(at);
                const int cell = at.location.cell;
                for (int side = 0; side < topology.sides(cell) && at.location.cell == cell; ++side) {
                    if (Nearest next = at; cross_side(next, side) && next.location.cell != previous) at = next;
                }
                if (at.location.cell == start) return;
                if (at.location.cell == cell) break;
                previous = cell;
            }
        }
    }

    WideSolver& solver_;
    const Structure& structure_;
    const Nearest& point_;
};

Status check_point(const Vec3& point) {
    if (!(vector_of(point).norm() < largest_number)) return {Code::invalid_argument, "the point is not finite"};
    return {};
}

/// Calls `take(neighbourhood, first)` whenever the result has become that of another side.
template <class Take>
Status probe_sides(WideSolver& solver, const Vec3& point, PointResult& result, const Take& take) {
    if (const Status status = check_point(point); !status) return status;
    const Structure& s = solver.system.structure;
    const Nearest nearest = nearest_on_surface(s, point);
    if (nearest.distance > 0.5 * nearest.cell_size) {
        return {Code::invalid_argument,
                "the point is further than half a cell's size from the surface",
                {.cell = s.topology.given_cell(nearest.location.cell)}};
    }
    const Neighbourhood around(solver, nearest);
    bool found = false;
    for (int cell = 0; cell < s.topology.cell_count(); ++cell) {
        Nearest contact;
        if (!around.touches(cell, contact) || !around.starts_side(contact)) continue;
        if (std::exchange(found, true)) {
            if (!around.keep_more_stressed(contact, result)) continue;
        } else {
            around.mean_of_side(contact, result);
        }
        take(around, contact);
    }
    return {};
}

}  // namespace

}  // namespace hhj::detail::HHJ_WIDE

namespace hhj::detail {

template <>
Status Engine<this_width>::locate(Solver& bound, const Vec3& point, Location& location) {
    WideSolver& solver = WideSolver::of(bound);
    if (const Status status = check_point(point); !status) return status;
    const Structure& s = solver.system.structure;
    location = s.topology.given_location(nearest_on_surface(s, point).location);
    return {};
}

template <>
Status Engine<this_width>::probe(Solver& bound, const Vec3& point, PointResult& result) {
    return probe_sides(WideSolver::of(bound), point, result, [](const Neighbourhood&, const Nearest&) {});
}

template <>
Status Engine<this_width>::probe_wall(Solver& bound, const Vec3& point, WallResult& result,
                                      std::span<PlyResult> plies) {
    PointResult mean;
    return probe_sides(WideSolver::of(bound), point, mean, [&](const Neighbourhood& around, const Nearest& first) {
        result = around.wall_of_side(first).result(mean, plies);
    });
}

}  // namespace hhj::detail
