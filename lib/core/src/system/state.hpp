// Where the shell is: in the current iterate, and in the last equilibrium.
#pragma once

#include "links/rows.hpp"

namespace hhj::detail::HHJ_WIDE {

struct Configuration {
    std::span<double> displacement;  ///< for each dof; a hinge's entry adds up its rotations
    std::span<Vec3> directors;       ///< and after them the turn of each tie's point
    double t = 0;                    ///< on the load path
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

    Pose pose() const { return {current.displacement, current.directors, linear_}; }

    /// Gathers a batch in the current state, and sets the kernel's frames and samples.
    void measure(const Batch& batch, Kernel& kernel) const;

    /// The strains that the stresses come from. They are iterates of their own, ε + BΔ, which lets Newton's
    /// method take far larger steps than with those of the displacement.
    Strains iterate(const Batch& batch) const { return {stored_iterate(batch), weighs(batch.element())}; }

    /// Sets the iterates to those after an increment, which is still to be made.
    void extrapolate_stresses(std::span<const double> increment);

    /// The same for one batch, which the kernel has measured.
    void extrapolate_stresses(const Batch& batch, Kernel& kernel, std::span<const double> increment) const;

    /// Moves by `increment`, to the point `t` of the load path.
    void move(std::span<const double> increment, double t);

    /// Makes the current state the settled one, and the reverse.
    void settle();
    void restore();

    /// Settles where `increment` leads from the current state, which stays as it is.
    void settle_ahead(std::span<const double> increment);

private:
    /// Weighed strains are about half as many as samples, but take the weights once more in each iteration. A linear
    /// analysis adds its iterates up, and so would not keep its bits.
    bool weighs(const ReferenceElement& e) const;
    int iterate_size(const ReferenceElement& e) const { return Strains{.weighed = weighs(e)}.count(e); }
    Real* stored_iterate(const Batch& batch) const;

    /// To the kernel's samples after the step in its residual.
    void set_iterate(const Batch& batch, Kernel& kernel) const;

    void displace(Configuration& configuration, std::span<const double> increment) const;

    const Structure* structure_ = nullptr;
    bool linear_ = false;
    std::span<Real> iterates_;
};

}  // namespace hhj::detail::HHJ_WIDE
