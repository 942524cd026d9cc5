// The motion that the supports prescribe, as a vector of dofs.
#pragma once

#include "discrete/structure.hpp"

namespace hhj::detail::HHJ_WIDE {

/// Writes the displacements and rotations at load factor 1. Fails where two supports disagree.
Status read_motion(Structure& structure, std::span<double> motion);

}  // namespace hhj::detail::HHJ_WIDE
