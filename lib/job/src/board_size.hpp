#pragma once

#include "hhj/analysis.hpp"

namespace hhj::job {

/// A buffer of this size is enough to bind the model on a microcontroller. It is laid out by that target's own code,
/// but with this machine's pointers, and so is a little more than is needed. The model must have passed `measure`.
std::size_t board_bytes(const Model& model, const Options& options);

}  // namespace hhj::job
