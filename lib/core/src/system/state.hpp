// Where the shell is: in the current iterate, and in the last equilibrium.
#pragma once

#include "discrete/structure.hpp"

namespace hhj::detail::HHJ_WIDE {

struct Configuration {
    std::span<double> displacement;  ///< for each dof; a hinge's entry adds up its rotations
    std::span<Vec3> directors;
    double t = 0;  ///< on the load path
};

class State {
public:
    Configuration current;
    Configuration settled;  ///< the last equilibrium

    void carve(Arena& arena, const Structure& structure, bool linear);

    /// Starts at rest, with the directors that `current` has been given.
    void clear();

    bool linear() const { return linear_; }

    /// The displacement that equilibrium is taken at. It is empty in a linear analysis, which stays undeformed.
    std::span<const double> deformation() const { return linear_ ? std::span<double>{} : current.displacement; }

    /// Gathers a batch in the current state, and sets the kernel's frames and samples.
    void measure(const Batch& batch, Kernel& kernel) const;

    /// The samples that the stresses come from. They are iterates of their own, ε + BΔ, which lets Newton's
    /// method take far larger steps than with those of the displacement.
    Real* iterate(const Batch& batch) const;

    /// Sets the iterates to those after an increment, which is still to be made.
    void extrapolate_stresses(std::span<const double> increment);

    /// Moves by `increment`, to the point `t` of the load path.
    void move(std::span<const double> increment, double t);

    /// Makes the current state the settled one, and the reverse.
    void settle();
    void restore();

    /// Settles where `increment` leads from the current state, which stays as it is.
    void settle_ahead(std::span<const double> increment);

private:
    void displace(Configuration& configuration, std::span<const double> increment) const;

    const Structure* structure_ = nullptr;
    bool linear_ = false;
    std::span<Real> iterates_;
};

}  // namespace hhj::detail::HHJ_WIDE
