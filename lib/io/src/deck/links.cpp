#include "deck/links.hpp"

namespace hhj::io {

std::string untaken_name(const std::string& name, std::set<std::string>& taken) {
    std::string own = name;
    for (int copy = 2; !taken.insert(own).second; ++copy) own = name + " (" + std::to_string(copy) + ')';
    return own;
}

DeckLinks::DeckLinks(NodalModel& deck, std::vector<int> welded, const Surface& surface, const NodePatches& patches,
                     Description& model)
    : deck_(deck),
      welded_(std::move(welded)),
      surface_(surface),
      patches_(patches),
      model_(model),
      body_of_(welded_.size(), -1) {
    settle_partial_links();
    find_bodies();
    const std::vector<int> uses = used_nodes();
    for (Body& body : bodies_) add_body_tie(body, uses);
    for (const MeanLink& link : deck.mean_links) deck.problems.attempt([&] { add_mean_link(link); });
    for (const NodalEquation& given : deck.equations) {
        if (std::optional<EquationEntry> equation = equation_of(given)) model.equations.push_back(std::move(*equation));
    }
    find_grounds();
    for (const NodalSpring& spring : deck.springs) add_spring(spring);
    for (const NodalMass& mass : deck.masses) add_mass(mass);
}

int DeckLinks::add_tie(TieEntry tie, bool is_stiff) {
    constexpr std::size_t most_ties = 30000;
    if (model_.ties.size() == most_ties)
        tie.origin.fail(
            "the deck has more than 30000 rigid bodies, nodes off the shell and single nodes whose rotation is used");
    model_.ties.push_back(std::move(tie));
    const Directions all{global_triad, 3};
    stiff_.push_back(is_stiff ? HeldDofs{all, all} : HeldDofs{});
    return detail::length(model_.ties) - 1;
}

int DeckLinks::patch_tie(int node, const Origin& origin) {
    const auto [at, added] = edge_ties_.try_emplace(patches_.turning_edges_at(node), detail::length(model_.ties));
    if (added)
        add_tie({origin, "around " + name_of(node), TieType::distributing,
                 Scope{origin, edges_around(surface_, patches_, node)}, deck_.mesh.nodes[node]},
                true);
    return at->second;
}

int DeckLinks::point_of(int node, const Origin& origin) {
    if (const auto found = points_.find(node); found != points_.end()) return found->second;
    const int tie = points_[node] = add_tie({origin, name_of(node), TieType::rigid, {}, deck_.mesh.nodes[node]}, false);
    if (body_of_[node] < 0) return tie;
    Body& body = bodies_[body_of_[node]];
    if (body.tie < 0) {
        std::tie(body.point, body.tie) = std::pair(node, tie);
        return tie;
    }
    for (int c = 0; c < 6; ++c) {
        const Dof dof = Dof::of(node, c, global_triad);
        EquationEntry equation{body.origin, {term_at(tie, dof.times(-1), body.origin)}};
        for (const Dof& carried : deck_.carried_by(body.point, deck_.mesh.nodes[node], dof.turns, dof.direction))
            equation.terms.push_back(term_at(body.tie, carried, body.origin));
        model_.equations.push_back(std::move(equation));
    }
    deck_.for_large_rotations.add(
        body.origin, "a rigid body with a second loaded or held node off the shell holds for small rotations alone");
    return tie;
}

int DeckLinks::tie_of(int node, bool turns) {
    const int body = body_of_[node];
    if (surface_.used[node]) return body >= 0 && (turns || bodies_[body].point == node) ? bodies_[body].tie : -1;
    return is_connected(node) ? point_of(node, deck_.origin) : -1;
}

bool DeckLinks::is_drilling(const Dof& dof) const {
    if (!dof.turns || !surface_.used[dof.node] || body_of_[dof.node] >= 0) return false;
    constexpr double along_normal = 0.99;
    return std::abs(dot(patches_.normal_at(dof.node).value_or(Vec3{}), dof.direction)) >
           along_normal * norm(dof.direction);
}

EquationEntry::Part DeckLinks::term_at(int tie, const Dof& dof, const Origin& origin) {
    stiff_[tie].of(dof.turns).add(dof.direction);
    return {scope_of(tie, origin), dof.turns ? EquationTerm{.rotation_coefficients = dof.direction}
                                             : EquationTerm{.coefficients = dof.direction}};
}

EquationEntry::Part DeckLinks::term_of(const Dof& dof, const Origin& origin) {
    if (!surface_.used[dof.node]) return term_at(point_of(dof.node, origin), dof, origin);
    if (!dof.turns) return {place_of(dof.node, origin), {.coefficients = dof.direction}};
    return term_at(body_of_[dof.node] >= 0 ? tie_of(dof.node, true) : patch_tie(dof.node, origin), dof, origin);
}

std::optional<EquationEntry> DeckLinks::equation_of(const NodalEquation& given) {
    std::map<std::pair<int, bool>, Vec3> sums;
    std::vector<Dof> terms;
    for (const Dof& dof : given.terms) {
        const auto [at, added] = sums.try_emplace({welded(dof.node), dof.turns});
        at->second = at->second + dof.direction;
        if (added) terms.push_back({welded(dof.node), dof.turns});
    }
    for (Dof& dof : terms) dof.direction = sums[{dof.node, dof.turns}];
    std::erase_if(terms, [](const Dof& dof) { return dof.direction == Vec3{}; });
    const bool turns_alone = std::ranges::all_of(terms, &Dof::turns);
    if (terms.empty() || (turns_alone && std::ranges::any_of(terms, [&](const Dof& dof) { return is_drilling(dof); })))
        return std::nullopt;
    EquationEntry equation{given.origin};
    for (std::size_t i = 0; i < terms.size(); ++i) {
        const EquationEntry::Part part = term_of(terms[i], given.origin);
        // A point's lever arm joins its displacement's term, so that the equations along an edge are alike even where
        // the arm is 0.
        const bool joins =
            i > 0 && terms[i].turns && terms[i].node == terms[i - 1].node && !surface_.used[terms[i].node];
        if (joins) equation.terms.back().term.rotation_coefficients = part.term.rotation_coefficients;
        if (!joins) equation.terms.push_back(part);
    }
    return equation;
}

/// A bed of springs would otherwise take a point for each.
void DeckLinks::find_grounds() {
    for (const DeckStep& step : deck_.steps) {
        std::map<int, HeldDofs> held;
        for (const Restraint& restraint : step.restraints) {
            const int node = welded(restraint.dof.node);
            const bool was_held =
                &step == deck_.steps.data() || is_ground({node, restraint.dof.turns, restraint.dof.direction});
            if (!is_connected(node) && restraint.value == 0 && was_held)
                held[node].of(restraint.dof.turns).add(restraint.dof.direction);
        }
        grounds_ = std::move(held);
    }
}

bool DeckLinks::is_ground(const Dof& dof) const {
    const auto found = grounds_.find(dof.node);
    return found != grounds_.end() && (dof.turns ? found->second.turns : found->second.moves).has(dof.direction);
}

Scope DeckLinks::place_of(int node, const Origin& origin) {
    return surface_.used[node] ? Scope{origin, Members{.nodes = {deck_.mesh.node_ids[node]}}}
                               : scope_of(point_of(node, origin), origin);
}

void DeckLinks::add_spring(const NodalSpring& spring) {
    const Origin& origin = spring.origin;
    if (spring.stiffness < 0) deck_.problems.add(origin, "a spring's stiffness must not be negative");
    const bool follows = spring.follows_nodes && std::ranges::any_of(deck_.steps, &DeckStep::is_nonlinear);
    std::vector<Dof> terms = spring.terms;
    for (Dof& dof : terms) dof.node = welded(dof.node);
    std::erase_if(terms, [&](const Dof& dof) { return !follows && is_ground(dof); });
    if (terms.empty() || !(spring.stiffness > 0)) return;
    SpringEntry entry{.origin = origin, .name = untaken_name(spring.name, spring_names_)};

    const bool is_pair = terms.size() == 2 && !terms[1].turns && terms[0].node != terms[1].node &&
                         norm(terms[0].direction + terms[1].direction) < 1e-9;
    if (!terms[0].turns && (terms.size() == 1 || is_pair)) {
        entry.on = term_of(terms[0], origin).on;
        if (is_pair) entry.to = term_of(terms[1], origin).on;
        entry.spring = {.axial_stiffness = spring.stiffness * dot(terms[0].direction, terms[0].direction),
                        .direction = follows ? Vec3{} : terms[0].direction};
        return model_.springs.push_back(std::move(entry));
    }
    // Any other is a plain spring on a point of its own, which an equation moves by the terms' sum.
    std::optional<EquationEntry> equation = equation_of({origin, terms});
    if (!equation) return;
    const int tie =
        add_tie({origin, "spring " + entry.name, TieType::rigid, {}, deck_.mesh.nodes[terms[0].node]}, false);
    equation->terms.push_back(term_at(tie, {0, terms[0].turns, {-1, 0, 0}}, origin));
    model_.equations.push_back(std::move(*equation));
    entry.on = scope_of(tie, origin);
    (terms[0].turns ? entry.spring.rotation_stiffness : entry.spring.stiffness)[0] = spring.stiffness;
    model_.springs.push_back(std::move(entry));
}

void DeckLinks::add_mass(const NodalMass& mass) {
    const int node = welded(mass.node);
    if (!is_connected(node))
        return deck_.warnings.push_back(mass.origin.with_place("the mass at " + deck_.mesh.node_name(node) +
                                                               " is connected to nothing, and is left out"));
    if (mass.mass != 0) model_.masses.push_back({mass.origin, place_of(node, mass.origin), {.mass = mass.mass}});
    const Triad& tensor = mass.inertia;
    const bool vibrates = std::ranges::any_of(
        deck_.steps, [](const DeckStep& step) { return step.request.type == AnalysisType::vibration; });
    if (tensor == Triad{} || !vibrates) return;
    const int tie = tie_of(node, true) >= 0 ? tie_of(node, true) : patch_tie(node, mass.origin);
    const Vec3 diagonal{tensor[0][0], tensor[1][1], tensor[2][2]};
    if (norm({tensor[0][1], tensor[0][2], tensor[1][2]}) <= 1e-9 * norm(diagonal))
        return model_.masses.push_back({mass.origin, scope_of(tie, mass.origin), {.inertia = diagonal}});
    // I = L D Lᵀ, so a point of its own that turns by Lᵀ θ takes the inertia D.
    const int point = add_tie(
        {mass.origin, "inertia " + std::to_string(model_.masses.size()), TieType::rigid, {}, deck_.mesh.nodes[node]},
        false);
    Triad rest = tensor;
    Vec3 inertia{};
    for (int c = 0; c < 3; ++c) {
        if (rest[c][c] < -1e-6 * norm(diagonal)) deck_.problems.add(mass.origin, "the rotary inertia is not positive");
        if (rest[c][c] <= 1e-9 * norm(diagonal)) continue;
        inertia[c] = rest[c][c];
        const Vec3 column = 1 / inertia[c] * rest[c];
        for (int row = 0; row < 3; ++row) rest[row] = rest[row] - inertia[c] * column[row] * column;
        model_.equations.push_back({mass.origin,
                                    {term_at(tie, {node, true, column}, mass.origin),
                                     term_at(point, {node, true, -1 * global_triad[c]}, mass.origin)}});
    }
    model_.masses.push_back({mass.origin, scope_of(point, mass.origin), {.inertia = inertia}});
}

void DeckLinks::list_other_nodes() {
    for (int node = 0; node < detail::length(welded_); ++node) {
        const int own = welded(node);
        if (!surface_.used[node] && (surface_.used[own] || points_.contains(own)))
            model_.other_nodes.emplace(deck_.mesh.node_ids[node], place_of(own, deck_.origin));
    }
}

}  // namespace hhj::io
