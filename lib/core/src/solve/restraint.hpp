// Whether the supports stop every rigid motion. Pivots alone cannot tell: a sound thin shell has some as small as
// 1e-10 of their diagonal, and round-off can leave a free one larger than that.
#pragma once

#include "solve/structure.hpp"

namespace hhj::detail {

/// Fails, naming a node of the piece and the motion, if a connected piece can move rigidly.
Status check_restraint(const Structure& structure, std::span<int> work);

/// The integers that it needs.
inline std::uint64_t restraint_work_size(const Topology& topology) {
    return std::uint64_t{2} * topology.cell_count() + topology.vertex_count();
}

}  // namespace hhj::detail
