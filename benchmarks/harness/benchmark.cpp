#include "harness/benchmark.hpp"

#include <cstring>
#include <limits>

namespace hhj::bench {
namespace {

PointResult unknown_result() {
    constexpr double nan = std::numeric_limits<double>::quiet_NaN();
    constexpr Vec3 v{nan, nan, nan};
    constexpr Tensor t{nan, nan, nan, nan, nan, nan};
    return {v, v, v, t, t, t, t, nan, {nan, nan}, {nan, nan}};
}

}  // namespace

void Name::append(const char* text) {
    std::size_t length = std::strlen(text_);
    for (; *text != '\0' && length + 1 < sizeof(text_); ++text) text_[length++] = *text;
}

void Name::append(int number) {
    if (number >= 10) append(number / 10);
    const char digit[] = {static_cast<char>('0' + number % 10), '\0'};
    append(digit);
}

Name Case::name() const {
    return Name(method.formulation == Formulation::published ? "published/p" : "standard/p", method.order, "/", label);
}

PointResult Run::at(const Vec3& point) {
    PointResult result;
    return check(analysis().probe(point, result)) ? result : unknown_result();
}

PointResult Run::in(const Location& location) {
    PointResult result;
    return check(analysis().evaluate(location, result)) ? result : unknown_result();
}

}  // namespace hhj::bench
