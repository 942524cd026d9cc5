// The largest stress and displacement: every cell is sampled at its nodes, and the best cells are then searched.
#include "hhj/grid.hpp"
#include "results/point_results.hpp"

namespace hhj::detail::HHJ_WIDE {

namespace {

/// Of a cell, from the fields of its batch.
using Quantity = double (*)(const System& system, const Fields& fields, int cell);

/// At least the square of that quantity, for a whole batch and at a fraction of the cost.
using Bound = Real (*)(const Cells& cells, const Fields& fields);

double stress_of(const System& system, const Fields& fields, int cell) {
    return result_in_lane(system, fields, cell).von_mises;
}

/// The square of the von Mises stress is the form ½ (3 s:s - tr² s), of the faces' stresses s = N / t ± 6 σ / t².
Real stress_bound(const Cells& cells, const Fields& fields) {
    if (cells.wall != nullptr) return broadcast(HUGE_VAL);
    const auto form = [](const RealTensor& a, const RealTensor& b) {
        return 1.5 * (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) + 3.0 * (a[3] * b[3] + a[4] * b[4] + a[5] * b[5]) -
               0.5 * (a[0] + a[1] + a[2]) * (b[0] + b[1] + b[2]);
    };
    const Real per_thickness = 1.0 / cells.section->thickness;
    RealTensor membrane;
    RealTensor bending;
    for (int c = 0; c < 6; ++c) {
        membrane[c] = fields.membrane_force[c] * per_thickness;
        bending[c] = 6.0 * per_thickness * (fields.moment[c] * per_thickness);
    }
    const Real mixed = form(membrane, bending);
    return form(membrane, membrane) + form(bending, bending) + 2.0 * (mixed < 0.0 ? -mixed : mixed);
}

double displacement_of(const System& system, const Fields& fields, int cell) {
    return vector_of(lane(fields.displacement, system.structure.seat(cell).lane)).norm();
}

Real displacement_bound(const Cells& /*cells*/, const Fields& fields) {
    return dot(fields.displacement, fields.displacement);
}

Real no_bound(const Cells& /*cells*/, const Fields& /*fields*/) { return broadcast(HUGE_VAL); }

double tsai_wu_of(const System& system, const Fields& fields, int cell) {
    const WallState wall = wall_in_lane(system, fields, cell);
    double highest = -HUGE_VAL;
    for (int ply = 0; ply < length(wall.law->plies); ++ply)
        highest = std::max(highest, ply_result(wall, ply).tsai_wu.value_or(-HUGE_VAL));
    return highest;
}

/// The kernel's matrix is idle, and large enough for the bases at all nodes unless it is packed.
double* bases_room(const Structure& s) { return &lane(s.kernel(0).matrix[0], 0); }

/// The search for one quantity's maximum.
class PeakSearch {
public:
    PeakSearch(Quantity quantity, Bound bound) : quantity_(quantity), bound_(bound) {}

    /// Returns a cell whose value is not finite, or -1.
    int offer(const System& system, const Batch& batch, const Fields& fields, const Xi& xi) {
        constexpr double round_off = 1e-10;
        const Real bound = (1 + round_off) * bound_(batch.cells, fields);
        for (int l = 0; l < batch.count; ++l) {
            const double least = std::max(best_[kept - 1].value, 0.0);
            if (lane(bound, l) < least * least) continue;
            const Candidate candidate{{batch.cell[l], xi}, quantity_(system, fields, batch.cell[l])};
            if (!(candidate.value < HUGE_VAL)) return batch.cell[l];
            keep(candidate);
        }
        return -1;
    }

    bool has_found() const { return best_[0].at.cell >= 0; }

    /// Returns the maximum, and sets its place.
    double finish(WideSolver& solver, Vec3& place) {
        Candidate peak = best_[0];
        for (Candidate& candidate : best_) {
            if (candidate.at.cell >= 0) climb(solver, candidate);
            if (candidate.value > peak.value) peak = candidate;
        }
        place = result_at(solver, peak.at).position;
        return peak.value;
    }

private:
    struct Candidate {
        Location at{-1};
        double value = -HUGE_VAL;
    };

    /// A maximum between the nodes can be in any of the cells round the best node, which are seldom more than this.
    static constexpr int kept = 8;

    void keep(const Candidate& offered) {
        Candidate* place =
            std::find_if(best_, best_ + kept, [&](const Candidate& c) { return c.at.cell == offered.at.cell; });
        if (place == best_ + kept) --place;
        if (!(offered.value > place->value)) return;
        for (; place > best_ && place[-1].value < offered.value; --place) *place = place[-1];
        *place = offered;
    }

    /// Steps uphill within the cell, with ever shorter steps.
    void climb(WideSolver& solver, Candidate& from) const {
        constexpr double directions[6][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}};
        const Structure& s = solver.system.structure;
        const bool triangle = s.topology.shape(from.at.cell) == Shape::triangle;
        const Batch batch = s.batch(s.seat(from.at.cell).batch);
        Expansion room;
        room.bases = bases_room(s);
        const Expansion* known = batch_expansion(solver, batch, room);
        double step = 1.0 / s.method.order;
        for (int halving = 0; halving < 7; ++halving) {
            step /= 2;
            for (const auto& direction : directions) {
                const double a = from.at.xi[0] + step * direction[0];
                const double b = from.at.xi[1] + step * direction[1];
                if (std::min(a, b) < -side_tolerance || (triangle ? a + b : std::max(a, b)) > 1 + side_tolerance)
                    continue;
                const Location next{from.at.cell, {a, b}};
                if (known != nullptr) tabulate_bases(batch.element(), next.xi, bases_room(s));
                const double value =
                    quantity_(solver.system, batch_fields(solver, batch.index, next.xi, known), next.cell);
                if (value > from.value) from = {next, value};
            }
        }
    }

    Quantity quantity_;
    Bound bound_;
    Candidate best_[kept];  ///< in different cells, the highest first
};

Status offer_nodes(WideSolver& solver, std::span<PeakSearch> searches) {
    const Structure& s = solver.system.structure;
    const ReferenceElement* tabulated = nullptr;
    for (int index = 0; index < s.batch_count(); ++index) {
        const Batch batch = s.batch(index);
        const ReferenceElement& e = batch.element();
        Expansion room;
        const Expansion* known = batch_expansion(solver, batch, room);
        for (int node = 0; node < e.nodes; ++node) {
            const Xi xi = reference_node(e.nodes, node);
            double* bases = bases_room(s) + (known == nullptr || microcontroller ? 0 : node * bases_size(e));
            if (known != nullptr && (microcontroller || tabulated != &e)) tabulate_bases(e, xi, bases);
            room.bases = bases;
            const Fields fields = batch_fields(solver, index, xi, known);
            for (PeakSearch& search : searches) {
                if (const int cell = search.offer(solver.system, batch, fields, xi); cell >= 0)
                    return {Code::not_converged, "the state is not finite", {.cell = s.topology.given_cell(cell)}};
            }
        }
        tabulated = &e;
    }
    return {};
}

}  // namespace

}  // namespace hhj::detail::HHJ_WIDE

namespace hhj::detail {

template <>
Status Engine<this_width>::peak(Solver& bound, Peak& result) {
    WideSolver& solver = WideSolver::of(bound);
    PeakSearch searches[] = {{stress_of, stress_bound}, {displacement_of, displacement_bound}};
    if (const Status status = offer_nodes(solver, searches); !status) return status;
    result.von_mises = searches[0].finish(solver, result.von_mises_at);
    result.displacement = searches[1].finish(solver, result.displacement_at);
    return {};
}

template <>
Status Engine<this_width>::peak_tsai_wu(Solver& bound, std::optional<double>& index, Vec3& place) {
    WideSolver& solver = WideSolver::of(bound);
    const Walls* walls = solver.system.structure.walls;
    index.reset();
    if (walls == nullptr || !walls->has_strengths()) return {};
    PeakSearch search(tsai_wu_of, no_bound);
    const Status status = offer_nodes(solver, {&search, 1});
    if (status && search.has_found()) index = search.finish(solver, place);
    return status;
}

}  // namespace hhj::detail
