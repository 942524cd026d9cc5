// A box selects whole cells and whole edges. What it cuts through is left out, which may not be what was meant.
#pragma once

#include "prepare/selector.hpp"

namespace hhj::io {

struct BoxCut {
    std::size_t count = 0;  ///< of the cells or edges that reach well into the box and are not selected
    int example = -1;       ///< one of those cells, or one at such an edge
    double share = 0;       ///< their part of the area or the length within the box
};

BoxCut cells_cut_by(const Box& box, const Surface& surface, const Selected& selected);

/// Only edges that go on from selected ones count, since a box round a line always cuts those across it.
BoxCut edges_cut_by(const Box& box, const Surface& surface, const Selected& selected);

}  // namespace hhj::io
