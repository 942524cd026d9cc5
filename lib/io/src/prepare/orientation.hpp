// Which way the cells face. The element does not care, but pressure and the signs of results do.
#pragma once

#include "prepare/surface.hpp"

namespace hhj::io {

struct Orientation {
    std::vector<int> flipped;     ///< the cells that face against the majority of their smooth patch
    std::vector<bool> ambiguous;  ///< for each cell: its patch has no clear majority, or only one side
};

Orientation find_orientation(const Surface& surface);

}  // namespace hhj::io
