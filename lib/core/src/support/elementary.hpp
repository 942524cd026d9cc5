// Elementary functions from +, -, *, / and sqrt alone. IEEE 754 fixes the bits of those, but not of a C library's.
#pragma once

#include "hhj/grid.hpp"

namespace hhj::detail {

inline constexpr double pi = 3.14159265358979323846;

}  // namespace hhj::detail
