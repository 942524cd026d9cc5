// Pins stop the rigid motions that the supports leave free, so that a free structure has a regular stiffness.
#pragma once

#include <span>

namespace hhj::detail {

class Structure;

/// A direction at a cell's corner.
struct Pin {
    int cell = 0;
    int corner = 0;
    int direction = 0;
    int dof = 0;
    int mesh_node = 0;
};

using PinVisitor = void (*)(const Pin& pin, void* context);

/// Visits one pin for each free motion. Together they strain nothing. `work` is as for `for_each_piece`.
void for_each_pin(const Structure& structure, std::span<int> work, PinVisitor visit, void* context);

}  // namespace hhj::detail
