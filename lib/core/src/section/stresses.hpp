// The stresses on the faces of the wall.
#pragma once

#include "hhj/analysis.hpp"

namespace hhj::detail {

/// Fills in the stresses from the membrane force and the moment.
void set_stresses(PointResult& result, double thickness);

}  // namespace hhj::detail
