// The solution at points of the cells. Cells are those of the topology, which may be halves of the caller's.
#pragma once

#include "analysis/wide_solver.hpp"
#include "element/fields.hpp"
#include "section/ply_stresses.hpp"

namespace hhj::detail::HHJ_WIDE {

/// The fields at ξ in every cell of a batch.
Fields batch_fields(WideSolver& solver, int batch, const Xi& xi, const Expansion* known = nullptr);

/// For many points of one batch. Returns `room`, or null if the cells have no expansion.
const Expansion* batch_expansion(WideSolver& solver, const Batch& batch, Expansion& room);

/// One cell's part of those. The second is for a general wall.
PointResult result_in_lane(const System& system, const Fields& fields, int cell);
WallState wall_in_lane(const System& system, const Fields& fields, int cell);

PointResult result_at(WideSolver& solver, const Location& location);

}  // namespace hhj::detail::HHJ_WIDE
