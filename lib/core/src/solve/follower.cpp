#include "solve/follower.hpp"

#include "hhj/grid.hpp"
#include "solve/algebra.hpp"
#include "solve/edges.hpp"

namespace hhj::detail {
namespace {

constexpr int max_depth = 16;

/// M (b·δT)(d·ΔT) / |T|² J_b, with b = τ × d
void add_moment_term(const Structure& s, const FollowerState& state, int edge, double moment, std::span<const double> x,
                     std::span<double> result) {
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
void add_pressure_term(const Structure& s, const FollowerState& state, int edge, double jump, std::span<const double> x,
                       std::span<double> result) {
    const EdgeCurve curve(s, edge, state.displacement);
    for (const LineTable::Point& point : s.load_points.points) {
        const Vector3 turned = curve.tangent(point).cross(curve.interpolate(point.shape, x));
        curve.distribute(point.shape, -0.5 * jump * point.weight * turned, result);
    }
}

/// Whether an edge's nodes have the two free directions that an unsymmetric term needs.
bool can_swing(const Structure& s, int edge) {
    for (int i = 0; i <= s.method.order; ++i) {
        const HeldNode* node = s.constraints.at(s.topology.edge_node(edge, i));
        if (node == nullptr || node->held < 2) return true;
    }
    return false;
}

}  // namespace

void Follower::carve(Arena& arena, const Structure& s) {
    // GMRES ends after as many iterations as U has rank: at most one for each director under a moment.
    std::uint64_t rank = has_load(s.model, LoadType::pressure) ? max_depth : 0;
    for (const Load& load : s.model.loads) {
        if (load.type == LoadType::line_moment) rank += load.on.edges.size() * s.director_points.count;
    }
    depth_ = static_cast<int>(std::min<std::uint64_t>(rank, max_depth));
    if (depth_ == 0) return;
    basis_ = arena.take<double>(std::uint64_t{1} * (depth_ + 1) * s.dof_count());
    hessenberg_ = arena.take<double>(std::uint64_t{1} * (depth_ + 1) * depth_);
}

bool Follower::add_product(const Structure& s, const FollowerState& state, std::span<const double> x, double scale,
                           std::span<double> result) const {
    bool acts = false;
    for (int edge = 0; depth_ > 0 && edge < s.topology.edge_count(); ++edge) {
        double moment = 0;
        if (!state.loads.rate.moments.empty() && !s.constraints.holds_hinge(edge)) {
            moment = state.loads.moment(edge, state.t);
        }
        double jump = 0;
        for (const CellSide& side : s.topology.sides_on(edge)) {
            if (state.loads.rate.pressures.empty()) break;
            jump += (s.topology.reversed(side.cell, side.side) ? -1 : 1) * state.loads.pressure(side.cell, state.t);
        }
        if (moment != 0) add_moment_term(s, state, edge, scale * moment, x, result);
        if (jump != 0) add_pressure_term(s, state, edge, scale * jump, x, result);
        acts = acts || ((moment != 0 || jump != 0) && can_swing(s, edge));
    }
    return acts;
}

double Follower::solve(const Structure& s, const Tangent& tangent, const FollowerState& state, std::span<double> r) {
    const double measure = tangent.solve(r);
    if (depth_ > 0) refine(s, tangent, state, r);
    return measure;
}

/// GMRES on (I + K⁻¹U) x = K⁻¹ r, starting from x = K⁻¹ r.
void Follower::refine(const Structure& s, const Tangent& tangent, const FollowerState& state, std::span<double> r) {
    const auto basis = [&](int j) { return basis_.subspan(j * r.size(), r.size()); };
    const auto couple = [&](std::span<const double> x, double scale, std::span<double> result) {
        fill(result, 0);
        if (!add_product(s, state, x, scale, result)) return false;
        tangent.solve(result);
        return true;
    };
    if (!couple(r, -1, basis(0))) return;
    const double goal = 1e-8 * std::sqrt(inner(r, r));
    const Rows<double> h{hessenberg_.data(), depth_ + 1};
    double rhs[max_depth + 1] = {std::sqrt(inner(basis(0), basis(0)))};
    CosSin turns[max_depth];
    double size = rhs[0];
    int count = 0;
    for (; count < depth_ && std::abs(rhs[count]) > goal; ++count) {
        const std::span<double> v = basis(count);
        const std::span<double> w = basis(count + 1);
        for (double& entry : v) entry /= size;
        couple(v, 1, w);
        add_scaled(w, 1, v);
        double* column = h[count];
        for (int j = 0; j <= count; ++j) {
            column[j] = inner(w, basis(j));
            add_scaled(w, -column[j], basis(j));
        }
        size = column[count + 1] = std::sqrt(inner(w, w));

        const auto rotate = [&](double* pair, const CosSin& turn) {
            const double first = turn.cos * pair[0] + turn.sin * pair[1];
            pair[1] = turn.cos * pair[1] - turn.sin * pair[0];
            pair[0] = first;
        };
        for (int j = 0; j < count; ++j) rotate(column + j, turns[j]);
        const double hypotenuse = std::sqrt(column[count] * column[count] + size * size);
        turns[count] = {column[count] / hypotenuse, size / hypotenuse};
        column[count] = hypotenuse;
        rotate(rhs + count, turns[count]);
    }
    for (int j = count - 1; j >= 0; --j) {
        rhs[j] /= h[j][j];
        for (int i = 0; i < j; ++i) rhs[i] -= h[j][i] * rhs[j];
        add_scaled(r, rhs[j], basis(j));
    }
}

}  // namespace hhj::detail
