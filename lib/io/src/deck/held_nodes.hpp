// What a step holds at the shell's nodes, and on which edges and cells that holds too.
#pragma once

#include "deck/links.hpp"

namespace hhj::io {

/// A direction that a support can hold: a fixed one, or one that goes round a cylinder.
struct HeldDirection {
    Vec3 vector = {};
    std::optional<Cylinder> cylinder = {};
    int component = 0;

    Vec3 at(const Vec3& point) const;
};

struct HeldNodes {
    struct Node : HeldDofs {
        std::vector<const Restraint*> restraints;
    };

    /// Indices of `directions`, which starts with x, y and z.
    using Along = std::vector<int>;

    struct EdgeHold {
        Along along;
        bool hinge = false;
        std::vector<Vec3> twists;  ///< the normals of the walls whose slope along the edge is held
    };

    const Surface& surface;
    const NodePatches& patches;
    std::map<int, Node> nodes = {};
    std::vector<HeldDirection> directions = {{global_triad[0]}, {global_triad[1]}, {global_triad[2]}};
    std::map<int, EdgeHold> edges = {};
    std::map<int, Along> cells = {};
    std::map<std::array<double, 10>, int> direction_index = {};

    /// Fills the edges and the cells, without those that a line of nodes encloses by accident.
    void find_edges_and_cells();

    /// Independent directions that all of these nodes hold.
    Along shared_by(std::span<const int> own);

    /// Whether all of them hold a rotation about this, give or take the turn between facets.
    bool hold_turn(std::span<const int> own, const Vec3& axis) const;
};

}  // namespace hhj::io
