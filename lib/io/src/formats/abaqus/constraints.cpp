// Rigid bodies, couplings, multi-point constraints, ties, equations, springs and masses.
#include "formats/abaqus/model.hpp"
#include "mesh/topology.hpp"

namespace hhj::io::abaqus {
namespace {

/// From a line's first and last dof. All, if it has none.
Components components_in(const Fields& line, std::size_t first) {
    if (!line.has(first)) return all_components;
    const int low = line.integer(first, 1, 6);
    const int high = line.has(first + 1) ? line.integer(first + 1, low, 6) : low;
    return (1U << high) - (1U << (low - 1));
}

Components components_in(const DeckCard& card) {
    Components components = card.lines.empty() ? all_components : 0;
    for (const Fields& line : card.lines) components |= components_in(line, 0);
    return components;
}

bool are_in_line(const FileMesh& mesh, const std::vector<int>& nodes) {
    if (nodes.empty()) return true;
    const auto way = [&](int node) { return mesh.nodes[node] - mesh.nodes[nodes[0]]; };
    const Vec3 line = way(std::ranges::max(nodes, {}, [&](int node) { return norm(way(node)); }));
    return std::ranges::all_of(nodes, [&](int node) { return norm(cross(way(node), line)) <= 1e-4 * dot(line, line); });
}

std::vector<Dof> dofs_in(int node, Components components, const Triad& triad) {
    std::vector<Dof> dofs;
    for (int c = 0; c < 6; ++c) {
        if ((components >> c & 1) != 0) dofs.push_back(Dof::of(node, c, c < 3 ? global_triad : triad));
    }
    return dofs;
}

void drop_even_weights(MeanLink& link) {
    if (std::ranges::any_of(link.weights, [](double weight) { return !(weight > 0); }))
        link.origin.fail("the weights must be positive");
    if (are_alike(link.weights)) link.weights.clear();
}

Members members_of_faces(const NodalModel& model, const std::vector<Face>& faces) {
    Members members;
    for (const auto& [cell, side, sign] : faces) {
        const auto id_at = [&, own = cell](int i) {
            return model.mesh.node_ids[detail::nodes_of(model.mesh.view(), own)[i % model.corners_of(own)]];
        };
        side < 0 ? members.cells.push_back(model.mesh.cell_ids[cell])
                 : members.edges.push_back({id_at(side), id_at(side + 1)});
    }
    return members;
}

/// Sets pair up in their order, and a single node goes with each.
std::size_t paired_count(const std::vector<std::vector<int>>& lists, const Origin& origin) {
    const std::size_t count = std::ranges::max(lists, {}, &std::vector<int>::size).size();
    if (std::ranges::any_of(lists,
                            [&](const std::vector<int>& list) { return list.size() != 1 && list.size() != count; }))
        origin.fail("the node sets are not of one size");
    return count;
}

void keep_distance(NodalModel& model, const Origin& origin, int a, int b) {
    const Vec3 line = model.mesh.nodes[b] - model.mesh.nodes[a];
    if (line == Vec3{}) origin.fail("the nodes of a link coincide");
    model.equations.push_back({origin, {{a, false, unit(line)}, {b, false, -1 * unit(line)}}});
    model.for_large_rotations.add(origin, "a link that keeps a distance holds for small rotations alone");
}

void keep_equal(Deck& deck, const Origin& origin, int leader, int follower, Components components) {
    NodalModel& model = deck.model;
    const Triad of_leader = deck.axes_at(leader).at(model.mesh.nodes[leader]);
    const Triad of_follower = deck.axes_at(follower).at(model.mesh.nodes[follower]);
    if (components == all_components && of_leader == of_follower &&
        norm(model.mesh.nodes[leader] - model.mesh.nodes[follower]) <= 1e-7 * norm(model.mesh.nodes[leader]))
        return model.link_rigidly(origin, leader, follower, components, global_triad);
    for (int c = 0; c < (components == all_components ? 6 : 3); ++c) {
        const bool is_global = components == translations;
        model.equations.push_back({origin,
                                   {Dof::of(follower, c, is_global ? global_triad : of_follower),
                                    Dof::of(leader, c, is_global ? global_triad : of_leader).times(-1)}});
    }
}

}  // namespace

void read_rigid_body(Deck& deck, const PlacedCard& card) {
    const Origin& origin = card.card.origin;
    const int leader =
        card.has("refnode") ? deck.one_node(card.required("refnode"), card, origin) : deck.model.add_node({});
    if (card.has("position") && card.word("position") != "input")
        card.fail("must have its reference node where the deck puts it");
    if (card.has("rotnode")) deck.turned_nodes[deck.one_node(card.required("rotnode"), card, origin)] = leader;
    std::map<int, Components> followers;
    for (const PlacedDeck::Element* element :
         card.has("elset") ? deck.elements(card) : std::vector<const PlacedDeck::Element*>{}) {
        for (const int node : element->nodes) followers[node] = all_components;
    }
    for (const std::string key : {"nset", "pinnset", "tienset"}) {
        for (const int node : card.has(key) ? deck.nodes(card.required(key), card, origin) : std::vector<int>{})
            followers[node] = key == "pinnset" ? translations : all_components;
    }
    std::erase_if(followers,
                  [&](const auto& entry) { return entry.first == leader || deck.turned_nodes.contains(entry.first); });
    // CalculiX ties displacements alone. On a straight edge that leaves the body free to spin, which nobody means.
    std::vector<int> nodes;
    nodes.reserve(followers.size());
    for (const auto& [node, components] : followers) nodes.push_back(node);
    const bool is_hinged = !deck.is_abaqus && !are_in_line(deck.model.mesh, nodes);
    if (!deck.is_abaqus)
        deck.model.notes.push_back(origin.with_place(
            is_hinged ? "as in CalculiX, the rigid body leaves the shell's edges free to turn about themselves; TIE "
                        "NSET would not"
                      : "the straight edge turns with its rigid body, though CalculiX would leave a hinge there"));
    for (const auto& [node, components] : followers)
        deck.model.link_rigidly(origin, leader, node, is_hinged ? translations : components, global_triad);
}

void read_coupling(Deck& deck, const PlacedCard& card) {
    NodalModel& model = deck.model;
    const Origin& origin = card.card.origin;
    if (card.options.size() != 1) card.fail("needs one *KINEMATIC or *DISTRIBUTING after it");
    const PlacedCard option{*card.options[0], card.instance};
    const int leader = deck.one_node(card.required("refnode"), card, origin);
    const DeckSurface& surface = deck.surface(card.required("surface"), card.instance, origin);
    const Components components = components_in(option.card);
    if (option.card.name == "kinematic") {
        for (const int node : surface.nodes)
            model.link_rigidly(origin, leader, node, components, deck.axes_of(card, model.mesh.nodes[node]));
        return;
    }
    if (option.has("weightingmethod") && option.word("weightingmethod") != "uniform")
        option.fail("must have uniform weights");
    MeanLink link{origin, dofs_in(leader, components | translations, deck.axes_of(card, model.mesh.nodes[leader])),
                  surface.nodes, surface.weights, members_of_faces(model, surface.faces)};
    drop_even_weights(link);
    model.mean_links.push_back(std::move(link));
}

void read_kinematic_coupling(Deck& deck, const PlacedCard& card) {
    const int leader = deck.one_node(card.required("refnode"), card, card.card.origin);
    std::map<int, Components> followers;
    for (const Fields& line : card.card.lines) {
        for (const int node : deck.nodes(line.text(0), card, line.origin)) followers[node] |= components_in(line, 1);
    }
    for (const auto& [node, components] : followers)
        deck.model.link_rigidly(card.card.origin, leader, node, components,
                                deck.axes_of(card, deck.model.mesh.nodes[node]));
}

/// In CalculiX the node has the mean displacement, wherever it is.
void read_distributing_coupling(Deck& deck, const PlacedCard& card) {
    const std::vector<const PlacedDeck::Element*> elements = deck.elements(card);
    if (elements.size() != 1 || elements[0]->nodes.size() != 1) card.fail("needs one element of the type DCOUP3D");
    deck.given_properties.insert(elements[0]);
    MeanLink link{card.card.origin, dofs_in(elements[0]->nodes[0], all_components, global_triad), {}};
    for (const Fields& line : card.card.lines) {
        for (const int node : deck.nodes(line.text(0), card, line.origin)) {
            link.nodes.push_back(node);
            link.weights.push_back(line.real_or(1, 1));
        }
    }
    if (link.nodes.empty()) card.fail("has no nodes");
    const double total = std::accumulate(link.weights.begin(), link.weights.end(), 0.0);
    for (int c = 0; c < 3 && !deck.is_abaqus; ++c) {
        NodalEquation& equation =
            deck.model.equations.emplace_back(NodalEquation{link.origin, {link.dependent[c].times(-total)}});
        for (std::size_t i = 0; i < link.nodes.size(); ++i)
            equation.terms.push_back({link.nodes[i], false, link.weights[i] * global_triad[c]});
    }
    drop_even_weights(link);
    if (deck.is_abaqus) deck.model.mean_links.push_back(std::move(link));
}

void read_mpc(Deck& deck, const PlacedCard& card) {
    for (const Fields& line : card.card.lines) {
        const std::string type = line.word(0);
        if (type != "beam" && type != "tie" && type != "pin" && type != "link")
            line.origin.fail(card.card.title + " of the type " + in_quotes(line.text(0)) + " is not read");
        if (line.size() != 3) line.origin.fail("expected the type and two nodes or sets");
        const std::vector<std::vector<int>> ends{deck.nodes(line.text(1), card, line.origin),
                                                 deck.nodes(line.text(2), card, line.origin)};
        for (std::size_t i = 0; i < paired_count(ends, line.origin); ++i) {
            const int follower = ends[0][i % ends[0].size()];
            const int leader = ends[1][i % ends[1].size()];
            if (type == "beam" && deck.is_abaqus) {
                deck.model.link_rigidly(line.origin, leader, follower, all_components, global_triad);
            } else if (type == "beam" || type == "link") {
                keep_distance(deck.model, line.origin, leader, follower);
            } else {
                keep_equal(deck, line.origin, leader, follower, type == "tie" ? all_components : translations);
            }
        }
    }
}

void read_tie(Deck& deck, const PlacedCard& card) {
    const std::vector<Vec3>& x = deck.model.mesh.nodes;
    for (const Fields& line : card.card.lines) {
        const std::vector<int>& leaders = deck.surface(line.text(1), card.instance, line.origin).nodes;
        Box box;
        for (const int node : leaders) box.add(x[node]);
        const PointTree tree(x, leaders);
        for (const int follower : deck.surface(line.text(0), card.instance, line.origin).nodes) {
            int leader = -1;
            constexpr double same_share = 1e-5;
            tree.for_each_in(Box{x[follower], x[follower]}.widened(same_share * box.diagonal()),
                             [&](int node) { leader = node; });
            if (leader < 0)
                card.fail("joins only meshes whose nodes coincide, and none is at " +
                          deck.model.mesh.node_name(follower));
            deck.model.link_rigidly(line.origin, leader, follower,
                                    card.has("norotation") ? translations : all_components, global_triad);
        }
    }
}

void read_equation(Deck& deck, const PlacedCard& card) {
    for (std::size_t next = 0; next < card.card.lines.size();) {
        const Fields& head = card.line(next++);
        std::vector<std::vector<int>> nodes;
        std::vector<std::pair<int, double>> terms;
        for (const auto count = static_cast<std::size_t>(head.integer(0, 1, INT32_MAX)); terms.size() < count;) {
            const Fields& line = card.line(next++);
            for (std::size_t i = 0; i < line.size(); i += 3) {
                nodes.push_back(deck.nodes(line.text(i), card, line.origin));
                terms.emplace_back(line.integer(i + 1, 1, 6) - 1, line.real_or(i + 2, 0));
            }
            if (terms.size() > count) line.origin.fail("the equation has more terms than it says");
        }
        for (std::size_t i = 0, count = paired_count(nodes, head.origin); i < count; ++i) {
            NodalEquation& equation = deck.model.equations.emplace_back(NodalEquation{head.origin});
            for (std::size_t term = 0; term < terms.size(); ++term) {
                const int given = nodes[term][i % nodes[term].size()];
                const auto [node, component] = deck.dof_of(given, terms[term].first);
                equation.terms.push_back(Dof::of(node, component, deck.axes_at(given).at(deck.model.mesh.nodes[node]))
                                             .times(terms[term].second));
            }
        }
    }
}

void read_spring(Deck& deck, const PlacedCard& card) {
    const std::vector<Vec3>& x = deck.model.mesh.nodes;
    for (const PlacedDeck::Element* element : deck.elements(card)) {
        const std::string type = deck.type_of(*element);
        const std::vector<int>& nodes = element->nodes;
        if (!type.starts_with("spring") || nodes.size() != (type == "spring1" ? 1 : 2))
            card.fail("needs elements of the type SPRINGA or SPRING2 with two nodes, or SPRING1 with one");
        const bool is_axial = type == "springa";
        if (card.card.lines.size() > (is_axial ? 1 : 2)) card.fail("must have one stiffness");
        NodalSpring spring{
            card.card.origin, std::to_string(element->id), {}, card.line(is_axial ? 0 : 1).real(0), is_axial};
        if (is_axial && x[nodes[0]] == x[nodes[1]])
            card.fail("has no direction, since the nodes of element " + spring.name + " coincide");
        for (std::size_t end = 0; end < nodes.size(); ++end) {
            const auto [node, component] = deck.dof_of(nodes[end], is_axial ? 0 : card.line(0).integer(end, 1, 6) - 1);
            const Dof dof = is_axial ? Dof{nodes[end], false, unit(x[nodes[0]] - x[nodes[1]])}
                                     : Dof::of(node, component, deck.axes_of(card, x[node]));
            spring.terms.push_back(dof.times(end == 0 ? 1 : -1));
        }
        deck.model.springs.push_back(std::move(spring));
        deck.given_properties.insert(element);
    }
}

void read_mass(Deck& deck, const PlacedCard& card) {
    const bool turns = card.card.name == "rotaryinertia";
    const Fields& line = card.line(0);
    for (const PlacedDeck::Element* element : deck.elements(card)) {
        if (deck.type_of(*element) != (turns ? "rotaryi" : "mass") || element->nodes.size() != 1)
            card.fail(std::string("needs elements of the type ") + (turns ? "ROTARYI" : "MASS"));
        NodalMass mass{card.card.origin, element->nodes[0], turns ? 0 : line.real(0)};
        Triad axes = deck.axes_of(card, deck.model.mesh.nodes[mass.node]);
        for (Vec3& axis : axes) axis = card.has("orientation") ? axis : deck.placed.instances[card.instance].turn(axis);
        const auto [i12, i13, i23] = turns ? line.vector(3) : Vec3{};
        const auto [i11, i22, i33] = turns ? line.vector(0) : Vec3{};
        mass.inertia = in_global_axes({{{i11, i12, i13}, {i12, i22, i23}, {i13, i23, i33}}}, axes);
        deck.mass_of[element] = detail::length(deck.model.masses);
        deck.model.masses.push_back(mass);
        deck.given_properties.insert(element);
    }
}

}  // namespace hhj::io::abaqus
