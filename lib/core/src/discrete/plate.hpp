#pragma once

#include "discrete/plan.hpp"

namespace hhj::detail {

/// Whether the undeformed curvatures and the angles at the hinges are certain to be exactly zero, and need no memory.
/// They are for facets in a coordinate plane that all face one way, with no symmetry plane to set other directors.
bool is_plate(const Plan& plan);

}  // namespace hhj::detail
