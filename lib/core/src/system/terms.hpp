// Which matrix to assemble: a K + b M + c G, in the current state.
#pragma once

#include <span>

#include "discrete/pin.hpp"
#include "support/extras.hpp"

namespace hhj::detail {

enum class Stiffness {
    none,      ///< a = 0
    material,  ///< a = 1, without the stresses and the pressure of the state
    tangent,   ///< a = 1, with them
};

struct Terms {
    Stiffness stiffness = Stiffness::none;
    double mass = 0;       ///< b
    double geometric = 0;  ///< c
    /// G is the geometric stiffness of the stresses that this displacement adds, with that of the pressure's rate.
    std::span<const double> rate = {};

    /// The internal forces are those of the stress iterates, as in results, and not those of the displacement.
    bool iterated_forces = false;

    /// They are those under the heat that lies so much further along the load path.
    [[no_unique_address]] Extra<double> rise = {};

    /// Null, or a move of a linear analysis that the iterates are to catch up with first.
    [[no_unique_address]] Extra<const std::span<double>*> move = {};

    std::span<const Pin> pins = {};  ///< each adds a spring as stiff as its node
    double drag = 0;                 ///< is added to each cell's diagonal, for the displacements
};

}  // namespace hhj::detail
