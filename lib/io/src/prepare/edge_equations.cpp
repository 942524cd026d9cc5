// A first-order mesh has no nodes within its edges, but an analysis of a higher order has dofs there. Equations that
// tie one edge to another node by node would leave those free.
#include "prepare/cell_shapes.hpp"
#include "prepare/stages.hpp"

namespace hhj::io {
namespace {

using Terms = std::span<const EquationTerm>;

constexpr std::size_t most_at_a_node = 24;

bool is_at_tie(const EquationTerm& term) { return term.tie >= 0; }

/// The force and the moment of an equation's coefficients. Both vanish if a rigid motion meets it.
std::array<Vec3, 2> resultant_of(Terms terms, const Mesh& mesh, const ModelData& data) {
    std::array<Vec3, 2> sum{};
    for (const EquationTerm& term : terms) {
        const Vec3 x = is_at_tie(term) ? data.ties.entries[term.tie].point
                                       : (term.node >= 0 ? mesh.nodes[term.node] : position_at(mesh, term.location));
        sum = {sum[0] + term.coefficients, sum[1] + cross(x, term.coefficients) + term.rotation_coefficients};
    }
    return sum;
}

bool is_balanced(Terms terms, const Surface& surface, const ModelData& data) {
    const auto [force, moment] = resultant_of(terms, surface.mesh.view(), data);
    return norm(force) * surface.box.diagonal() + norm(moment) < surface.tolerance() * norm(terms.back().coefficients);
}

/// The term at a share of the way from a's place to b's, if those are one place or the ends of an edge.
std::optional<EquationTerm> term_between(const Surface& surface, const EquationTerm& a, const EquationTerm& b,
                                         double share) {
    EquationTerm term = a;
    term.coefficients = a.coefficients + share * (b.coefficients - a.coefficients);
    term.rotation_coefficients = a.rotation_coefficients + share * (b.rotation_coefficients - a.rotation_coefficients);
    if (a.tie != b.tie) return {};
    if (a.node == b.node) return term;
    if (!are_neighbouring(a.coefficients, b.coefficients)) return {};
    const int edge = surface.topology.find_edge({a.node, b.node});
    if (edge < 0) return {};
    const detail::CellSide& side = surface.topology.owner(edge);
    if (surface.nodes_of(side).size() > 2) return {};
    const bool runs_along = surface.topology.corner_node(side.cell, side.side) == a.node;
    return EquationTerm{.coefficients = term.coefficients,
                        .location = {side.cell, detail::side_point(surface.topology.shape(side.cell), side.side,
                                                                   runs_along ? share : 1 - share)}};
}

/// Empty unless all terms pair up.
std::vector<EquationTerm> terms_between(const Surface& surface, Terms a, Terms b, double share) {
    // Coefficients that turn would pass a moment to the ground, unless they are a support's, or a tie can take it.
    const bool may_turn = a.size() == 1 || std::ranges::any_of(a, is_at_tie);
    std::vector<EquationTerm> terms;
    for (std::size_t i = 0; a.size() == b.size() && i < a.size(); ++i) {
        if (!may_turn && a[i].coefficients != b[i].coefficients) return {};
        const std::optional<EquationTerm> term = term_between(surface, a[i], b[i], share);
        if (!term) return {};
        terms.push_back(*term);
    }
    return terms;
}

/// For each node, the equations that name it. A node that many name is their common reference, and leads to no edge.
std::map<int, std::vector<int>> equations_by_node(std::span<const Equation> equations) {
    std::map<int, std::vector<int>> by_node;
    for (int index = 0; index < std::ssize(equations); ++index) {
        for (const EquationTerm& term : equations[index].terms) by_node[term.node].push_back(index);
    }
    std::erase_if(by_node, [](const auto& entry) { return entry.first < 0 || entry.second.size() > most_at_a_node; });
    return by_node;
}

}  // namespace

void extend_equations(const Surface& surface, Listed<Equation>& equations, ModelData& data) {
    const std::map<int, std::vector<int>> by_node = equations_by_node(equations.entries);
    std::set<std::pair<int, int>> on_boundary;
    std::optional<int> within;
    for (int edge = 0; !by_node.empty() && edge < surface.topology.edge_count(); ++edge) {
        const detail::CellSide& side = surface.topology.owner(edge);
        if (!by_node.contains(side.low) || !by_node.contains(side.high)) continue;
        for (const int a : by_node.at(side.low)) {
            for (const int b : by_node.at(side.high)) {
                if (a == b || terms_between(surface, equations.entries[a].terms, equations.entries[b].terms, 0).empty())
                    continue;
                if (surface.topology.sides_on(edge).size() == 1) {
                    on_boundary.insert(std::minmax(a, b));
                } else {
                    within = a;
                }
            }
        }
    }
    if (within)
        data.warnings.push_back(equations.origins[*within].with_place(
            "this and its like hold at their nodes alone, and not along the edges between them inside the shell"));
    if (!on_boundary.empty())
        add_once(data.notes,
                 "equations that hold alike at both ends of a boundary edge were made to hold all along it");
    for (const auto& [first, second] : on_boundary) {
        const Equation a = equations.entries[first];
        const Equation b = equations.entries[second];
        const Origin origin = equations.origins[first];
        const bool balances = std::ranges::any_of(a.terms, is_at_tie) && is_balanced(a.terms, surface, data) &&
                              is_balanced(b.terms, surface, data);
        for (int i = 1; i < detail::max_order; ++i) {
            const double share = 1.0 * i / detail::max_order;
            equations.add({data.parts->terms.emplace_back(terms_between(surface, a.terms, b.terms, share)),
                           a.value + share * (b.value - a.value)},
                          origin);
            if (balances) data.parts->balanced.emplace_back(data.parts->terms.back());
        }
    }
}

void balance_equations(const Mesh& solved, ModelData& data) {
    for (const std::span<EquationTerm> terms : data.parts->balanced) {
        Vec3& lever = std::ranges::find_if(terms, is_at_tie)->rotation_coefficients;
        lever = lever - resultant_of(terms, solved, data)[1];
    }
}

}  // namespace hhj::io
