#include "loads/follower.hpp"

#include "discrete/edges.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// M (b·δT)(d·ΔT) / |T|² J_b, with b = τ × d
void add_moment_term(const Follower& state, int edge, double moment, std::span<const double> x,
                     std::span<double> result) {
    const Structure& s = state.structure;
    const EdgeCurve undeformed(s, edge);
    const EdgeCurve curve(s, edge, state.displacement);
    const LineTable& table = s.director_points;
    for (int q = 0; q < table.count; ++q) {
        const LineTable::Point& point = table.points[q];
        const Vector3 t = curve.tangent(point);
        const Vector3 d = vector_of(state.directors[edge * table.count + q]);
        const double scale = moment * point.weight * undeformed.tangent(point).norm() / t.squaredNorm();
        curve.distribute(point.slope, scale * d.dot(curve.interpolate(point.slope, x)) * t.normalized().cross(d),
                         result);
    }
}

/// -½ p δu·(T × Δu), with p the jump of the pressure across the edge
void add_pressure_term(const Follower& state, int edge, double jump, std::span<const double> x,
                       std::span<double> result) {
    const Structure& s = state.structure;
    const EdgeCurve curve(s, edge, state.displacement);
    for (const LineTable::Point& point : s.load_points.points) {
        const Vector3 turned = curve.tangent(point).cross(curve.interpolate(point.shape, x));
        curve.distribute(point.shape, -0.5 * jump * point.weight * turned, result);
    }
}

double pressure_jump(const Follower& state, int edge) {
    const Topology& topology = state.structure.topology;
    double jump = 0;
    for (const CellSide& side : topology.sides_on(edge)) {
        jump +=
            (topology.reversed(side.cell, side.side) ? -1 : 1) * state.loads.pressure(side.cell, Blend::at(state.t));
    }
    return jump;
}

/// Whether an edge's nodes have the two free directions that an unsymmetric term needs.
bool can_swing(const Structure& s, int edge) {
    for (int i = 0; i <= s.method.order; ++i) {
        const HeldNode* node = s.constraints.at(s.dofs.edge_node(edge, i));
        if (node == nullptr || node->held < 2) return true;
    }
    return false;
}

}  // namespace

std::uint64_t follower_rank(const Structure& s) {
    if (has_load(s.model, LoadType::pressure)) return s.dofs.count();
    std::uint64_t directors = 0;
    for (const Load& load : s.model.loads) {
        if (load.type == LoadType::line_moment) directors += load.on.edges.size() * s.director_points.count;
    }
    return directors;
}

bool Follower::add_product(std::span<const double> x, double scale, std::span<double> result) const {
    const Topology& topology = structure.topology;
    bool acts = false;
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        const bool turns = loads.has_moments() && !structure.constraints.holds_hinge(edge);
        const double moment = turns ? loads.moment(edge, t) : 0;
        const double jump = loads.has_pressures() ? pressure_jump(*this, edge) : 0;
        if (moment != 0) add_moment_term(*this, edge, scale * moment, x, result);
        if (jump != 0) add_pressure_term(*this, edge, scale * jump, x, result);
        acts = acts || ((moment != 0 || jump != 0) && can_swing(structure, edge));
    }
    return acts;
}

}  // namespace hhj::detail::HHJ_WIDE
