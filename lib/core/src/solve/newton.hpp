// The state of the shell and the moves of Newton's method in the mixed form. When to make them is for stepping.hpp.
#pragma once

#include "solve/follower.hpp"

namespace hhj::detail {

struct Configuration {
    std::span<double> displacement;  ///< for each dof; a hinge's entry adds up its rotations
    std::span<Vec3> directors;
    double t = 0;  ///< on the load path
};

/// What a linear solve found.
struct Correction {
    double energy = 0;     ///< εᵀε, before the move
    double decrement = 0;  ///< Δ·g, without the signs of the pivots
    double noise = 0;      ///< the decrement that round-off alone would give
    bool moves_supports = false;
    int crushed_cell = -1;
};

class Newton {
public:
    Structure structure;
    Tangent tangent;
    bool linear = false;

    Configuration current;
    Configuration settled;  ///< the last equilibrium
    LoadPath loads;
    std::span<double> residual;
    std::span<double> increment;
    std::span<int> restraint_work;
    std::span<Eigen::Matrix3d> sharing_work;  ///< for each held node

    void carve(Arena& arena);
    Status build();

    /// Lays the load path from the settled state, at t = 0, to `load_factor` times the model's loads, at t = 1.
    /// If not `absolute`, it ends that much beyond the settled state.
    Status aim(double load_factor, bool absolute);

    /// Factorises the tangent of the current state, and solves for the increment toward equilibrium at `t`.
    /// `drag` is added to each cell's diagonal, for the displacements.
    Status linearise(double t, Correction& correction, double drag = 0);

    /// The same for a load that is free to change: leaves the correction at the current t in `residual`, and the
    /// rate of the displacement along t in `increment`.
    Status linearise_path(Correction& correction);

    /// The correction at the current t, with the last factor.
    void reuse_factor(Correction& correction);

    /// The largest angle by which the increment turns an edge or a hinge.
    double largest_rotation() const;

    /// The share of its stiffness along the increment that the shell would lose over it, to first order.
    double softening(const Correction& correction, double rotation) const;

    /// Moves by the increment, to the point `t` of the path.
    void move(double t);

    /// The length of the nodes' displacement: since the settled state, and in all.
    double distance_moved() const;
    double distance_from_rest() const;

    void settle();
    void restore();

    /// Measures a batch in the current state, which a linear analysis takes as undeformed.
    void measure_batch(const Batch& batch, Kernel& kernel) const;

    /// The samples that the stresses come from. They are iterates of their own, ε + BΔ, which lets Newton's
    /// method take far larger steps than with those of the displacement.
    Real* iterate(const Batch& batch) const;

    /// Adds the loads at `t`, on the current state; or, without their origin, t times their rate.
    void add_loads(double t, std::span<double> forces, double origin = 1) const;
    Real pressure_lanes(const Batch& batch, double t, double origin = 1) const;
    void add_support_rates(double scale, std::span<double> motion) const;

    /// Subtracts the internal forces, and K × `motion`, from the residual. Leaves K ready to be factorised.
    void assemble(bool with_tangent, std::span<const double> motion, Correction& correction, double drag = 0);

private:
    FollowerState follower_state() const { return {loads, current.t, current.displacement, current.directors}; }
    bool find_support_motion(double t, std::span<double> motion) const;
    double solve(std::span<double> forces);
    void turn_directors();

    Follower follower_;
    std::span<Real> iterates_;
    std::span<Vec3> node_rates_;     ///< how each held node moves along the path
    std::span<double> hinge_rates_;  ///< and how each edge is turned
};

}  // namespace hhj::detail
