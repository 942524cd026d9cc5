// The moves of Newton's method in the mixed form. The ways of stepping decide when to make them.
#pragma once

#include <algorithm>
#include <cstdint>

#include "hhj/analysis.hpp"
#include "loads/departure.hpp"
#include "support/extras.hpp"

namespace hhj::detail {

/// What a linear solve found.
struct Correction {
    double energy = 0;                                    ///< εᵀε, before the move
    double decrement = 0;                                 ///< Δ·g, without the signs of the pivots
    double noise = 0;                                     ///< the decrement that round-off alone would give
    [[no_unique_address]] Extra<double> link_noise = {};  ///< and that in the links
    bool moves_supports = false;
    int crushed_cell = -1;
    /// How far the heat moves along its path. That changes the stresses even where nothing moves.
    [[no_unique_address]] Extra<double> rise = {};
    /// No solve was made, since a bound shows that the increment would be negligible.
    [[no_unique_address]] Extra<bool> skipped = {};

    bool is_below(double tolerance) const {
        return !moves_supports && rise == 0 && decrement <= std::max(tolerance * energy, round_off());
    }
    bool is_round_off() const { return decrement <= round_off(); }
    double round_off() const { return with_extras ? noise + link_noise : noise; }

    /// Beyond this bound, results formed from the state could overflow.
    bool is_finite() const { return decrement + energy < 1e200; }
};

/// Products over the nodes' displacements of the step so far, s, the correction a and the rate b.
struct PathProducts {
    double ss = 0, sa = 0, sb = 0, bb = 0;
};

/// The displacement of one point.
struct PointMotion {
    Vec3 settled, current, increment;
};

/// All that the ways of stepping know of the shell. They are the same for every vector width, and this is not.
class Newton {
public:
    virtual bool linear() const = 0;

    /// The points of the load path at which the current iterate and the last equilibrium lie.
    virtual double t() const = 0;
    virtual double settled_t() const = 0;

    /// Of the last factor.
    virtual int negative_pivots() const = 0;

    /// Changes when the caller changes the values of the loads or of the prescribed motions.
    virtual std::uint64_t loads_fingerprint() const = 0;

    /// Fails unless those values make sense.
    virtual Status read_values() = 0;

    /// Lays the load path from the settled state, at t = 0, to `load_factor` times the model's loads, at t = 1.
    /// Without a factor, those loads are the path's rate. With `on_top` that multiple is added to the state's loads.
    /// Needs `read_values` just before.
    virtual Departure aim(std::optional<double> load_factor, bool on_top) = 0;

    /// Takes a linear analysis back to rest.
    virtual void unload() = 0;

    /// Factorises the tangent of the current state, and solves for the increment toward equilibrium at `t`.
    /// `drag` is added to each cell's diagonal, for the displacements.
    virtual Status linearise(double t, Correction& correction, double drag) = 0;

    /// The same for a load that is free to change. The increment is then the rate of the displacement along t, and
    /// the correction at the current t is kept for `add_correction`.
    virtual Status linearise_path(Correction& correction) = 0;

    /// The correction at the current t, with the last factor.
    virtual void reuse_factor(Correction& correction) = 0;

    /// For a linear analysis: `move(1)` and then `reuse_factor`, in one pass over the cells.
    virtual void move_and_refine(Correction& correction) = 0;

    /// The rate of the displacement along t, with the last factor.
    virtual void solve_for_rate(Correction& correction) = 0;

    virtual void scale_increment(double factor) = 0;
    virtual void add_correction() = 0;
    virtual void add_way_to_settled() = 0;

    /// Moves by the increment, to the point `t` of the load path.
    void move(double t) { move(t, 1); }

    /// The same for the stresses, while the displacement goes only the share `reach` of the way.
    virtual void move(double t, double reach) = 0;
    virtual void settle() = 0;
    virtual void restore() = 0;

    /// Settles where the increment leads, and leaves the current iterate where it is.
    virtual void settle_ahead() = 0;

    /// The largest angle by which the increment turns an edge or a hinge.
    virtual double largest_rotation() const = 0;

    /// The share of its stiffness along the increment that the shell would lose over it, to first order.
    virtual double softening(const Correction& correction, double rotation) const = 0;

    /// Needs `linearise_path`.
    virtual PathProducts path_products() const = 0;

    /// The length of the nodes' displacement: since the settled state, and of that state.
    virtual double distance_moved() const = 0;
    virtual double distance_from_rest() const = 0;

    // These are extras. The first two use the last factor; see soft_motion.hpp.
    virtual double find_softest_motion(int solves) = 0;
    virtual double follower_shift() = 0;
    virtual PointMotion motion_at(const Location& location) const = 0;

protected:
    ~Newton() = default;
};

}  // namespace hhj::detail
