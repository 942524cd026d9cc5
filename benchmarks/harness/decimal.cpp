// Steele and White's free-format algorithm, in exact arithmetic: digits are taken off until what is left is less than
// half of the gap to either neighbouring double.
#include "harness/decimal.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>

namespace hhj::bench {
namespace {

/// A whole number with room for 2¹⁰⁷⁶ times a few tens.
class Whole {
public:
    /// value × 2^shift
    Whole(std::uint64_t value, int shift) {
        words_[shift / 32] = static_cast<std::uint32_t>(value);
        words_[shift / 32 + 1] = static_cast<std::uint32_t>(value >> 32);
        multiply(1U << shift % 32);
    }

    void multiply(std::uint32_t factor) {
        std::uint64_t carry = 0;
        for (std::uint32_t& word : words_) {
            carry += std::uint64_t{word} * factor;
            word = static_cast<std::uint32_t>(carry);
            carry >>= 32;
        }
    }

    /// Adds or subtracts; the result must not be negative.
    void add(const Whole& other, int sign) {
        std::int64_t carry = 0;
        for (int i = 0; i < size; ++i) {
            carry += words_[i] + sign * std::int64_t{other.words_[i]};
            words_[i] = static_cast<std::uint32_t>(carry);
            carry >>= 32;
        }
    }

    /// The sign of this + extra - other.
    int compare(const Whole& other, const Whole* extra = nullptr) const {
        std::int64_t carry = 0;
        bool differs = false;
        for (int i = 0; i < size; ++i) {
            carry += std::int64_t{words_[i]} + (extra != nullptr ? extra->words_[i] : 0) - other.words_[i];
            differs = differs || static_cast<std::uint32_t>(carry) != 0;
            carry >>= 32;
        }
        if (carry < 0) return -1;
        return differs || carry > 0 ? 1 : 0;
    }

private:
    static constexpr int size = 35;
    std::uint32_t words_[size] = {};
};

/// d₁.d₂d₃… × 10^exponent
struct Digits {
    char digits[17] = {};
    int count = 0;
    int exponent = 0;
};

/// Of a positive value.
Digits shortest_digits(double value) {
    constexpr int fraction_bits = 52;
    constexpr int bias = 1075;
    const auto bits = std::bit_cast<std::uint64_t>(value);
    const auto field = static_cast<int>(bits >> fraction_bits);
    const std::uint64_t fraction = bits & ((std::uint64_t{1} << fraction_bits) - 1);
    const std::uint64_t mantissa = field == 0 ? fraction : fraction | std::uint64_t{1} << fraction_bits;
    const int power = std::max(field, 1) - bias;

    // The value is rest / unit, and half of the gaps are above / unit and below / unit. At a power of two they differ.
    const int up = std::max(power, 0);
    Whole rest(mantissa, up + 2);
    Whole unit(1, up - power + 2);
    Whole above(2, up);
    Whole below(fraction == 0 && field > 1 ? 1 : 2, up);
    const auto shift_left = [&] {
        for (Whole* whole : {&rest, &above, &below}) whole->multiply(10);
    };
    // Reading rounds ties to even, so the ends of the interval belong to an even mantissa.
    const int least_sign = mantissa % 2 == 0 ? 0 : 1;
    const auto reaches_unit = [&] { return rest.compare(unit, &above) >= least_sign; };

    Digits result;
    for (; reaches_unit(); ++result.exponent) unit.multiply(10);
    for (; !reaches_unit(); --result.exponent) shift_left();
    for (;; shift_left()) {
        char digit = '0';
        for (; rest.compare(unit) >= 0; ++digit) rest.add(unit, -1);
        const bool low_will_do = below.compare(rest) >= least_sign;
        const bool high_will_do = reaches_unit();
        const bool high_is_nearer = rest.compare(unit, &rest) + digit % 2 > 0;
        if (high_will_do && (!low_will_do || high_is_nearer)) ++digit;
        result.digits[result.count++] = digit;
        if (low_will_do || high_will_do) return result;
    }
}

}  // namespace

Decimal::Decimal(double value) {
    if (value < 0) put('-');
    const auto [digits, count, exponent] =
        value == 0 ? Digits{.digits = {'0'}, .count = 1} : shortest_digits(value < 0 ? -value : value);
    const int size = std::abs(exponent);
    const int scientific_length = count + (count > 1 ? 1 : 0) + (size < 100 ? 4 : 5);
    const int highest = std::max(exponent, 0);
    const int lowest = std::min(exponent - count + 1, 0);
    if (highest - lowest + 1 + (lowest < 0 ? 1 : 0) <= scientific_length) {
        for (int place = highest; place >= lowest; --place) {
            if (place == -1) put('.');
            const int index = exponent - place;
            put(index >= 0 && index < count ? digits[index] : '0');
        }
        return;
    }
    for (int index = 0; index < count; ++index) {
        if (index == 1) put('.');
        put(digits[index]);
    }
    put('e');
    put(exponent < 0 ? '-' : '+');
    for (int place = size < 100 ? 10 : 100; place > 0; place /= 10) put(static_cast<char>('0' + size / place % 10));
}

}  // namespace hhj::bench
