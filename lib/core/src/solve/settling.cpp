// Where the path is lost or no longer worth following, the shell does what a real one would: it jumps. It is let
// creep through a viscous medium, at a load just beyond the highest reached, until it rests in a stable state.
// The drag adds a multiple of the identity to the tangent, and is kept just high enough to make that definite.
#include "solve/algebra.hpp"
#include "solve/stepping.hpp"

namespace hhj::detail {
namespace {

constexpr double settling_rotation = 0.3;
constexpr int most_settling_iterations = 600;

}  // namespace

void Stepper::begin_settling(Newton& newton) {
    retreat(newton);
    mode_ = Mode::settling;
    ceiling_ = std::min(1.0, peak_ + 4 * load_resolution * load_in_t(peak_));
    drag_ = definite_drag_ = 0;
}

Stepper::Verdict Stepper::iterate_settling(Newton& newton, const Options& options, Status& status) {
    Correction correction;
    const bool sound = newton.linearise(ceiling_, correction, drag_) && is_finite(correction);
    if (correction.crushed_cell >= 0) crushed_cell_ = correction.crushed_cell;
    const double distance = newton.distance_from_rest();
    if (++count_ > most_settling_iterations || correction.crushed_cell >= 0 || !(correction.energy * distance > 0)) {
        status = {Code::not_converged,
                  crushed_cell_ < 0 ? "no equilibrium was found beyond the last converged state"
                                    : "no equilibrium was found: this cell is being crushed",
                  {.cell = crushed_cell_}};
        return Verdict::rejected;
    }
    if (!sound || newton.tangent.negative_pivots() > 0) {
        // The first drag is of the order of the stiffness that the shell has shown so far.
        drag_ = drag_ > 0            ? 3 * drag_
                : definite_drag_ > 0 ? definite_drag_
                                     : 0.1 * correction.energy / (distance * distance);
        return Verdict::unfinished;
    }

    const double rotation = newton.largest_rotation();
    const double share = std::min(1.0, settling_rotation / rotation);
    const bool arrived = drag_ == 0 && share == 1 && is_small(correction, options.tolerance);
    scale_by(newton.increment, share);
    newton.move(share == 1 ? ceiling_ : newton.current.t + share * (ceiling_ - newton.current.t));
    if (arrived) {
        ++record.jumps;
        predicted_rotation_ = 0;
        count_ = 1;
        accept(newton, CriticalPoint::Kind::none, 0);
        mode_ = tracing_ ? Mode::arc : Mode::load;
        heading_ = target_ < start_ ? -1 : 1;
        step_ = tracing_ ? 0 : 1;
        scale_ = 0;
        ceiling_ = 2;
        return Verdict::accepted;
    }
    if (drag_ == 0 && share < 1)
        drag_ = definite_drag_ > 0 ? definite_drag_ : 0.01 * correction.energy / (distance * distance);
    if (drag_ > 0) definite_drag_ = drag_;
    drag_ = share < 1 ? 2 * drag_ : is_small(correction, 1e-6) && count_ % 4 == 0 ? 0 : 0.5 * drag_;
    return Verdict::unfinished;
}

}  // namespace hhj::detail
