#include "support/elementary.hpp"

#include <cmath>
#include <limits>

namespace hhj {

CosSin cos_sin(double angle) {
    if (!(std::abs(angle) < 1e6)) {
        return {std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::quiet_NaN()};
    }
    // π/2 in two parts, the first so short that its multiples are exact.
    constexpr double head = 1686629713.0 / (1 << 30);
    constexpr double tail = 6.07710050650619260e-11;
    const int quarters = static_cast<int>(angle * (2 / detail::pi) + (angle < 0 ? -0.5 : 0.5));
    const double r = (angle - quarters * head) - quarters * tail;

    double c = 1;
    double s = 1;
    for (int n = 18; n >= 2; n -= 2) {
        c = 1 - r * r * detail::series_ratio[n - 1] * c;
        s = 1 - r * r * detail::series_ratio[n] * s;
    }
    s *= r;
    switch (quarters & 3) {
        case 0: return {c, s};
        case 1: return {-s, c};
        case 2: return {-c, -s};
        default: return {s, -c};
    }
}

}  // namespace hhj
