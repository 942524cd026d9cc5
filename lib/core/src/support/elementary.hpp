// Elementary functions from +, -, *, / and sqrt alone. IEEE 754 fixes the bits of those, but not of a C library's.
#pragma once

#include "hhj/grid.hpp"

namespace hhj::detail {

inline constexpr double pi = 3.14159265358979323846;

/// 1 / (2n + 1), for the arc tangent's series.
inline constexpr auto inverse_odd = [] {
    std::array<double, 12> table{};
    for (int n = 0; n < std::ssize(table); ++n) table[n] = 1.0 / (2 * n + 1);
    return table;
}();

/// 1 / (n (n + 1)): from one term of the sine's or the cosine's series to the next.
inline constexpr auto series_ratio = [] {
    std::array<double, 21> table{};
    for (int n = 1; n < std::ssize(table); ++n) table[n] = 1.0 / (n * (n + 1));
    return table;
}();

}  // namespace hhj::detail
