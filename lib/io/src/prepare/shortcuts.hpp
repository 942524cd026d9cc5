// A set of nodes that traces a line also holds both ends of the edges that cut across its corners.
#pragma once

#include "prepare/selector.hpp"

namespace hhj::io {

struct Shortcuts {
    std::size_t dropped = 0;  ///< edges
    int doubtful_cell = -1;   ///< one that stays, in a part so narrow that a line round it has all of its nodes
};

/// Takes those edges, and the cells that they cut off, out of a selection that followed from nodes. Where the nodes
/// cover an area, all stays.
Shortcuts drop_shortcuts(const Surface& surface, Selected& selected);

}  // namespace hhj::io
