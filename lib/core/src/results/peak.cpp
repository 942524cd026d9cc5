// The largest stress and displacement: every cell is sampled at its nodes, and the best cells are then searched.
#include "hhj/grid.hpp"
#include "results/point_results.hpp"

namespace hhj::detail::HHJ_WIDE {

namespace {

double stress_of(const PointResult& result) { return result.von_mises; }
double displacement_of(const PointResult& result) { return vector_of(result.displacement).norm(); }

/// The search for one quantity's maximum.
class PeakSearch {
public:
    explicit PeakSearch(double (*quantity)(const PointResult&)) : quantity_(quantity) {}

    void offer(const Location& location, const PointResult& result) {
        const double value = quantity_(result);
        Candidate* place =
            std::find_if(best_, best_ + kept, [&](const Candidate& c) { return c.at.cell == location.cell; });
        if (place == best_ + kept) --place;
        if (value <= place->value) return;
        for (; place > best_ && place[-1].value < value; --place) *place = place[-1];
        *place = {location, value};
    }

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
        double value = -1;
    };

    /// A maximum between the nodes can be in any of the cells round the best node, which are seldom more than this.
    static constexpr int kept = 8;

    /// Steps uphill within the cell, with ever shorter steps.
    void climb(WideSolver& solver, Candidate& from) const {
        constexpr double directions[6][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}};
        const Structure& s = solver.system.structure;
        const bool triangle = s.topology.shape(from.at.cell) == Shape::triangle;
        double step = 1.0 / s.method.order;
        for (int halving = 0; halving < 7; ++halving) {
            step /= 2;
            for (const auto& direction : directions) {
                const double a = from.at.xi[0] + step * direction[0];
                const double b = from.at.xi[1] + step * direction[1];
                if (std::min(a, b) < -side_tolerance || (triangle ? a + b : std::max(a, b)) > 1 + side_tolerance)
                    continue;
                const Location next{from.at.cell, {a, b}};
                if (const double value = quantity_(result_at(solver, next)); value > from.value) from = {next, value};
            }
        }
    }

    double (*quantity_)(const PointResult&);
    Candidate best_[kept];  ///< in different cells, the highest first
};

}  // namespace

}  // namespace hhj::detail::HHJ_WIDE

namespace hhj::detail {

template <>
Status Engine<this_width>::peak(Solver& bound, Peak& result) {
    WideSolver& solver = WideSolver::of(bound);
    const Structure& s = solver.system.structure;
    PeakSearch stress(stress_of);
    PeakSearch displacement(displacement_of);
    for (int index = 0; index < s.batch_count(); ++index) {
        const Batch batch = s.batch(index);
        for (int node = 0; node < batch.element().nodes; ++node) {
            const Xi xi = reference_node(batch.element().nodes, node);
            const Fields fields = batch_fields(solver, index, xi);
            for (const int cell : std::span(batch.cell, batch.count)) {
                const PointResult point = result_in_lane(s, fields, cell);
                if (!std::isfinite(point.von_mises + displacement_of(point))) {
                    return {Code::not_converged, "the state is not finite", {.cell = s.topology.given_cell(cell)}};
                }
                stress.offer({cell, xi}, point);
                displacement.offer({cell, xi}, point);
            }
        }
    }
    result.von_mises = stress.finish(solver, result.von_mises_at);
    result.displacement = displacement.finish(solver, result.displacement_at);
    return {};
}

}  // namespace hhj::detail
