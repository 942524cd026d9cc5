// Puts the supports and loads on the mesh.
#include "discrete/model_check.hpp"
#include "prepare/stages.hpp"
#include "section/wall_law.hpp"

namespace hhj::io {
namespace {

Target target_of(LoadType type) {
    if (type == LoadType::force) return Target::nodes;
    return type < LoadType::area_force || type == LoadType::moment ? Target::edges : Target::cells;
}

const Field* place_field(const std::optional<Varying>& given, const Selected& on, Selector& selector, ModelData& data) {
    return given ? data.parts->fields.emplace_back(*given, on, selector).field() : nullptr;
}

/// Gravity needs a density, and heat an expansion.
void warn_of_idle_cells(const Origin& origin, const Load& load, ModelData& data) {
    const bool heats = detail::is_heat(load.type);
    if (!heats && load.type != LoadType::gravity) return;
    std::map<int, std::size_t> cells_of_section;
    for (const int cell : load.on.cells) ++cells_of_section[data.cell_sections[cell]];
    std::size_t idle = 0;
    for (const auto& [section, cells] : cells_of_section) {
        const detail::WallLaw law(data.sections[section]);
        idle += (heats ? law.expands() : law.mass != 0) ? 0 : cells;
    }
    if (idle == 0 || (!heats && idle == load.on.cells.size() && !data.masses.entries.empty())) return;
    data.warnings.push_back(origin.with_place((heats ? "heat" : "gravity") +
                                              (" does not act on " + counted(idle, "cell")) +
                                              (heats ? " without an expansion" : " without a density")));
}

void place_on_mesh(const SupportEntry& entry, Support& support, Selector& selector, ModelData& data) {
    const Selected& selected = data.parts->selections.emplace_back(selector.select(entry.on, Target::support));
    support.on = selected.view();
    for (int c = 0; c < 3; ++c) support.scales[c] = place_field(entry.scales[c], selected, selector, data);
    if (detail::holds(support.hold, Hold::rotation)) {
        if (selected.edges.empty())
            entry.on.origin.fail("a rotation is held along edges, and the selection has no whole edge");
        if (!selected.nodes.empty())
            data.warnings.push_back(entry.origin.with_place(data.mesh.node_name(selected.nodes[0]) +
                                                            " is on no selected edge, so its rotation is not held"));
    }
    if (detail::holds(support.hold, Hold::shear) && selected.edges.empty())
        entry.on.origin.fail("the shear is held along edges, and the selection has no whole edge");
    if (detail::holds(support.hold, Hold::along_normal) && !entry.has_normal)
        support.normal = selector.plane_normal(entry.on, selected);
}

/// A moment on edges acts through a distributing tie of its own.
std::vector<Load> loads_on_point(const LoadEntry& entry, Selector& selector, ModelData& data) {
    Load load = entry.load;
    if (load.type == LoadType::total_force) load.type = LoadType::force;
    if (load.type != LoadType::force && load.type != LoadType::moment)
        entry.on.origin.fail(R"(a tie's point takes a "force" or a "moment")");
    const std::optional<Selection> named = tie_selection(entry.on, data);
    load.on = named ? *named
                    : place_tie({.origin = entry.origin, .type = TieType::distributing, .on = entry.on}, Target::edges,
                                selector, data);
    return {load};
}

std::vector<Load> loads_in_edge_axes(const LoadEntry& entry, const Selected& on, const Surface& surface,
                                     ModelData& data) {
    for (const Edge& ends : on.edges) {
        if (surface.topology.sides_on(surface.topology.find_edge(ends)).size() > 1)
            entry.on.origin.fail("an \"edge_force\" acts on the rim, and the edge from " +
                                 data.mesh.node_name(ends[0]) + " has several cells");
    }
    const EdgeForce& force = data.parts->edge_forces.emplace_back(entry.load.vector);
    std::vector<Load> loads(3, {.on = on.view(), .type = LoadType::line_force});
    for (int c = 0; c < 3; ++c) std::tie(loads[c].vector[c], loads[c].scale) = std::pair(1.0, force.component(c));
    return loads;
}

std::vector<Load> loads_on_mesh(const LoadEntry& entry, Selector& selector, ModelData& data) {
    Load load = entry.load;
    const Selected& selected = data.parts->selections.emplace_back(selector.select(entry.on, target_of(load.type)));
    if (entry.is_in_edge_axes) return loads_in_edge_axes(entry, selected, selector.surface(), data);
    load.on = selected.view();
    warn_of_idle_cells(entry.origin, load, data);
    if (load.type == LoadType::gravity && !data.masses.entries.empty() &&
        std::ssize(selected.cells) < data.mesh.cell_count())
        data.notes.push_back(entry.origin.with_place(
            "this acts on a point mass only if it does on the first cell that the mass is attached to"));
    load.scale = place_field(entry.scale, selected, selector, data);
    if (!entry.from) return {load};
    std::vector<Load> loads;
    for (std::vector<int>& cells : sort_by_side(selector.surface(), selected.cells, *entry.from, entry.origin)) {
        load.on = data.parts->selections.emplace_back(Selected{.cells = std::move(cells)}).view();
        if (!load.on.cells.empty()) loads.push_back(load);
        load.pressure = -load.pressure;
    }
    return loads;
}

}  // namespace

Listed<Support> place_supports(const std::vector<SupportEntry>& entries, Selector& selector, ModelData& data) {
    Listed<Support> supports;
    for (const SupportEntry& entry : entries) {
        Support support = entry.support;
        if (entry.cylinder) support.cylinder = &data.parts->cylinders.emplace_back(*entry.cylinder);
        if (const std::optional<Selection> point = tie_selection(entry.on, data)) {
            if (entry.scales[0] || entry.scales[1] || entry.scales[2])
                entry.origin.fail("the displacement of a tie's point cannot vary");
            support.on = *point;
        } else {
            place_on_mesh(entry, support, selector, data);
        }
        supports.add(support, entry.origin, entry.name);
    }
    return supports;
}

void place_loads(const std::vector<LoadEntry>& entries, Selector& selector, ModelData& data,
                 std::vector<bool>& is_clear) {
    for (const LoadEntry& entry : entries) {
        const bool on_point = entry.load.type == LoadType::moment || tie_selection(entry.on, data);
        const auto place = !entry.at_nodes.empty() ? place_nodal_loads : (on_point ? loads_on_point : loads_on_mesh);
        for (const Load& load : place(entry, selector, data)) data.loads.push_back(load);
        data.load_origins.resize(data.loads.size(), entry.origin);
        data.load_entries.resize(data.loads.size(), entry.index);
        is_clear.resize(data.loads.size(), entry.from || !entry.at_nodes.empty());
    }
}

}  // namespace hhj::io
