// Mends the sums of doubles in GCC's library for a Cortex-M3 or M4. Where two exponents differ by exactly 33, it keeps
// too few bits of the smaller number, and a difference that falls below a power of two can be rounded the wrong way.
// The linker's --wrap sends all sums here. Doubles are passed as their bits, in the same registers.
#include <algorithm>
#include <cstdint>

using Bits = std::uint64_t;

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" Bits __real___aeabi_dadd(Bits a, Bits b);

namespace {

constexpr Bits sign = Bits{1} << 63;
constexpr Bits leading_one = Bits{1} << 52;
constexpr int gap = 33;

int exponent_of(Bits x) { return static_cast<int>(x >> 52) & 0x7ff; }

/// Of two numbers of opposite sign, whose exponents' fields are about `gap` apart.
[[gnu::noinline]] Bits difference(Bits large, Bits small) {
    int exponent = exponent_of(large);
    if (exponent == 0x7ff) return __real___aeabi_dadd(large, small);
    // With ten bits more, of which the last says whether any further one is set.
    const auto digits = [](Bits x) { return (x % leading_one + (exponent_of(x) > 0 ? leading_one : 0)) << 10; };
    const int shift = exponent - std::max(exponent_of(small), 1);
    const Bits kept = digits(small) >> shift;
    Bits result = digits(large) - (kept | (kept << shift != digits(small) ? 1 : 0));
    if (result < leading_one << 10) {
        result *= 2;
        --exponent;
    }
    result = (result + 0x1ff + (result >> 10 & 1)) >> 10;  // to the nearest, and a tie to the even
    return (large & sign) + (static_cast<Bits>(exponent - 1) << 52) + result;
}

}  // namespace

extern "C" {

Bits __wrap___aeabi_dadd(Bits a, Bits b) {
    if (((a ^ b) & sign) != 0) {
        // A subnormal number's field is one less than its exponent.
        const int apart = exponent_of(a) - exponent_of(b);
        if (apart == gap || apart == gap + 1) return difference(a, b);
        if (apart == -gap || apart == -gap - 1) return difference(b, a);
    }
    return __real___aeabi_dadd(a, b);
}

Bits __wrap___aeabi_dsub(Bits a, Bits b) { return __wrap___aeabi_dadd(a, b ^ sign); }
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
