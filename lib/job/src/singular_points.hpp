#pragma once

#include "hhj/io.hpp"

namespace hhj::job {

/// Whether shell theory allows the stress to be unbounded at a place: under a point force, on a point support, or where
/// a rim, a fold, a support, a line load or a change of section has a corner or an end.
bool may_be_singular(const io::ModelFile& file, const Vec3& place);

}  // namespace hhj::job
