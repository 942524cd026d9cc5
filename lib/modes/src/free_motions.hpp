#pragma once

#include <vector>

#include "solve/newton.hpp"

namespace hhj::detail {

/// A direction at a cell's corner.
struct Pin {
    int cell = 0;
    int corner = 0;
    int direction = 0;
};

/// One pin for each rigid motion that the supports leave free. Together they stop those, and strain nothing.
std::vector<Pin> pins_for_free_motions(const Structure& structure);

}  // namespace hhj::detail
