// The part of `DeckLinks` that makes ties of rigid and distributing elements.
#include "deck/links.hpp"
#include "prepare/joints.hpp"
#include "prepare/shortcuts.hpp"

namespace hhj::io {
namespace {

std::vector<int> rigid_sets(const NodalModel& deck, const std::vector<int>& welded) {
    DisjointSets sets(detail::length(welded));
    for (const RigidLink& link : deck.rigid_links) {
        if (!link.is_hinged()) sets.join(welded[link.leader], welded[link.follower]);
    }
    return sets.labels();
}

/// The directions in which some points are apart.
Directions extent_of(const FileMesh& mesh, const std::vector<int>& nodes, double tolerance) {
    Directions extent;
    for (const int node : nodes) {
        const Vec3 way = mesh.nodes[node] - mesh.nodes[nodes[0]];
        if (norm(extent.rest_of(way)) > tolerance) extent.add(way);
    }
    return extent;
}

/// The nodes of the edges that become one under a welding. A shared node alone would be a hinge.
std::set<int> nodes_on_seams(const FileMesh& mesh, const std::vector<int>& welded) {
    std::map<Edge, std::pair<std::set<Edge>, std::vector<int>>> edges;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        const std::span<const int> nodes = detail::nodes_of(mesh.view(), cell);
        const int corners = detail::side_count(shape_of_cell(mesh.view(), cell));
        for (int side = 0; side < corners; ++side) {
            const auto [a, b] = std::minmax(nodes[side], nodes[(side + 1) % corners]);
            auto& [given, own] = edges[{std::min(welded[a], welded[b]), std::max(welded[a], welded[b])}];
            given.insert({a, b});
            own.insert(own.end(), {a, b, nodes[std::ssize(nodes) > corners ? corners + side : side]});
        }
    }
    std::set<int> on_seams;
    for (const auto& [ends, edge] : edges) {
        if (edge.first.size() > 1) on_seams.insert(edge.second.begin(), edge.second.end());
    }
    return on_seams;
}

/// Solves Σ x_i columns_i = right.
Vec3 solve_three(const Triad& columns, const Vec3& right) {
    const auto& [a, b, c] = columns;
    return 1 / dot(a, cross(b, c)) * Vec3{dot(right, cross(b, c)), dot(a, cross(right, c)), dot(a, cross(b, right))};
}

}  // namespace

std::vector<int> weld_linked_nodes(NodalModel& deck) {
    FileMesh& mesh = deck.mesh;
    std::vector<bool> used(mesh.nodes.size());
    Box box;
    for (const int node : mesh.cell_nodes) {
        used[node] = true;
        box.add(mesh.nodes[node]);
    }
    // A field of eight characters has five digits or more.
    constexpr double same_share = 1e-5;
    DisjointSets sets(detail::length(mesh.nodes));
    for (const RigidLink& link : deck.rigid_links) {
        if (!link.is_hinged() &&
            norm(mesh.nodes[link.leader] - mesh.nodes[link.follower]) <= same_share * box.diagonal())
            sets.join(link.leader, link.follower);
    }
    std::vector<int> welded = sets.labels();
    std::vector<int> chosen = welded;
    for (int node = 0; node < detail::length(welded); ++node) {
        if (used[node] && !used[chosen[welded[node]]]) chosen[welded[node]] = node;
    }
    const std::set<int> on_seams = deck.rigid_links.empty() ? std::set<int>{} : nodes_on_seams(mesh, welded);
    std::size_t joined = 0;
    for (int node = 0; node < detail::length(welded); ++node) {
        welded[node] = used[node] && !on_seams.contains(node) ? node : chosen[welded[node]];
        joined += used[node] && welded[node] != node ? 1 : 0;
    }
    replace_nodes(mesh, welded);
    if (joined > 0)
        deck.notes.push_back("rigid links between coincident nodes joined " + counted(joined, "node") + " to others");
    return welded;
}

/// Of a follower's rotations the shell feels the one about its edges, or at a single node those across the normal. So a
/// link with some of them is rigid or hinged.
void DeckLinks::settle_partial_links() {
    std::set<std::pair<int, int>> pairs;
    for (const RigidLink& link : deck_.rigid_links)
        pairs.insert({{welded(link.leader), welded(link.follower)}, {welded(link.leader), welded(link.leader)}});
    for (RigidLink& link : deck_.rigid_links) {
        if (link.axes.empty() || !link.is_hinged()) continue;
        const int node = welded(link.follower);
        Directions turns;
        for (const Vec3& axis : link.axes) turns.add(axis);
        std::set<bool> hinges;
        for (const int edge : surface_.used[node] ? patches_.edges_at(node) : std::vector<int>{}) {
            const detail::CellSide& side = surface_.topology.owner(edge);
            if (pairs.contains({welded(link.leader), side.low}) && pairs.contains({welded(link.leader), side.high}))
                hinges.insert(turns.has(surface_.chord(edge), 0.4));
        }
        const bool lacks_drilling = turns.count == 2 && surface_.used[node] &&
                                    turns.complement().has(patches_.normal_at(node).value_or(turns.axes[0]), 0.4);
        if (lacks_drilling || hinges == std::set{true}) {
            link.axes.assign(global_triad.begin(), global_triad.end());
            continue;
        }
        for (const Vec3& axis : hinges == std::set{false} ? std::vector<Vec3>{} : link.axes)
            deck_.equations.push_back({link.origin, {{link.leader, true, axis}, {link.follower, true, -1 * axis}}});
        link.axes.clear();
    }
}

void DeckLinks::find_bodies() {
    const std::vector<int> sets = rigid_sets(deck_, welded_);
    std::map<int, int> body_of_set;
    std::set<int> followers;
    const auto enter = [&](int node, const Origin& origin) {
        const auto [at, added] = body_of_set.try_emplace(sets[node], detail::length(bodies_));
        if (added) bodies_.push_back({origin});
        if (std::exchange(body_of_[node], at->second) < 0) bodies_[at->second].nodes.push_back(node);
    };
    for (const RigidLink& link : deck_.rigid_links) {
        const int leader = welded(link.leader);
        const int follower = welded(link.follower);
        if (leader == follower) continue;
        if (link.is_hinged() && (!surface_.used[follower] ||
                                 (surface_.used[leader] && norm(deck_.mesh.nodes[leader] -
                                                                deck_.mesh.nodes[follower]) <= surface_.tolerance()))) {
            for (const Vec3& axis : global_triad) {
                deck_.equations.push_back(
                    {link.origin,
                     deck_.carried_by(leader, deck_.mesh.nodes[surface_.used[follower] ? leader : follower], false,
                                      axis)});
                deck_.equations.back().terms.push_back({follower, false, -1 * axis});
                if (deck_.equations.back().terms.size() > 2)
                    deck_.for_large_rotations.add(
                        link.origin, "a rigid arm to a pinned node off the shell holds for small rotations alone");
            }
            continue;
        }
        enter(leader, link.origin);
        link.is_hinged() ? bodies_[body_of_[leader]].hinged.push_back(follower) : enter(follower, link.origin);
        if (!link.is_hinged()) followers.insert(follower);
    }
    for (Body& body : bodies_) {
        const auto leader = std::ranges::find_if(body.nodes, [&](int node) { return !followers.contains(node); });
        body.point = leader != body.nodes.end() ? *leader : body.nodes[0];
    }
}

/// Those that are held, loaded, or linked in some other way.
std::vector<int> DeckLinks::used_nodes() const {
    std::vector<int> uses(welded_.size());
    const auto use = [&](const std::vector<Dof>& terms) {
        for (const Dof& dof : terms) ++uses[welded(dof.node)];
    };
    for (const NodalEquation& equation : deck_.equations) use(equation.terms);
    for (const NodalSpring& spring : deck_.springs) use(spring.terms);
    for (const MeanLink& link : deck_.mean_links) use(link.dependent);
    for (const NodalMass& mass : deck_.masses) ++uses[welded(mass.node)];
    for (const DeckStep& step : deck_.steps) {
        for (const Restraint& restraint : step.restraints) ++uses[welded(restraint.dof.node)];
        for (const NodalLoad& load : step.loads.at_nodes) ++uses[welded(load.node)];
    }
    return uses;
}

/// The edges and the cells that these nodes fill, and the nodes that are left.
Selected DeckLinks::spanned_by(const std::vector<int>& nodes) const {
    const detail::Topology& topology = surface_.topology;
    std::set<int> left(nodes.begin(), nodes.end());
    const auto has_all = [&](std::span<const int> own) {
        return std::ranges::all_of(own, [&](int node) { return left.contains(node); });
    };
    std::set<int> edges;
    std::set<int> cells;
    for (const int node : left) {
        for (const int edge : patches_.edges_at(node)) {
            if (!has_all(surface_.nodes_on(edge)) || !edges.insert(edge).second) continue;
            for (const detail::CellSide& side : topology.sides_on(edge)) {
                if (has_all(surface_.nodes_of(side.cell))) cells.insert(side.cell);
            }
        }
    }
    Selected selected{.cells = {cells.begin(), cells.end()}};
    for (const int edge : edges) selected.edges.push_back(surface_.ends_of(edge));
    drop_shortcuts(surface_, selected);
    for (const Edge& ends : selected.edges) {
        for (const int node : surface_.nodes_on(topology.find_edge(ends))) left.erase(node);
    }
    for (const int cell : selected.cells) {
        for (const int node : surface_.nodes_of(cell)) left.erase(node);
    }
    selected.nodes.assign(left.begin(), left.end());
    return selected;
}

void DeckLinks::add_body_tie(Body& body, const std::vector<int>& uses) {
    std::vector<int> on_shell;
    std::vector<int> used_off_shell;
    for (const int node : body.nodes) {
        if (surface_.used[node] || uses[node] > 0) (surface_.used[node] ? on_shell : used_off_shell).push_back(node);
    }
    if (!used_off_shell.empty() && std::ranges::count(used_off_shell, body.point) == 0) body.point = used_off_shell[0];
    if (on_shell.empty() && body.hinged.empty()) return;

    Selected selected = spanned_by(on_shell);
    const std::vector<int> loose = selected.nodes;
    const bool is_hinged = selected.edges.empty() && !body.hinged.empty();
    on_shell.insert(on_shell.end(), body.hinged.begin(), body.hinged.end());
    if (is_hinged) selected = spanned_by(on_shell);
    if (!is_hinged) selected.nodes.insert(selected.nodes.end(), body.hinged.begin(), body.hinged.end());
    const Directions extent = extent_of(deck_.mesh, on_shell, 100 * surface_.tolerance());
    const bool is_stiff = extent.count >= 2 || (!is_hinged && !selected.edges.empty());
    const Vec3 point = deck_.mesh.nodes[body.point];
    body.tie = add_tie({body.origin, name_of(body.point), is_hinged ? TieType::hinged : TieType::rigid,
                        Scope{body.origin, members_of(deck_.mesh, selected)}, point},
                       true);
    if (!surface_.used[body.point]) points_[body.point] = body.tie;
    // A turn about the line of the nodes moves nothing, if the point is on that line too.
    if (!is_stiff && norm(extent.rest_of(point - deck_.mesh.nodes[on_shell[0]])) <= 100 * surface_.tolerance())
        stiff_[body.tie].turns = extent.count == 1 ? extent.complement() : Directions{};
    turn_with(body, loose, !is_stiff);
}

/// A single node has no edge for the tie to turn.
void DeckLinks::turn_with(const Body& body, const std::vector<int>& loose_nodes, bool needs_drilling) {
    for (const int node : loose_nodes) {
        Directions normal;
        if (!std::exchange(needs_drilling, false)) normal.add(patches_.normal_at(node).value_or(Vec3{}));
        const int patch = patch_tie(node, body.origin);
        for (const Vec3& axis : normal.complement().plainest())
            model_.equations.push_back({body.origin,
                                        {term_at(body.tie, {node, true, axis}, body.origin),
                                         term_at(patch, {node, true, -1 * axis}, body.origin)}});
    }
}

void DeckLinks::add_mean_link(const MeanLink& link) {
    std::vector<int> nodes;
    for (const int node : link.nodes) nodes.push_back(welded(node));
    if (!link.weights.empty() || !std::ranges::all_of(nodes, [&](int node) { return surface_.used[node]; }))
        return add_mean_equations(link, nodes);
    Selected selected = spanned_by(nodes);
    if (!selected.nodes.empty()) selected = {.nodes = nodes};
    if (!selected.cells.empty()) selected.edges.clear();
    if (!selected.nodes.empty() && extent_of(deck_.mesh, nodes, 100 * surface_.tolerance()).count < 2)
        return add_mean_equations(link, nodes);
    const bool is_named = !link.surface.edges.empty() || !link.surface.cells.empty();
    if (!is_named && selected.nodes.empty())
        add_once(model_.notes,
                 "a distributing element whose nodes fill edges or cells spreads its load by their length or area");

    const int own = welded(link.dependent[0].node);
    const Vec3 point = deck_.mesh.nodes[own];
    std::ranges::sort(nodes);
    const auto [at, is_new] = mean_ties_.try_emplace(nodes, detail::length(model_.ties));
    const int body = body_of_[own];
    const bool is_own = is_new && link.dependent.size() == 6 && !surface_.used[own] && !points_.contains(own) &&
                        (body < 0 || bodies_[body].tie < 0);
    if (is_new)
        add_tie(
            {link.origin, is_own ? name_of(own) : "mean " + std::to_string(mean_ties_.size()), TieType::distributing,
             Scope{link.origin, is_named ? link.surface : members_of(deck_.mesh, selected)}, point},
            true);
    const int tie = at->second;
    if (is_own) {
        points_[own] = tie;
        if (body >= 0) std::tie(bodies_[body].point, bodies_[body].tie) = std::pair(own, tie);
        return;
    }
    const Vec3 arm = point - *model_.ties[tie].point;
    if (arm != Vec3{})
        deck_.for_large_rotations.add(
            link.origin, "a second distributing element on the same nodes holds for small rotations alone");
    for (Dof dof : link.dependent) {
        dof.node = own;
        if (is_drilling(dof)) continue;
        EquationEntry equation{link.origin, {term_at(tie, dof, link.origin), term_of(dof.times(-1), link.origin)}};
        if (!dof.turns) equation.terms[0].term.rotation_coefficients = cross(arm, dof.direction);
        model_.equations.push_back(std::move(equation));
    }
}

/// The rigid motion that fits the nodes best, in weighted least squares. Nodes on a line leave the turn about it open.
void DeckLinks::add_mean_equations(const MeanLink& link, const std::vector<int>& nodes) {
    const std::vector<Vec3>& x = deck_.mesh.nodes;
    const auto weight = [&](std::size_t i) { return link.weights.empty() ? 1 : link.weights[i]; };
    Vec3 centre{};
    double total = 0;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        centre = centre + weight(i) * x[nodes[i]];
        total += weight(i);
    }
    centre = 1 / total * centre;
    const Directions extent = extent_of(deck_.mesh, nodes, 100 * surface_.tolerance());
    const Directions open = extent.count == 0 ? extent.complement() : (extent.count == 1 ? extent : Directions{});
    Triad inertia{};
    for (int c = 0; c < 3; ++c) {
        for (std::size_t i = 0; i < nodes.size(); ++i)
            inertia[c] =
                inertia[c] + weight(i) * cross(x[nodes[i]] - centre, cross(global_triad[c], x[nodes[i]] - centre));
        inertia[c] = inertia[c] +
                     total * std::pow(surface_.box.diagonal(), 2) * (global_triad[c] - open.rest_of(global_triad[c]));
    }
    for (const Dof& dof : link.dependent) {
        const Vec3 arm = x[dof.node] - centre;
        const Vec3 turn = dof.turns ? dof.direction : cross(arm, dof.direction);
        if (norm(turn - open.rest_of(turn)) >
            Directions::same * (dof.turns ? 1 : norm(arm) + surface_.tolerance() / Directions::same))
            link.origin.fail(
                "the nodes of this distributing element lie on one line, and cannot carry a moment about it");
        const Vec3 per_arm = solve_three(inertia, open.rest_of(turn));
        NodalEquation equation{link.origin, {dof.times(-1)}};
        for (std::size_t i = 0; i < nodes.size(); ++i)
            equation.terms.push_back(
                {nodes[i], false,
                 weight(i) * ((dof.turns ? 0 : 1 / total) * dof.direction + cross(per_arm, x[nodes[i]] - centre))});
        deck_.equations.push_back(std::move(equation));
    }
    deck_.for_large_rotations.add(link.origin,
                                  "a distributing element with unequal weights, or with nodes off the shell or on a "
                                  "line, holds for small rotations alone");
}

}  // namespace hhj::io
