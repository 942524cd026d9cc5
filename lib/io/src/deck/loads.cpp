#include "deck/loads.hpp"

#include "deck/cell_tables.hpp"

namespace hhj::io {
namespace {

using LoadNumbers = std::tuple<LoadType, Vec3, double, double>;

LoadNumbers numbers_of(const Load& load) { return {load.type, load.vector, load.pressure, load.temperature}; }

void add_to(Load& sum, double factor, const Load& load) {
    sum = {.type = load.type,
           .vector = sum.vector + factor * load.vector,
           .pressure = sum.pressure + factor * load.pressure,
           .temperature = sum.temperature + factor * load.temperature};
}

class LoadBuilder {
public:
    LoadBuilder(NodalModel& deck, const Surface& surface, DeckLinks& links)
        : deck_(deck), surface_(surface), mesh_(surface.mesh), links_(links) {}

    std::vector<LoadEntry> entries;

    void add_nodal(const std::vector<NodalLoad>& loads, LoadType type) {
        const bool turns = type == LoadType::moment;
        std::map<int, NodalLoad> sums;
        for (const NodalLoad& load : loads) {
            const Vec3& value = turns ? load.moment : load.force;
            if (value == Vec3{}) continue;
            Vec3& sum = sums.try_emplace(links_.welded(load.node), NodalLoad{load.origin}).first->second.force;
            sum = sum + value;
        }
        LoadEntry on_shell{.load = {.type = type}};
        for (const auto& [node, sum] : sums) {
            if (const int tie = links_.tie_of(node, turns); tie >= 0) {
                entries.push_back({sum.origin, links_.scope_of(tie, sum.origin), {.type = type, .vector = sum.force}});
            } else if (surface_.used[node]) {
                if (on_shell.at_nodes.empty()) on_shell.origin = sum.origin;
                on_shell.at_nodes.emplace_back(mesh_.node_ids[node], sum.force);
            } else {
                deck_.warnings.push_back(sum.origin.with_place(
                    mesh_.node_name(node) + " is connected to nothing, so its load acts on nothing"));
            }
        }
        if (!on_shell.at_nodes.empty()) entries.push_back(std::move(on_shell));
    }

    void add_on_cells(const std::vector<CellLoad>& loads) {
        std::map<std::pair<LoadType, int>, CellLoad> sums;
        std::map<LoadNumbers, std::pair<const CellLoad*, CellTables>> varying;
        for (const CellLoad& own : loads) {
            if (are_alike(own.scales)) {
                add_to(sums.try_emplace({own.load.type, own.cell}, CellLoad{own.origin, own.cell}).first->second.load,
                       own.scales.empty() ? 1 : own.scales[0], own.load);
            } else if (!is_nothing(own.load)) {
                varying.try_emplace(numbers_of(own.load), &own, CellTables{})
                    .first->second.second.add(surface_, own.cell, own.scales);
            }
        }
        std::map<LoadNumbers, std::pair<const CellLoad*, std::set<int>>> uniform;
        for (const auto& [key, sum] : sums) {
            if (!is_nothing(sum.load))
                uniform.try_emplace(numbers_of(sum.load), &sum, std::set<int>{}).first->second.second.insert(sum.cell);
        }
        for (const auto& [numbers, own] : uniform)
            entries.push_back(
                {own.first->origin, scope_of_cells(mesh_, own.second, own.first->origin), own.first->load});
        for (const auto& [numbers, own] : varying) {
            const Origin& origin = own.first->origin;
            for (const CellTables::Table& table : own.second.tables)
                entries.push_back({origin, scope_of_cells(mesh_, table.cells, origin), own.first->load,
                                   CellTables::varying_of(mesh_, table, origin)});
        }
    }

    /// On the rim a load takes its axes from the smoothed surface. Within the shell it has those of its own cell, at
    /// the edge's middle.
    void add_on_sides(const std::vector<SideLoad>& loads) {
        const detail::Topology& topology = surface_.topology;
        std::map<std::pair<int, bool>, NodalLoad> sums;  // by the edge, and whether in its axes
        for (const SideLoad& load : loads) {
            if (load.side >= topology.sides(load.cell))
                load.origin.fail(mesh_.cell_name(load.cell) + " has no side " + std::to_string(load.side + 1));
            const int edge = topology.edge(load.cell, load.side);
            const auto add = [&](bool is_in_edge_axes, const Vec3& force) {
                Vec3& sum = sums.try_emplace({edge, is_in_edge_axes}, NodalLoad{load.origin}).first->second.force;
                sum = sum + force;
            };
            const Vec3 inward = surface_.inward(*std::ranges::find_if(
                topology.sides_on(edge), [&](const detail::CellSide& s) { return s.cell == load.cell; }));
            const Vec3 along = unit(topology.corner_point(load.cell, (load.side + 1) % topology.sides(load.cell)) -
                                    topology.corner_point(load.cell, load.side));
            const Vec3 own{load.inward, load.along, load.normal};
            const bool is_on_rim = topology.sides_on(edge).size() == 1;
            add(is_on_rim, is_on_rim ? own : Triad{inward, along, cross(along, inward)} * own);
            add(false, load.force);
        }
        std::map<std::pair<Vec3, bool>, std::pair<Origin, Selected>> groups;
        for (const auto& [key, sum] : sums) {
            if (sum.force != Vec3{})
                groups.try_emplace({sum.force, key.second}, sum.origin, Selected{})
                    .first->second.second.edges.push_back(surface_.ends_of(key.first));
        }
        for (const auto& [key, own] : groups)
            entries.push_back({.origin = own.first,
                               .on = {own.first, members_of(mesh_, own.second)},
                               .load = {.type = LoadType::line_force, .vector = key.first},
                               .is_in_edge_axes = key.second});
    }

    void add_acceleration(const Acceleration& given) {
        const Origin& origin = given.origin;
        const std::set<int> cells(given.cells.begin(), given.cells.end());
        LoadEntry uniform{origin, scope_of_cells(mesh_, cells, origin), {.type = LoadType::gravity}};
        for (int c = 0; c < 3 && !cells.empty(); ++c) {
            if (given.components[c].slope != Vec3{})
                entries.push_back({origin,
                                   uniform.on,
                                   {.type = LoadType::gravity, .vector = global_triad[c]},
                                   Varying{origin, given.components[c]}});
            if (given.components[c].slope == Vec3{}) uniform.load.vector[c] = given.components[c].constant;
        }
        if (!is_nothing(uniform.load)) entries.push_back(uniform);

        // Gravity on the cells reaches the masses too.
        if (!deck_.masses.empty() && !cells.empty() && std::ssize(cells) < mesh_.cell_count())
            origin.fail("in a deck with point masses, gravity must act on all of the shell or on none of it");
        const std::set<int> masses(given.masses.begin(), given.masses.end());
        for (int index = 0; index < detail::length(deck_.masses); ++index) {
            const int node = links_.welded(deck_.masses[index].node);
            const double mass = ((masses.contains(index) ? 1 : 0) - (cells.empty() ? 0 : 1)) * deck_.masses[index].mass;
            if (mass == 0 || !links_.is_connected(node)) continue;
            const int tie = links_.tie_of(node, false);
            entries.push_back(
                {origin,
                 tie >= 0 ? links_.scope_of(tie, origin) : Scope{origin, members_of(mesh_, {.nodes = {node}})},
                 {}});
            for (int c = 0; c < 3; ++c)
                entries.back().load.vector[c] =
                    mass * (given.components[c].constant + dot(given.components[c].slope, mesh_.nodes[node]));
        }
    }

private:
    NodalModel& deck_;
    const Surface& surface_;
    const FileMesh& mesh_;
    DeckLinks& links_;
};

}  // namespace

std::vector<LoadEntry> translate_loads(const DeckLoads& loads, NodalModel& deck, const Surface& surface,
                                       DeckLinks& links) {
    LoadBuilder builder(deck, surface, links);
    builder.add_nodal(loads.at_nodes, LoadType::force);
    builder.add_nodal(loads.at_nodes, LoadType::moment);
    builder.add_on_cells(loads.on_cells);
    builder.add_on_sides(loads.on_sides);
    for (const Acceleration& acceleration : loads.accelerations) builder.add_acceleration(acceleration);
    return std::move(builder.entries);
}

LoadEntry reversed(LoadEntry entry) {
    Load opposite;
    add_to(opposite, -1, entry.load);
    entry.load = opposite;
    for (auto& [node, value] : entry.at_nodes) value = -1 * value;
    return entry;
}

}  // namespace hhj::io
