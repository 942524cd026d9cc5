// What all checks of a model share.
#pragma once

#include <cstddef>

#include "hhj/status.hpp"

namespace hhj::detail {

/// Beyond this bound squares and products would overflow.
inline constexpr double largest_number = 1e100;

/// Of cells, of the links of one kind, and of the structs in an array of the C interface. With at most 91 dofs in a
/// cell, every index then fits an int.
inline constexpr std::size_t max_count = std::size_t{1} << 24;

Status invalid_model(const char* cause);
Status invalid_model(const char* cause, const Place& place);

}  // namespace hhj::detail
