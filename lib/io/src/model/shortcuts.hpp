// A set of nodes that traces a line also holds both ends of the edges that cut across its corners.
#pragma once

#include "model/selector.hpp"

namespace hhj::io {

/// Takes those edges, and the cells that they cut off, out of a selection that followed from nodes. Where the nodes
/// cover an area, all stays. Returns the number of edges removed.
std::size_t drop_shortcuts(const Surface& surface, Selected& selected);

}  // namespace hhj::io
