// Edge moments and pressure follow the shell, which adds an unsymmetric part U to the tangent. U lives on a few
// edges, so the skyline stays symmetric and preconditions a short GMRES on K + U.
#pragma once

#include "solve/loads.hpp"
#include "solve/tangent.hpp"

namespace hhj::detail {

/// The state that U is taken at.
struct FollowerState {
    const LoadPath& loads;
    double t;
    std::span<const double> displacement;
    std::span<const Vec3> directors;
};

class Follower {
public:
    void carve(Arena& arena, const Structure& structure);

    /// Replaces r by (K + U)⁻¹ r, and returns its measure from `Tangent::solve`.
    double solve(const Structure& structure, const Tangent& tangent, const FollowerState& state, std::span<double> r);

    /// Adds `scale` U x to `result`, and says whether any of that falls on a dof that is not held.
    bool add_product(const Structure& structure, const FollowerState& state, std::span<const double> x, double scale,
                     std::span<double> result) const;

private:
    void refine(const Structure& structure, const Tangent& tangent, const FollowerState& state, std::span<double> r);
    int depth_ = 0;  ///< the most iterations; 0 for a model with dead loads only
    std::span<double> basis_;
    std::span<double> hessenberg_;
};

}  // namespace hhj::detail
