#include "deck/held_nodes.hpp"

#include "prepare/shortcuts.hpp"

namespace hhj::io {
namespace {

/// Calls `drop_edge(edge)` and `drop_cell(cell)`.
template <class DropEdge, class DropCell>
void for_each_shortcut(const Surface& surface, const std::vector<int>& edges, std::vector<int> cells,
                       const DropEdge& drop_edge, const DropCell& drop_cell) {
    Selected kept{.cells = cells};
    for (const int edge : edges) kept.edges.push_back(surface.ends_of(edge));
    drop_shortcuts(surface, kept);
    std::set<int> kept_edges;
    for (const Edge& ends : kept.edges) kept_edges.insert(surface.topology.find_edge(ends));
    for (const int edge : edges) {
        if (!kept_edges.contains(edge)) drop_edge(edge);
    }
    for (const int cell : cells) {
        if (!std::ranges::binary_search(kept.cells, cell)) drop_cell(cell);
    }
}

/// For a rotation, a cell counts if all of its edges do.
template <class Holds, class Drop>
void drop_turned_shortcuts(HeldNodes& held, const Holds& holds, const Drop& drop) {
    const detail::Topology& topology = held.surface.topology;
    std::vector<int> edges;
    std::map<int, int> sides;
    for (const auto& [edge, hold] : held.edges) {
        if (!holds(hold)) continue;
        edges.push_back(edge);
        for (const detail::CellSide& side : topology.sides_on(edge)) ++sides[side.cell];
    }
    std::vector<int> cells;
    for (const auto& [cell, count] : sides) {
        if (count == topology.sides(cell)) cells.push_back(cell);
    }
    for_each_shortcut(
        held.surface, edges, cells, [&](int edge) { drop(held.edges[edge]); }, [](int /*cell*/) {});
}

}  // namespace

Vec3 HeldDirection::at(const Vec3& point) const {
    if (!cylinder) return vector;
    const Vec3 around = unit(cross(cylinder->axis, point - cylinder->origin));
    return component == 0 ? cross(around, cylinder->axis) : around;
}

HeldNodes::Along HeldNodes::shared_by(std::span<const int> own) {
    std::vector<HeldDirection> fixed(directions.begin(), directions.begin() + 3);
    std::vector<HeldDirection> round;
    bool is_driven = false;
    for (const int node : own) {
        is_driven = is_driven || nodes.at(node).moves.value != Vec3{};
        for (const Restraint* restraint : nodes.at(node).restraints) {
            if (restraint->dof.turns) continue;
            fixed.push_back({restraint->dof.direction});
            if (restraint->cylinder) round.push_back({{}, restraint->cylinder, restraint->component});
        }
    }
    // A fixed direction is cheaper. But a radial motion is only even along a rim in its own axes.
    fixed.insert(is_driven && own.size() > 1 ? fixed.begin() : fixed.end(), round.begin(), round.end());
    Along along;
    Directions taken;
    for (const HeldDirection& direction : fixed) {
        const auto is_held = [&](int node) { return nodes.at(node).moves.has(direction.at(surface.mesh.nodes[node])); };
        if (!std::ranges::all_of(own, is_held) || !taken.add(direction.at(surface.mesh.nodes[own[0]]), 0, 0.1))
            continue;
        if (const int axis = global_axis_of(direction.vector); axis >= 0) {
            along.push_back(axis);
            continue;
        }
        const auto [origin, axis] = direction.cylinder.value_or(Cylinder{});
        const auto coarse = [&](int c) { return std::round(10 * direction.vector[c] / Directions::same); };
        const auto [at, added] =
            direction_index.try_emplace({coarse(0), coarse(1), coarse(2), origin[0], origin[1], origin[2], axis[0],
                                         axis[1], axis[2], 1.0 * direction.component},
                                        detail::length(directions));
        if (added) directions.push_back(direction);
        along.push_back(at->second);
    }
    std::ranges::sort(along);
    return along;
}

bool HeldNodes::hold_turn(std::span<const int> own, const Vec3& axis) const {
    // Round a rim the nodes' tangents lean from the chord to opposite sides.
    constexpr double widest_lean = 0.4;
    constexpr double widest_mean = 0.12;
    Vec3 sum{};
    for (const int node : own) {
        const Vec3 rest = nodes.at(node).turns.rest_of(axis);
        if (!(norm(rest) < widest_lean)) return false;
        sum = sum + rest;
    }
    return norm(sum) < widest_mean * detail::length(own);
}

void HeldNodes::find_edges_and_cells() {
    const detail::Topology& topology = surface.topology;
    const auto are_listed = [&](std::span<const int> own) {
        return std::ranges::all_of(own, [&](int node) { return nodes.contains(node); });
    };
    std::map<int, std::pair<std::vector<int>, std::vector<int>>> of_direction;
    for (int cell = 0; cell < topology.cell_count(); ++cell) {
        if (!are_listed(surface.nodes_of(cell))) continue;
        for (const int direction : cells[cell] = shared_by(surface.nodes_of(cell)))
            of_direction[direction].second.push_back(cell);
    }
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        if (!nodes.contains(topology.owner(edge).low)) continue;
        const std::vector<int> own = surface.nodes_on(edge);
        if (!are_listed(own)) continue;
        const Vec3 tangent = unit(surface.chord(edge));
        EdgeHold& hold = edges[edge] = {shared_by(own), hold_turn(own, tangent), {}};
        for (const int direction : hold.along) of_direction[direction].first.push_back(edge);
        Directions normals;
        for (const detail::CellSide& side : topology.sides_on(edge)) {
            const Vec3 normal = unit(cross(tangent, surface.inward(side)));
            if (hold_turn(own, cross(normal, tangent)) && normals.add(normal, 0, 0.5)) hold.twists.push_back(normal);
        }
    }
    for (const auto& [index, own] : of_direction) {
        const int direction = index;
        for_each_shortcut(
            surface, own.first, own.second, [&](int edge) { std::erase(edges[edge].along, direction); },
            [&](int cell) { std::erase(cells[cell], direction); });
    }
    drop_turned_shortcuts(
        *this, [](const EdgeHold& hold) { return hold.hinge; }, [](EdgeHold& hold) { hold.hinge = false; });
    drop_turned_shortcuts(
        *this, [](const EdgeHold& hold) { return !hold.twists.empty(); }, [](EdgeHold& hold) { hold.twists.clear(); });
}

}  // namespace hhj::io
