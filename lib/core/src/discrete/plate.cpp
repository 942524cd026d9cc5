#include "discrete/plate.hpp"

namespace hhj::detail {
namespace {

bool faces_one_way(const Topology& topology, int axis) {
    int upward = 0;
    for (int cell = 0; cell < topology.cell_count(); ++cell) {
        const auto side = [&](int corner, int c) {
            return topology.corner_point(cell, corner)[c % 3] - topology.corner_point(cell, 0)[c % 3];
        };
        upward += side(1, axis + 1) * side(2, axis + 2) > side(1, axis + 2) * side(2, axis + 1) ? 1 : 0;
    }
    return upward == 0 || upward == topology.cell_count();
}

}  // namespace

bool is_plate(const Plan& plan) {
    if (plan.method.order > 1) return false;
    for (const Support& support : plan.model.supports) {
        if (holds(support.hold, Hold::rotation) && support.hold != Hold::clamped) return false;
    }
    const std::span<const Vec3> nodes = plan.model.mesh.nodes;
    for (int axis = 0; axis < 3; ++axis) {
        bool level = true;
        for (const Vec3& node : nodes) level = level && node[axis] == nodes[0][axis];
        if (level) return faces_one_way(plan.topology, axis);
    }
    return false;
}

}  // namespace hhj::detail
