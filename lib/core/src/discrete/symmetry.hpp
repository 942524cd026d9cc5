// On a symmetry plane, an edge's director is the plane's normal and not the shell's.
#pragma once

#include "discrete/structure.hpp"

namespace hhj::detail::HHJ_WIDE {

/// Fails if an edge of a symmetry support does not lie in its plane.
Status set_symmetry_directors(const Structure& structure, std::span<Vec3> directors);

}  // namespace hhj::detail::HHJ_WIDE
