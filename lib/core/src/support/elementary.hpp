// Elementary functions from +, -, *, / and sqrt alone. IEEE 754 fixes the bits of those, but not of a C library's.
#pragma once

#include "hhj/grid.hpp"
#include "support/lanes.hpp"

namespace hhj::detail {

inline constexpr double pi = 3.14159265358979323846;

/// atan2(y, x), to a few units in the last place.
Real angle_of(Real y, Real x);

}  // namespace hhj::detail
