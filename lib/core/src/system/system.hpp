// The discrete equations of one model: its structure, loads and state, and the factor of its last matrix.
#pragma once

#include "system/follower_solver.hpp"
#include "system/state.hpp"

namespace hhj::detail::HHJ_WIDE {

/// Its parts point at each other, so a system stays where it was made.
struct System {
    Structure structure;
    LoadPath loads;
    State state;
    Tangent tangent;
    FollowerSolver follower_solver;

    /// Newton's vectors, which results borrow between iterations.
    std::span<double> residual;
    std::span<double> increment;

    double mass = 0;

    /// Set while the factor is that of a linear analysis, which serves any loads. It is the round-off's decrement.
    [[no_unique_address]] Extra<std::optional<double>> linear_noise;

    /// Of that factor, once a further load has come to it; else 0. See decrement_bound.hpp.
    [[no_unique_address]] Extra<double> flexibility;

    /// The strain energy, if the state has not moved since the last residual was formed; else 0.
    [[no_unique_address]] Extra<double> known_energy;

    std::span<int> restraint_work;
    std::span<Eigen::Matrix3d> sharing_work;  ///< for each held node

    /// Needs `Structure::make`, with the same solver.
    void carve(Arena& arena, LinearSolver& solver, const Options& options);

    /// Sets up the undeformed state.
    Status build();

    /// Fails unless the values of the model's loads and motions make sense on this mesh. Leaves the motion in
    /// `increment`.
    Status read_values();

    /// See `LoadPath::aim`. Needs `read_values`, and puts the settled state at t = 0.
    Departure aim(std::optional<double> load_factor, bool on_top = false);

    /// The loads at `t` on the current state. Heat is not among them, since it acts through the internal forces.
    void add_loads(double t, std::span<double> forces) const {
        loads.add_loads(structure, Blend::at(t), state.deformation(), forces);
    }

    /// The rate of the residual along t, with that of heat.
    void add_load_rate(std::span<double> forces) const;

    /// The iterates less what heat gives. They may be in the kernel.
    Strains elastic_iterate(const Batch& batch, Kernel& kernel) const;

    /// Replaces forces g by (K + U)⁻¹ g, and returns their measure from `Tangent::solve`.
    double solve(std::span<double> forces) const;

    Follower follower() const {
        return {structure, loads, state.current.t, state.current.displacement, state.current.directors};
    }
};

}  // namespace hhj::detail::HHJ_WIDE
