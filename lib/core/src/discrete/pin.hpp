#pragma once

namespace hhj::detail {

/// A direction at a cell's corner.
struct Pin {
    int cell = 0;
    int corner = 0;
    int direction = 0;
    int dof = 0;
    int mesh_node = 0;
};

using PinVisitor = void (*)(const Pin& pin, void* context);

}  // namespace hhj::detail
