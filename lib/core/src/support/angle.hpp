#pragma once

#include "support/elementary.hpp"
#include "support/lanes.hpp"

namespace hhj::detail::HHJ_WIDE {

inline Real magnitude(const Real& x) { return x < 0.0 ? -x : x; }

/// atan2(y, x), to a few units in the last place.
inline Real angle_of(const Real& y, const Real& x) {
    // Mirror into the first octant, and turn back by the nearest multiple of π/8, which leaves at most π/16.
    constexpr double tan_pi_16 = 0.198912367379658;
    constexpr double tan_pi_8 = 0.41421356237309505;
    constexpr double tan_3pi_16 = 0.668178637919299;
    const auto steep = magnitude(y) > magnitude(x);
    const Real rise = steep ? magnitude(x) : magnitude(y);
    const Real run = steep ? magnitude(y) : magnitude(x);
    Real slope = rise > tan_pi_16 * run ? broadcast(tan_pi_8) : Real{};
    Real turned = rise > tan_pi_16 * run ? broadcast(pi / 8) : Real{};
    slope = rise > tan_3pi_16 * run ? broadcast(1) : slope;
    turned = rise > tan_3pi_16 * run ? broadcast(pi / 4) : turned;
    const Real t = (rise - slope * run) / (run + slope * rise);

    // The series of atan t / t, as two chains that can run side by side.
    const Real square = t * t;
    const Real fourth = square * square;
    Real even = broadcast(inverse_odd[10]);
    Real odd = broadcast(inverse_odd[11]);
    for (int n = 8; n >= 0; n -= 2) {
        even = inverse_odd[n] + fourth * even;
        odd = inverse_odd[n + 1] + fourth * odd;
    }
    Real angle = turned + t * (even - square * odd);
    angle = steep ? pi / 2 - angle : angle;
    angle = x < 0.0 ? pi - angle : angle;
    return y < 0.0 ? -angle : angle;
}

/// Into [-π, π]. Adding 1.5 × 2⁵² rounds to a whole number.
inline Real wrap(const Real& angle) {
    constexpr double rounding = 6755399441055744.0;
    const Real turns = (angle * (0.5 / pi) + rounding) - rounding;
    return angle - 2 * pi * turns;
}

/// The cosine and the sine, from the series of half the angle.
inline std::array<Real, 2> cos_and_sin(const Real& angle) {
    const Real half = 0.5 * wrap(angle);
    const Real square = half * half;
    Real c = broadcast(1);
    Real s = broadcast(1);
    for (int n = 20; n >= 2; n -= 2) {
        c = 1.0 - square * series_ratio[n - 1] * c;
        s = 1.0 - square * series_ratio[n] * s;
    }
    s *= half;
    return {1.0 - 2.0 * s * s, 2.0 * s * c};
}

}  // namespace hhj::detail::HHJ_WIDE
