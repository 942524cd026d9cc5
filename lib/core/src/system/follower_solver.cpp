#include "system/follower_solver.hpp"

#include "hhj/grid.hpp"
#include "support/algebra.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

constexpr int max_depth = 16;

/// Relative to the solution. Newton's method stays quadratic down to round-off with it.
constexpr double gmres_tolerance = 1e-8;

}  // namespace

void FollowerSolver::carve(Arena& arena, const Structure& structure) {
    // GMRES ends after as many iterations as U has rank.
    depth_ = static_cast<int>(std::min<std::uint64_t>(follower_rank(structure), max_depth));
    if (depth_ == 0) return;
    basis_ = arena.take<double>(std::uint64_t{1} * (depth_ + 1) * structure.dofs.count());
    hessenberg_ = arena.take<double>(std::uint64_t{1} * (depth_ + 1) * depth_);
}

/// GMRES on (I + K⁻¹U) x = r, starting from x = r.
void FollowerSolver::refine(const Tangent& tangent, const Follower& follower, std::span<double> r) const {
    const auto basis = [&](int j) { return basis_.subspan(j * r.size(), r.size()); };
    const auto couple = [&](std::span<const double> x, double scale, std::span<double> result) {
        fill(result, 0);
        if (!follower.add_product(x, scale, result)) return false;
        tangent.solve(result);
        return true;
    };
    if (!active() || !couple(r, -1, basis(0))) return;
    const double goal = gmres_tolerance * std::sqrt(inner(r, r));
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

}  // namespace hhj::detail::HHJ_WIDE
