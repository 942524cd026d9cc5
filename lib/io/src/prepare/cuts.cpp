// Which cells at a line of edges are on the other side from a point.
#include "prepare/stages.hpp"

namespace hhj::io {
namespace {

/// To the polygon of the cell's corners.
double distance_to(const Surface& surface, int cell, const Vec3& point) {
    const int corners = surface.topology.sides(cell);
    const Vec3 normal = unit(surface.area(cell));
    bool is_over = true;
    double to_sides = HUGE_VAL;
    for (int i = 0; i < corners; ++i) {
        const Vec3& a = surface.topology.corner_point(cell, i);
        const Vec3& b = surface.topology.corner_point(cell, (i + 1) % corners);
        is_over = is_over && dot(cross(b - a, point - a), normal) >= 0;
        to_sides = std::min(to_sides, distance_to_segment(point, a, b));
    }
    return is_over ? std::abs(dot(point - surface.centre(cell), normal)) : to_sides;
}

/// The cells at the line that are not connected to `start`; none unless the line parts the shell there.
std::vector<int> cells_parted_from(const Surface& surface, const std::vector<Edge>& line, int start) {
    const detail::Topology& topology = surface.topology;
    std::set<int> edges;
    std::set<int> nodes;
    for (const Edge& ends : line) {
        edges.insert(topology.find_edge(ends));
        nodes.insert(ends.begin(), ends.end());
    }
    DisjointSets parts(topology.cell_count());
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        if (edges.contains(edge)) continue;
        for (const detail::CellSide& side : topology.sides_on(edge)) parts.join(side.cell, topology.owner(edge).cell);
    }
    const auto is_near = [&](const detail::CellSide& side) { return parts.set_of(side.cell) == parts.set_of(start); };
    for (const int edge : edges) {
        if (std::ranges::all_of(topology.sides_on(edge), is_near) ||
            std::ranges::none_of(topology.sides_on(edge), is_near))
            return {};
    }
    std::vector<int> cells;
    for (int cell = 0; cell < topology.cell_count(); ++cell) {
        if (parts.set_of(cell) != parts.set_of(start) &&
            std::ranges::any_of(surface.nodes_of(cell), [&](int node) { return nodes.contains(node); }))
            cells.push_back(cell);
    }
    return cells;
}

/// The normal toward `from` of the one plane that the line lies in, if the shell passes through that plane.
std::optional<Vec3> normal_of_section(const Surface& surface, const std::vector<Edge>& line, const Vec3& from) {
    const Vec3& start = surface.mesh.nodes[line[0][0]];
    const auto longest = [&](const auto& vector_at) {
        Vec3 best{};
        for (const Edge& ends : line) {
            for (const int node : ends)
                best = std::max(best, vector_at(surface.mesh.nodes[node] - start),
                                [](const Vec3& a, const Vec3& b) { return norm(a) < norm(b); });
        }
        return best;
    };
    const Vec3 chord = longest([](const Vec3& way) { return way; });
    const double small = 1e-3 * norm(chord);
    const Vec3 across = longest([&](const Vec3& way) { return cross(unit(chord), way); });
    if (norm(across) < small) return {};
    const Vec3 normal = unit(across);
    const double height = dot(from - start, normal);
    if (std::abs(height) < small || norm(longest([&](const Vec3& way) { return dot(way, normal) * normal; })) > small)
        return {};
    constexpr double least_sine = 0.02;
    for (const Edge& ends : line) {
        for (const detail::CellSide& side : surface.topology.sides_on(surface.topology.find_edge(ends))) {
            if (std::abs(dot(surface.inward(side), normal)) < least_sine) return {};
        }
    }
    return (height > 0 ? 1 : -1) * normal;
}

/// The cells that touch a line, in groups that it separates. Each has the sum of the votes of its sides on the line.
struct Banks {
    std::map<int, int> group_of_cell;
    std::map<int, double> votes;
    std::map<int, double> total_votes;
    std::map<int, Vec3> toward;  ///< at each vertex of the line, into the side of `from`
};

Banks banks_of(const Surface& surface, const std::vector<Edge>& line, const Vec3& from,
               const std::optional<Vec3>& normal) {
    const detail::Topology& topology = surface.topology;
    Banks banks;
    std::set<int> edges;
    for (const Edge& ends : line) {
        edges.insert(topology.find_edge(ends));
        for (const int node : ends) banks.toward[node] = {};
    }
    DisjointSets groups(topology.cell_count());
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        if (!banks.toward.contains(topology.owner(edge).low) && !banks.toward.contains(topology.owner(edge).high))
            continue;
        for (const detail::CellSide& side : topology.sides_on(edge)) {
            banks.group_of_cell[side.cell] = 0;
            if (!edges.contains(edge)) groups.join(side.cell, topology.owner(edge).cell);
        }
    }
    for (auto& [cell, group] : banks.group_of_cell) group = groups.set_of(cell);
    for (const int edge : edges) {
        for (const detail::CellSide& side : topology.sides_on(edge)) {
            const Vec3 middle = 0.5 * (surface.mesh.nodes[side.low] + surface.mesh.nodes[side.high]);
            const double vote = dot(surface.inward(side), normal.value_or(unit(from - middle)));
            banks.votes[groups.set_of(side.cell)] += vote;
            banks.total_votes[groups.set_of(side.cell)] += std::abs(vote);
            for (const int node : {side.low, side.high})
                banks.toward[node] = banks.toward[node] + vote * surface.inward(side);
        }
    }
    return banks;
}

std::vector<int> cells_behind(const Surface& surface, const std::vector<Edge>& line, const CutEntry& entry,
                              ModelData& data) {
    int nearest = 0;
    double distance = HUGE_VAL;
    for (int cell = 0; cell < surface.topology.cell_count(); ++cell) {
        const double own = distance_to(surface, cell, entry.from);
        if (own < distance) nearest = cell;
        distance = std::min(distance, own);
    }
    const bool is_on_shell = distance < 0.2 * std::sqrt(norm(surface.area(nearest)));
    const std::optional<Vec3> normal = normal_of_section(surface, line, entry.from);
    std::vector<int> cells = is_on_shell || !normal ? cells_parted_from(surface, line, nearest) : std::vector<int>{};
    const auto is_as_near = [&](int cell) {
        return distance_to(surface, cell, entry.from) < distance + surface.tolerance();
    };
    if (!cells.empty() && std::ranges::none_of(cells, is_as_near)) return cells;

    cells.clear();
    Banks banks = banks_of(surface, line, entry.from, normal);
    bool is_open = false;
    for (const auto& [cell, group] : banks.group_of_cell) {
        constexpr double least_cosine = 1e-3;
        if (banks.total_votes.contains(group) && !(banks.total_votes[group] > least_cosine))
            entry.origin.fail("\"from\" is on neither side of the line at " + surface.mesh.cell_name(cell));
        // Round the end of a line that stops within the shell, its two sides meet.
        const bool is_clear = std::abs(banks.votes[group]) > 0.5 * banks.total_votes[group];
        double vote = is_clear ? banks.votes[group] : 0;
        for (const int node : surface.nodes_of(cell)) {
            if (!is_clear && banks.toward.contains(node))
                vote += dot(banks.toward[node], surface.centre(cell) - surface.mesh.nodes[node]);
        }
        is_open = is_open || !is_clear;
        if (vote < 0) cells.push_back(cell);
    }
    if (cells.empty())
        entry.origin.fail("all cells at the line are on the side of \"from\"; put that point beyond the line");
    if (is_open)
        data.warnings.push_back(entry.origin.with_place(
            "the line does not part the shell, so its force includes some of what passes beside its ends"));
    return cells;
}

}  // namespace

void place_cuts(const Description& given, Selector& selector, ModelData& data) {
    for (const CutEntry& entry : given.cuts) {
        Selected& selected = data.parts->selections.emplace_back(selector.select(entry.on, Target::edges));
        selected.cells = cells_behind(selector.surface(), selected.edges, entry, data);
        data.cuts.add({selected.edges, selected.cells}, entry.origin, entry.name);
    }
}

}  // namespace hhj::io
