// The solution at points of the cells. Cells are those of the topology, which may be halves of the caller's.
#pragma once

#include "analysis/solver.hpp"
#include "element/fields.hpp"

namespace hhj::detail {

/// The fields at ξ in every cell of a batch.
Fields batch_fields(Solver& solver, int batch, const Xi& xi);

/// One cell's part of those.
PointResult result_in_lane(const Structure& structure, const Fields& fields, int cell);

PointResult result_at(Solver& solver, const Location& location);

}  // namespace hhj::detail
