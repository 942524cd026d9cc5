#include "formats/fields.hpp"

#include "base/points.hpp"

namespace hhj::io {
namespace {

std::string found_in(const Fields& fields, std::size_t i) {
    return fields.has(i) ? ", found " + in_quotes(fields.text(i)) : ", and the field is blank";
}

}  // namespace

double Fields::real(std::size_t i) const {
    // Products of a few such numbers stay finite.
    constexpr double largest = 1e60;
    const std::optional<double> value = parse_fortran_real(text(i));
    if (!value || std::abs(*value) > largest) origin.fail("expected a number" + found_in(*this, i));
    return *value;
}

std::int64_t Fields::integer(std::size_t i) const {
    const std::optional<std::int64_t> value = parse_integer(text(i));
    if (!value || std::abs(*value) > INT32_MAX) origin.fail("expected a whole number" + found_in(*this, i));
    return *value;
}

int Fields::integer(std::size_t i, int least, int most) const {
    if (integer(i) < least || integer(i) > most)
        origin.fail("expected a number from " + std::to_string(least) + " to " + std::to_string(most) +
                    found_in(*this, i));
    return static_cast<int>(integer(i));
}

Vec3 Fields::direction(std::size_t first) const {
    if (!(norm(vector(first)) > 0)) origin.fail("the direction has no length");
    return unit(vector(first));
}

}  // namespace hhj::io
