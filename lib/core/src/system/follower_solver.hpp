// Solves with K + U. The factor of the symmetric K preconditions a short GMRES.
#pragma once

#include "loads/follower.hpp"
#include "system/tangent.hpp"

namespace hhj::detail::HHJ_WIDE {

class FollowerSolver {
public:
    void carve(Arena& arena, const Structure& structure);

    /// False if U is zero, or left out.
    bool active() const { return depth_ > 0; }

    /// Replaces r = K⁻¹ g by (K + U)⁻¹ g.
    void refine(const Tangent& tangent, const Follower& follower, std::span<double> r) const;

private:
    int depth_ = 0;  ///< the most iterations
    std::span<double> basis_;
    std::span<double> hessenberg_;
};

}  // namespace hhj::detail::HHJ_WIDE
