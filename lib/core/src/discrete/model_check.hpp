// Checks of a model that need no memory: indices, counts and numbers.
#pragma once

#include "mesh/mesh_check.hpp"
#include "support/extras.hpp"

namespace hhj::detail {

/// The mesh and its sections.
Status check_structure(const Model& model, const Method& method);

/// Supports and loads, whose values may change between solves.
Status check_conditions(const Model& model);

constexpr bool holds(Hold hold, Hold what) {
    return (static_cast<unsigned>(hold) & static_cast<unsigned>(what)) == static_cast<unsigned>(what);
}

inline bool is_nothing(const Load& load) {
    return load.vector == Vec3{} && load.pressure == 0 && load.temperature == 0;
}

inline bool has_load(const Model& model, LoadType type) {
    for (const Load& load : model.loads) {
        if (load.type == type) return true;
    }
    return false;
}

inline bool is_heat(LoadType type) {
    return with_extras && (type == LoadType::temperature || type == LoadType::temperature_gradient);
}

inline bool has_cells(const Selection& on) { return on.all_cells || !on.cells.empty(); }

inline bool is_on_tie(const Selection& on) { return with_extras && on.tie >= 0; }

/// Whether its directions are held by multipliers, and not by leaving dofs out.
inline bool holds_by_links(const Support& support) {
    return is_on_tie(support.on) || (with_extras && support.cylinder != nullptr);
}

/// Of a selection of the mesh, or of a tie's point.
Status check_selection(const Model& model, const Selection& on);

inline bool varies(const Support& support) { return with_extras && support.scales != Support{}.scales; }
inline bool varies(const Load& load) { return with_extras && load.scale != nullptr; }

inline int section_index(const Model& model, int cell) {
    return model.cell_sections.empty() ? 0 : model.cell_sections[cell];
}
inline const Section& section_of(const Model& model, int cell) { return model.sections[section_index(model, cell)]; }

}  // namespace hhj::detail
