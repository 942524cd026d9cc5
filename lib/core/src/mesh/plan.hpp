#pragma once

#include "mesh/numbering.hpp"

namespace hhj::detail {

/// All that must be known of a model before its workspace can be sized.
struct Plan {
    Model model;
    Method method;
    Topology topology;
    Constraints constraints;
    Numbering numbering;

    const Section& section(int cell) const { return section_of(model, topology.given_cell(cell)); }

    /// Numbers the equations, if the arena has the room; else it only counts an upper bound of that room.
    Status make(Arena& arena, const Model& of, const Method& by);
};

}  // namespace hhj::detail
