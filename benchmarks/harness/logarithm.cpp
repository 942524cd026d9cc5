#include "harness/logarithm.hpp"

#include <cmath>
#include <limits>

namespace hhj::bench {
namespace {

constexpr int bits = 44;
constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

}  // namespace

double logarithm(double x) {
    if (!(x > 0 && x <= std::numeric_limits<double>::max())) return undefined;
    double result = 0;
    for (; x < 1; x *= 2) --result;
    for (; x >= 2; x /= 2) ++result;
    // Squaring doubles the logarithm, and so brings its next bit before the point.
    double bit = 1;
    for (int i = 0; i < bits; ++i) {
        bit /= 2;
        x *= x;
        if (x < 2) continue;
        x /= 2;
        result += bit;
    }
    return result;
}

double power_of_two(double exponent) {
    if (!(std::abs(exponent) < std::numeric_limits<double>::max_exponent)) return undefined;
    double result = 1;
    for (; exponent < 0; ++exponent) result /= 2;
    double factor = 2;
    for (int i = 0; i <= bits; ++i) {
        for (; exponent >= 1; --exponent) result *= factor;
        exponent *= 2;
        factor = std::sqrt(factor);
    }
    return result;
}

}  // namespace hhj::bench
