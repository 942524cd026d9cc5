// What can be checked of ties, equations, springs, masses and cuts without the mesh's topology.
#pragma once

#include <algorithm>

#include "discrete/model_check.hpp"

namespace hhj::detail {

inline bool has_link_entries(const Model& model) {
    return model.ties.size() + model.equations.size() + model.springs.size() + model.masses.size() + model.cuts.size() >
               0 ||
           std::ranges::any_of(model.supports, &Support::cylinder);
}

/// Whether the selection follows the point, and not the other way round.
inline bool leads(const Tie& tie) { return tie.type != TieType::distributing; }

/// Whether the point is on its own.
inline bool is_loose(const Tie& tie) { return tie.on.nodes.empty() && tie.on.edges.empty() && !has_cells(tie.on); }

Status check_links(const Model& model);

/// Of one on a tie, or in cylindrical axes. Any other passes.
Status check_linked_support(const Support& support);

/// Whether a support holds a tie's rotation about x, y or z.
bool holds_turn(const Support& support, int axis);

}  // namespace hhj::detail
