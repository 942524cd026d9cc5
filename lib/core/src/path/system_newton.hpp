// Newton's moves on a `System`.
#pragma once

#include "path/newton.hpp"
#include "system/system.hpp"

namespace hhj::detail::HHJ_WIDE {

class SystemNewton final : public Newton {
public:
    explicit SystemNewton(System& system) : system_(&system) {}

    bool linear() const override;
    double t() const override;
    double settled_t() const override;
    int negative_pivots() const override;
    std::uint64_t loads_fingerprint() const override;
    Status read_values() override;
    Departure aim(std::optional<double> load_factor, bool on_top) override;
    void unload() override;
    Status linearise(double t, Correction& correction, double drag) override;
    Status linearise_path(Correction& correction) override;
    void reuse_factor(Correction& correction) override;
    void move_and_refine(Correction& correction) override;
    void solve_for_rate(Correction& correction) override;
    void scale_increment(double factor) override;
    void add_correction() override;
    void add_way_to_settled() override;
    void move(double t, double reach) override;
    void settle() override;
    void restore() override;
    void settle_ahead() override;
    double largest_rotation() const override;
    double softening(const Correction& correction, double rotation) const override;
    PathProducts path_products() const override;
    double distance_moved() const override;
    double distance_from_rest() const override;
    double find_softest_motion(int solves) override;
    double follower_shift() override;
    PointMotion motion_at(const Location& location) const override;

private:
    bool drives_links() const;
    bool find_support_motion(double t) const;
    void form_residual(bool with_tangent, bool moves_supports, double drag, Correction& correction);
    void form_residual_at(double t, bool with_tangent, double drag, Correction& correction);
    bool needs_no_refinement(const Correction& correction);
    void solve_for_increment(Correction& correction);
    void set_increment(const Correction& correction);

    System* system_;
    [[no_unique_address]] Extra<bool> iterates_lag_;  ///< by the increment, within `move_and_refine`
};

}  // namespace hhj::detail::HHJ_WIDE
