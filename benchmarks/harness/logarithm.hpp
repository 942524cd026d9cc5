// To base 2, and to about twelve digits. The C library's would take kilobytes of flash, and differ between targets.
#pragma once

namespace hhj::bench {

/// NaN unless x is positive and finite.
double logarithm(double x);

/// Its inverse.
double power_of_two(double exponent);

}  // namespace hhj::bench
