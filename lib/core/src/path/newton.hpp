// The moves of Newton's method in the mixed form. The ways of stepping decide when to make them.
#pragma once

#include <algorithm>
#include <cstdint>

#include "hhj/status.hpp"
#include "loads/departure.hpp"

namespace hhj::detail {

struct System;

/// What a linear solve found.
struct Correction {
    double energy = 0;     ///< εᵀε, before the move
    double decrement = 0;  ///< Δ·g, without the signs of the pivots
    double noise = 0;      ///< the decrement that round-off alone would give
    bool moves_supports = false;
    int crushed_cell = -1;

    bool is_below(double tolerance) const {
        return !moves_supports && decrement <= std::max(tolerance * energy, noise);
    }
    bool is_round_off() const { return decrement <= noise; }

    /// Beyond this bound, results formed from the state could overflow.
    bool is_finite() const { return decrement + energy < 1e200; }
};

/// Products over the nodes' displacements of the step so far, s, the correction a and the rate b.
struct PathProducts {
    double ss = 0, sa = 0, sb = 0, bb = 0;
};

class Newton {
public:
    void attach(System& system) { system_ = &system; }

    bool linear() const;

    /// The points of the load path at which the current iterate and the last equilibrium lie.
    double t() const;
    double settled_t() const;

    /// Of the last factor.
    int negative_pivots() const;

    /// Changes when the caller changes the values of the loads or of the prescribed motions.
    std::uint64_t loads_fingerprint() const;

    /// Fails unless those values make sense.
    Status read_values();

    /// Lays the load path from the settled state, at t = 0, to `load_factor` times the model's loads, at t = 1.
    /// Without a factor, those loads are the path's rate. Needs `read_values` just before.
    Departure aim(std::optional<double> load_factor);

    /// Takes a linear analysis back to rest.
    void unload();

    /// Factorises the tangent of the current state, and solves for the increment toward equilibrium at `t`.
    /// `drag` is added to each cell's diagonal, for the displacements.
    Status linearise(double t, Correction& correction, double drag = 0);

    /// The same for a load that is free to change. The increment is then the rate of the displacement along t, and
    /// the correction at the current t is kept for `add_correction`.
    Status linearise_path(Correction& correction);

    /// The correction at the current t, with the last factor.
    void reuse_factor(Correction& correction);

    /// The rate of the displacement along t, with the last factor.
    void solve_for_rate(Correction& correction);

    void scale_increment(double factor);
    void add_correction();
    void add_way_to_settled();

    /// Moves by the increment, to the point `t` of the load path.
    void move(double t);
    void settle();
    void restore();

    /// Settles where the increment leads, and leaves the current iterate where it is.
    void settle_ahead();

    /// The largest angle by which the increment turns an edge or a hinge.
    double largest_rotation() const;

    /// The share of its stiffness along the increment that the shell would lose over it, to first order.
    double softening(const Correction& correction, double rotation) const;

    /// Needs `linearise_path`.
    PathProducts path_products() const;

    /// The length of the nodes' displacement: since the settled state, and of that state.
    double distance_moved() const;
    double distance_from_rest() const;

private:
    bool find_support_motion(double t) const;
    void form_residual(bool with_tangent, bool moves_supports, double drag, Correction& correction);
    void form_residual_at(double t, bool with_tangent, double drag, Correction& correction);
    void solve_for_increment(Correction& correction);

    System* system_ = nullptr;
};

}  // namespace hhj::detail
