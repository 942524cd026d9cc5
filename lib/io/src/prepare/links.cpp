// Puts the ties, equations, joins, springs and masses on the mesh.
#include <limits>

#include "discrete/model_check.hpp"
#include "prepare/joints.hpp"
#include "prepare/stages.hpp"

namespace hhj::io {
namespace {

/// Cells if it has any, else edges, else nodes.
Selected widest_kind(const Scope& on, Selected selected, ModelData& data) {
    if (selected.edges.empty() && selected.cells.empty()) return selected;
    if (!selected.nodes.empty())
        data.warnings.push_back(on.origin.with_place(data.mesh.node_name(selected.nodes[0]) +
                                                     " is on no selected edge or cell, and is left out"));
    return selected.cells.empty() ? Selected{.edges = selected.edges} : Selected{.cells = selected.cells};
}

bool is_same(const Selection& a, const Selected& b) {
    return std::ranges::equal(a.nodes, b.nodes) && std::ranges::equal(a.edges, b.edges) &&
           std::ranges::equal(a.cells, b.cells);
}

Vec3 centre_of(const Surface& surface, const Selected& selected) {
    Vec3 sum{};
    double total = 0;
    const auto add = [&](const Vec3& place, double weight) {
        sum = sum + weight * place;
        total += weight;
    };
    for (const int cell : selected.cells) {
        const int corners = surface.topology.sides(cell);
        for (int i = 0; i < corners; ++i)
            add(surface.topology.corner_point(cell, i), norm(surface.area(cell)) / corners);
    }
    for (std::size_t i = 0; selected.cells.empty() && i < selected.edges.size(); ++i) {
        const Vec3& a = surface.mesh.nodes[selected.edges[i][0]];
        const Vec3& b = surface.mesh.nodes[selected.edges[i][1]];
        add(0.5 * (a + b) + 2.0 / 3 * surface.sag(surface.topology.find_edge(selected.edges[i])), norm(b - a));
    }
    for (std::size_t i = 0; selected.edges.empty() && selected.cells.empty() && i < selected.nodes.size(); ++i)
        add(surface.mesh.nodes[selected.nodes[i]], 1);
    return 1 / total * sum;
}

Selection one_point(const Scope& on, Selector& selector, ModelData& data) {
    if (const std::optional<Selection> tie = tie_selection(on, data)) return *tie;
    return data.parts->selections.emplace_back(Selected{.nodes = {selector.one_node(on)}}).view();
}

Equation placed_equation(const EquationEntry& entry, Selector& selector, ModelData& data) {
    std::vector<EquationTerm>& terms = data.parts->terms.emplace_back();
    for (const EquationEntry::Part& part : entry.terms) {
        const Selection on = one_point(part.on, selector, data);
        EquationTerm& term = terms.emplace_back(part.term);
        term.tie = on.tie;
        term.node = on.nodes.empty() ? -1 : on.nodes[0];
    }
    return {terms, entry.value};
}

/// For each node, the first of the selected ones that it coincides with.
std::vector<int> coincident_nodes(const JoinEntry& entry, Selector& selector, ModelData& data) {
    const std::vector<int> nodes = selector.select(entry.on, Target::nodes).nodes;
    std::vector<int> first = find_coincident(data.mesh, nodes, entry.distance.value_or(selector.surface().tolerance()));
    const auto joined = std::ranges::count_if(nodes, [&](int node) { return first[node] != node; });
    if (joined == 0) entry.origin.fail("none of the selected nodes coincide; give a \"distance\"");
    data.notes.push_back(entry.origin.with_place("this joins " + counted(joined, "node") + " to others"));
    return first;
}

void add_equalities(EquationTerm a, EquationTerm b, const Origin& origin, ModelData& data) {
    for (int c = 0; c < 3; ++c) {
        a.coefficients = b.coefficients = {};
        a.coefficients[c] = 1;
        b.coefficients[c] = -1;
        data.parts->joins.add({data.parts->terms.emplace_back(std::vector{a, b})}, origin);
    }
}

/// Edges between joined corners are joined all along, at as many places as the highest order needs.
void place_hinged_join(const JoinEntry& entry, Selector& selector, ModelData& data) {
    const detail::Topology& topology = selector.surface().topology;
    const std::vector<int> first = coincident_nodes(entry, selector, data);
    for (int node = 0; node < detail::length(first); ++node) {
        if (first[node] != node && topology.vertex_at(node) >= 0)
            add_equalities({.node = node}, {.node = first[node]}, entry.origin, data);
    }
    std::map<Edge, int> first_edges;
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        const auto [low, high] = std::minmax(first[topology.owner(edge).low], first[topology.owner(edge).high]);
        const int other = first_edges.emplace(Edge{low, high}, edge).first->second;
        const auto place_on = [&, start = low](int of_edge, double r) {
            const detail::CellSide& side = topology.owner(of_edge);
            const bool runs_along = first[topology.corner_node(side.cell, side.side)] == start;
            return EquationTerm{.location = {side.cell, detail::side_point(topology.shape(side.cell), side.side,
                                                                           runs_along ? r : 1 - r)}};
        };
        for (int i = 1; other != edge && i < detail::max_order; ++i)
            add_equalities(place_on(edge, 1.0 * i / detail::max_order), place_on(other, 1.0 * i / detail::max_order),
                           entry.origin, data);
    }
}

void place_spring(const SpringEntry& entry, Selector& selector, ModelData& data) {
    Spring spring = entry.spring;
    if (entry.to || tie_selection(entry.on, data)) {
        spring.on = one_point(entry.on, selector, data);
        if (entry.to) spring.to = one_point(*entry.to, selector, data);
    } else {
        const Target target = std::holds_alternative<NodeList>(entry.on.what) ? Target::nodes : Target::support;
        spring.on =
            data.parts->selections.emplace_back(widest_kind(entry.on, selector.select(entry.on, target), data)).view();
    }
    const auto note = [&](const char* text, std::size_t count, const char* noun) {
        data.notes.push_back(entry.origin.with_place(text + counted(count, noun)));
    };
    if (!spring.on.cells.empty()) note("the stiffness is per unit area of ", spring.on.cells.size(), "cell");
    if (!spring.on.edges.empty()) note("the stiffness is per unit length of ", spring.on.edges.size(), "edge");
    if (spring.on.nodes.size() > 1) note("the stiffness is at each of ", spring.on.nodes.size(), "node");
    data.springs.add(spring, entry.origin, entry.name);
}

void place_mass(const MassEntry& entry, Selector& selector, ModelData& data) {
    Mass mass = entry.mass;
    const std::optional<Selection> tie = tie_selection(entry.on, data);
    mass.on = tie ? *tie : data.parts->selections.emplace_back(selector.select(entry.on, Target::nodes)).view();
    if (mass.on.nodes.size() > 1 && !std::holds_alternative<NodeList>(entry.on.what)) {
        data.warnings.push_back(
            entry.origin.with_place("each of " + counted(mass.on.nodes.size(), "node") +
                                    " gets the whole mass; to spread it, put it on a distributing tie"));
    }
    data.masses.add(mass, entry.origin);
}

}  // namespace

std::optional<Selection> tie_selection(const Scope& on, const ModelData& data) {
    const auto* tie = std::get_if<TieName>(&on.what);
    if (tie == nullptr) return std::nullopt;
    const auto found = std::ranges::find(data.ties.names, tie->name);
    if (found != data.ties.names.end() && !tie->name.empty())
        return Selection{.tie = static_cast<std::int16_t>(found - data.ties.names.begin())};
    std::vector<std::string_view> names(data.ties.names.begin(), data.ties.names.end());
    std::erase(names, "");
    on.origin.fail("no tie has the name " + in_quotes(tie->name) + (names.empty() ? "" : suggestion(tie->name, names)));
}

Selection place_tie(const TieEntry& entry, Target target, Selector& selector, ModelData& data) {
    if (std::ssize(data.ties.entries) > std::numeric_limits<std::int16_t>::max())
        entry.origin.fail("the model has more than 32768 ties and moments");
    Selected selected = entry.on ? selector.select(*entry.on, target) : Selected{};
    if (entry.on && entry.type == TieType::distributing) selected = widest_kind(*entry.on, selected, data);
    // Two such ties would have the same rows, which no solver without pivoting can tell apart.
    for (int index = 0; entry.type == TieType::distributing && index < std::ssize(data.ties.entries); ++index) {
        const Tie& other = data.ties.entries[index];
        if (other.type != entry.type || !is_same(other.on, selected)) continue;
        if (entry.name.empty()) return {.tie = static_cast<std::int16_t>(index)};
        entry.origin.fail("the distributing tie " + in_quotes(data.ties.names[index]) +
                          " has the same selection; put all loads on that one");
    }
    const Vec3 point = entry.point ? *entry.point : centre_of(selector.surface(), selected);
    const Tie tie{data.parts->selections.emplace_back(std::move(selected)).view(), entry.type, point};
    return {.tie = static_cast<std::int16_t>(data.ties.add(tie, entry.origin, entry.name))};
}

void weld_joins(const Description& given, std::vector<int>& welded, ModelData& data) {
    for (const JoinEntry& entry : given.joins) {
        if (entry.is_hinged) continue;
        std::vector<int> first;
        {
            const Surface surface(data.mesh);
            Selector selector(surface, welded, data.warnings, data.notes);
            first = coincident_nodes(entry, selector, data);
        }
        replace_nodes(data.mesh, first);
        check_cells(entry.origin, data);
        add_welding(welded, first);
    }
}

void check_ties_at_mirrors(std::span<const Support> supports, ModelData& data) {
    if (data.ties.entries.empty()) return;
    std::set<int> mirrored;
    std::set<int> held_ties;
    for (const Support& support : supports) {
        held_ties.insert(support.on.tie);
        if (!detail::holds(support.hold, Hold::symmetry)) continue;
        for (const Edge& edge : support.on.edges) mirrored.insert(edge.begin(), edge.end());
    }
    for (int index = 0; index < std::ssize(data.ties.entries); ++index) {
        const auto meets_mirror = [&](const Edge& edge) {
            return mirrored.contains(edge[0]) || mirrored.contains(edge[1]);
        };
        if (data.ties.names[index].empty() || held_ties.contains(index) ||
            std::ranges::none_of(data.ties.entries[index].on.edges, meets_mirror))
            continue;
        data.warnings.push_back(data.ties.origins[index].with_place(
            R"(the tie meets a plane of symmetry, which does not hold its point; give that a "symmetry" support too)"));
    }
}

Listed<Equation> place_equations(const std::vector<EquationEntry>& entries, Selector& selector, ModelData& data) {
    Listed<Equation> equations;
    for (const EquationEntry& entry : entries) equations.add(placed_equation(entry, selector, data), entry.origin);
    extend_equations(selector.surface(), equations, data);
    const Listed<Equation>& joins = data.parts->joins;
    for (std::size_t i = 0; i < joins.entries.size(); ++i) equations.add(joins.entries[i], joins.origins[i]);
    return equations;
}

void place_links(const Description& given, Selector& selector, ModelData& data) {
    for (const TieEntry& entry : given.ties) {
        if (entry.name.empty()) entry.origin.fail("the name is empty");
        place_tie(entry, Target::support, selector, data);
    }
    for (const JoinEntry& entry : given.joins) {
        if (entry.is_hinged) place_hinged_join(entry, selector, data);
    }
    data.equations = place_equations(given.equations, selector, data);
    for (const SpringEntry& entry : given.springs) place_spring(entry, selector, data);
    for (const MassEntry& entry : given.masses) place_mass(entry, selector, data);
}

}  // namespace hhj::io
