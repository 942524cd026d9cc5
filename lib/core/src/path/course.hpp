// What the parameter t of the load path means to the caller.
#pragma once

#include <algorithm>
#include <cmath>

namespace hhj::detail {

/// A change of stability is bracketed to this share of the load, and load control gives way at steps so short.
inline constexpr double load_resolution = 0.005;

struct Course {
    double start = 0;   ///< the load factor at t = 0
    double target = 0;  ///< and at t = 1

    double load_factor(double t) const { return t == 1 ? target : start + t * (target - start); }

    /// The sign of the load factor's change along t.
    int sense() const { return target < start ? -1 : 1; }

    /// The size of the load at t, in units of t.
    double load_in_t(double t) const { return target == start ? 1 : std::abs(load_factor(t) / (target - start)); }

    /// Whether two points are too close to be worth telling apart.
    bool bracketed(double from, double to) const {
        constexpr double shortest_step = 1e-12;
        return std::abs(to - from) <= std::max(load_resolution * load_in_t(to), shortest_step);
    }
};

}  // namespace hhj::detail
