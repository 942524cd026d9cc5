// Where the path is lost or no longer worth following, the shell does what a real one would: it jumps. It is allowed
// to creep through a viscous medium, at a load just beyond the highest reached, until it rests in a stable state.
// The drag adds a multiple of the identity to the tangent, and is kept just high enough to make that definite.
#pragma once

#include "path/path_state.hpp"

namespace hhj::detail {

class Settling {
public:
    void begin(const PathState& path);
    Outcome iterate(PathState& path, double tolerance);

private:
    void raise_drag(double first_drag);
    void adapt_drag(const PathState& path, const Correction& correction, double first_drag, bool too_fast);

    double t_ = 0;  ///< the load to settle at
    double drag_ = 0;
    double definite_drag_ = 0;  ///< the last that left no negative pivot
};

}  // namespace hhj::detail
