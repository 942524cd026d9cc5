// The solution at points of the cells. Cells are those of the topology, which may be halves of the caller's.
#pragma once

#include "analysis/wide_solver.hpp"
#include "element/fields.hpp"

namespace hhj::detail::HHJ_WIDE {

/// The fields at ξ in every cell of a batch.
Fields batch_fields(WideSolver& solver, int batch, const Xi& xi);

/// One cell's part of those.
PointResult result_in_lane(const Structure& structure, const Fields& fields, int cell);

PointResult result_at(WideSolver& solver, const Location& location);

}  // namespace hhj::detail::HHJ_WIDE
