// The fields of a deck's line or card. One that is absent is blank.
#pragma once

#include "base/origin.hpp"
#include "base/text_input.hpp"

namespace hhj::io {

struct Fields {
    Origin origin;
    std::vector<std::string> items = {};

    std::size_t size() const { return items.size(); }
    std::string_view text(std::size_t i) const { return i < size() ? items[i] : std::string_view{}; }
    std::string word(std::size_t i) const { return lower_case(text(i)); }
    bool has(std::size_t i) const { return !text(i).empty(); }
    bool is_integer(std::size_t i) const { return parse_integer(text(i)).has_value(); }

    double real(std::size_t i) const;
    double real_or(std::size_t i, double otherwise) const { return has(i) ? real(i) : otherwise; }
    std::int64_t integer(std::size_t i) const;
    std::int64_t integer_or(std::size_t i, std::int64_t otherwise) const { return has(i) ? integer(i) : otherwise; }

    /// Fails unless it is within these.
    int integer(std::size_t i, int least, int most) const;

    Vec3 vector(std::size_t first) const { return {real_or(first, 0), real_or(first + 1, 0), real_or(first + 2, 0)}; }

    /// Of length 1.
    Vec3 direction(std::size_t first) const;
};

}  // namespace hhj::io
