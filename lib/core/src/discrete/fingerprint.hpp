// Hashes that tell whether the caller has changed the model's arrays.
#pragma once

#include <cstdint>

#include "hhj/model.hpp"

namespace hhj::detail {

/// Of all that may not change while a model is bound.
std::uint64_t structure_fingerprint(const Model& model);

/// Of the rest: the loads, and the values of the prescribed motions.
std::uint64_t loads_fingerprint(const Model& model);

}  // namespace hhj::detail
