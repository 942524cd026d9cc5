#include "deck/supports.hpp"

#include "deck/held_nodes.hpp"

namespace hhj::io {
namespace {

/// What the members of one support have in common.
struct SupportKind {
    std::string label;
    HeldNodes::Along along;
    int dimension = 0;
    Hold more = Hold::none;
    Vec3 value = {};  ///< a node's displacement, or an edge's rotation

    auto key() const { return std::tie(label, along, dimension, more, value); }
    bool operator<(const SupportKind& other) const { return key() < other.key(); }
};

/// The part of some held rotations that a wall with this normal feels. It can take up any other by drilling.
std::vector<Vec3> felt_turns(const Directions& turns, const std::optional<Vec3>& normal) {
    constexpr double in_plane = 0.1;
    if (!normal) return turns.plainest();
    Directions free = turns.complement();
    free.add(*normal, 0, in_plane);
    return free.complement().plainest();
}

class SupportBuilder {
public:
    SupportBuilder(const DeckStep& step, const Surface& surface, const NodePatches& patches, DeckLinks& links)
        : step_(step), mesh_(surface.mesh), links_(links), held_{surface, patches} {}

    StepSupports build(std::vector<std::string>& notes) {
        sort_restraints();
        held_.find_edges_and_cells();
        for (const auto& [cell, along] : held_.cells) add_cell(cell, along);
        for (const auto& [edge, hold] : held_.edges) add_edge(edge, hold);
        add_turning_directions();
        std::size_t lone = 0;
        for (const auto& [node, own] : held_.nodes) {
            add_node(node, own);
            lone += add_lone_turns(node, own) ? 1 : 0;
        }
        for (const auto& [kind, group] : groups_) add_supports(kind, group.second, group.first);
        const auto hinges = static_cast<std::size_t>(
            std::ranges::count_if(held_.edges, [](const auto& entry) { return entry.second.hinge; }));
        const auto note = [&](std::size_t count, const std::string& text) {
            if (count > 0) add_once(notes, text);
        };
        note(hinges, "the rotations that are held at nodes hold " + counted(hinges, "edge") +
                         " about themselves; the part about the normal is dropped");
        note(twisted_, "they also keep " + counted(twisted_, "edge") + " from tilting along their length");
        note(lone, "at " + counted(lone, "node") +
                       " a held rotation is on no held edge, so the mean rotation of the edges around is held");
        return std::move(result_);
    }

private:
    void sort_restraints() {
        std::map<int, std::pair<const Restraint*, HeldDofs>> at_ties;
        for (const Restraint& restraint : step_.restraints) {
            const auto& [given, turns, direction] = restraint.dof;
            const int node = links_.welded(given);
            const int tie = links_.tie_of(node, turns);
            if (tie < 0 && !held_.surface.used[node]) continue;
            if (tie < 0) held_.nodes[node].restraints.push_back(&restraint);
            Directions& held =
                (tie < 0 ? held_.nodes[node] : at_ties.try_emplace(tie, &restraint, HeldDofs{}).first->second.second)
                    .of(turns);
            if (!held.add(direction, restraint.value) &&
                std::abs(dot(held.value, direction) - restraint.value) >
                    Directions::same * (norm(held.value) + std::abs(restraint.value)))
                restraint.origin.fail(mesh_.node_name(node) + " is held at another value too");
        }
        for (const auto& [tie, own] : at_ties)
            result_.hold_tie(links_, tie, own.second, own.first->origin, own.first->label);
        holds_ties_ = !at_ties.empty();
    }

    /// The restraint that names a support: one whose label all of the nodes have, if there is one.
    const Restraint& naming(std::span<const int> nodes) const {
        const std::vector<const Restraint*>& first = held_.nodes.at(nodes[0]).restraints;
        const auto found = std::ranges::find_if(first, [&](const Restraint* restraint) {
            return std::ranges::all_of(nodes, [&](int node) {
                return std::ranges::count(held_.nodes.at(node).restraints, restraint->label, &Restraint::label) > 0;
            });
        });
        return found != first.end() ? **found : *first[0];
    }

    Selected& group_of(std::span<const int> nodes, SupportKind kind) {
        const Restraint& restraint = naming(nodes);
        kind.label = restraint.label;
        return groups_.try_emplace(std::move(kind), restraint.origin, Selected{}).first->second.second;
    }

    void cover(std::span<const int> nodes, const HeldNodes::Along& along) {
        for (const int node : nodes) {
            for (const int index : along) covered_[node].moves.add(held_.directions[index].at(mesh_.nodes[node]));
        }
    }

    void add_cell(int cell, const HeldNodes::Along& along) {
        if (along.empty()) return;
        group_of(held_.surface.nodes_of(cell), {.along = along, .dimension = 2}).cells.push_back(cell);
        cover(held_.surface.nodes_of(cell), along);
    }

    void add_edge(int edge, const HeldNodes::EdgeHold& hold) {
        const detail::Topology& topology = held_.surface.topology;
        const std::vector<int> nodes = held_.surface.nodes_on(edge);
        const Vec3 tangent = unit(held_.surface.chord(edge));
        Vec3 rotation{};
        for (const int node : nodes)
            rotation = rotation + 1.0 / detail::length(nodes) * held_.nodes.at(node).turns.value;
        SupportKind kind{
            .along = hold.along,
            .dimension = 1,
            .more = (hold.hinge ? Hold::rotation : Hold::none) | (hold.twists.empty() ? Hold::none : Hold::shear)};
        if (hold.hinge && std::abs(dot(rotation, tangent)) > 1e-9 * norm(rotation))
            kind.value =
                norm(cross(rotation, tangent)) < 1e-6 * norm(rotation) ? rotation : dot(rotation, tangent) * tangent;
        for (const detail::CellSide& side : topology.sides_on(edge)) {
            if (const auto cell = held_.cells.find(side.cell); cell != held_.cells.end())
                std::erase_if(kind.along, [&](int index) { return std::ranges::count(cell->second, index) > 0; });
            const Vec3 inward = held_.surface.inward(side);
            if (holds_deflection(nodes, hold.along, cross(tangent, inward))) honour(nodes, inward);
        }
        if (!kind.along.empty() || kind.more != Hold::none)
            group_of(nodes, kind).edges.push_back(held_.surface.ends_of(edge));
        cover(nodes, hold.along);
        if (hold.hinge) honour(nodes, tangent);
        for (const Vec3& normal : hold.twists) {
            honour(nodes, cross(normal, tangent));
            if (!holds_deflection(nodes, hold.along, normal)) hold_twist(nodes, normal, rotation);
        }
    }

    bool holds_deflection(std::span<const int> nodes, const HeldNodes::Along& along, const Vec3& normal) const {
        Directions held;
        for (const int index : along)
            held.add(held_.directions[index].at(0.5 * (mesh_.nodes[nodes.front()] + mesh_.nodes[nodes.back()])));
        return held.has(normal, 0.3);
    }

    void honour(std::span<const int> nodes, const Vec3& axis) {
        for (const int node : nodes) covered_[node].turns.add(axis, 0, 0.5);
    }

    /// The rotation about the line across an edge is the slope of the deflection along it.
    void hold_twist(std::span<const int> nodes, const Vec3& normal, const Vec3& rotation) {
        const Origin& origin = naming(nodes).origin;
        const auto term = [&](int node, double sign) {
            return EquationEntry::Part{{origin, Members{.nodes = {mesh_.node_ids[node]}}},
                                       {.coefficients = sign * normal}};
        };
        for (const int node : nodes.subspan(1)) {
            const Vec3 way = mesh_.nodes[node] - mesh_.nodes[nodes[0]];
            const double rise = dot(normal, cross(rotation, way));
            const bool rises = std::abs(rise) > Directions::same * norm(rotation) * norm(way);
            if (rises && step_.is_nonlinear())
                origin.fail("a large rotation that tilts an edge along its length needs a rigid body on the edge");
            result_.equations.push_back({origin, {term(node, 1), term(nodes[0], -1)}, rises ? rise : 0});
        }
        ++twisted_;
    }

    /// Along a rim, nodes may each hold a direction of their own. No support can, but equations are made to hold all
    /// along its edges.
    void add_turning_directions() {
        std::set<const Restraint*> turning;
        for (const auto& [edge, hold] : held_.edges) {
            const std::vector<int> ends = held_.surface.nodes_on(edge);
            if (ends.size() > 2 || held_.surface.topology.sides_on(edge).size() > 1) continue;
            for (const Restraint* a : held_.nodes.at(ends[0]).restraints) {
                for (const Restraint* b : held_.nodes.at(ends[1]).restraints) {
                    const bool turns = !a->dof.turns && !b->dof.turns &&
                                       are_neighbouring(a->dof.direction, b->dof.direction) &&
                                       norm(a->dof.direction - b->dof.direction) > Directions::same;
                    if (turns && !holds_deflection(ends, hold.along, a->dof.direction)) turning.insert({a, b});
                }
            }
        }
        for (const Restraint* own : turning) {
            const int node = links_.welded(own->dof.node);
            result_.equations.push_back(
                {own->origin,
                 {{{own->origin, Members{.nodes = {mesh_.node_ids[node]}}}, {.coefficients = own->dof.direction}}},
                 own->value});
            covered_[node].moves.add(own->dof.direction, 0, 0.1);
        }
    }

    void add_node(int node, const HeldNodes::Node& own) {
        HeldNodes::Along along = held_.shared_by({&node, 1});
        Directions& covered = covered_[node].moves;
        std::erase_if(along,
                      [&](int index) { return !covered.add(held_.directions[index].at(mesh_.nodes[node]), 0, 0.1); });
        if (!along.empty()) group_of({&node, 1}, {.along = along, .value = own.moves.value}).nodes.push_back(node);
    }

    /// Whether nothing but the node's own drilling rotation keeps the shell from turning about this axis.
    bool could_spin(int node, const Vec3& axis) const {
        const auto is_free = [&](const auto& entry) {
            const Vec3 motion = cross(axis, mesh_.nodes[entry.first] - mesh_.nodes[node]);
            return norm(motion - entry.second.moves.rest_of(motion)) <= Directions::same * norm(motion);
        };
        return !holds_ties_ && std::ranges::all_of(held_.nodes, is_free);
    }

    bool add_lone_turns(int node, const HeldNodes::Node& own) {
        if (own.turns.count == 0) return false;
        std::optional<Vec3> normal = held_.patches.normal_at(node);
        if (normal && own.moves.count == 3 && could_spin(node, *normal)) normal.reset();
        Directions honoured;
        honoured.add(normal.value_or(Vec3{}));
        const Directions& covered = covered_[node].turns;
        for (int i = 0; i < covered.count; ++i) honoured.add(covered.axes[i], 0, 0.5);
        HeldDofs lone;
        for (const Vec3& axis : felt_turns(own.turns, normal)) {
            if (honoured.add(axis, 0, 0.5)) lone.turns.add(axis, dot(axis, own.turns.value));
        }
        if (lone.turns.count == 0) return false;
        const Restraint& restraint =
            **std::ranges::find_if(own.restraints, [](const Restraint* r) { return r->dof.turns; });
        constexpr std::size_t most_lone = 2000;
        if (result_.at_ties.size() > most_lone)
            restraint.origin.fail(
                "a rotation that bends the shell is held at thousands of nodes, and not along edges; hold only the one "
                "about the normal there");
        result_.hold_tie(links_, links_.patch_tie(node, restraint.origin), lone, restraint.origin, restraint.label);
        return true;
    }

    /// Sets a support's value along one direction, as a table if it varies.
    std::optional<Varying> value_along(const HeldDirection& direction, const Selected& on, const Origin& origin,
                                       double& constant) const {
        std::set<int> nodes(on.nodes.begin(), on.nodes.end());
        for (const Edge& ends : on.edges)
            std::ranges::copy(held_.surface.nodes_on(held_.surface.topology.find_edge(ends)),
                              std::inserter(nodes, nodes.end()));
        for (const int cell : on.cells)
            nodes.insert(held_.surface.nodes_of(cell).begin(), held_.surface.nodes_of(cell).end());
        NodeTable table;
        double size = 0;
        for (const int node : nodes) {
            table.ids.push_back(mesh_.node_ids[node]);
            table.values.push_back(dot(held_.nodes.at(node).moves.value, direction.at(mesh_.nodes[node])));
            size = std::max(size, norm(held_.nodes.at(node).moves.value));
        }
        constexpr double round_off = 1e-12;
        const auto [least, most] = std::ranges::minmax(table.values);
        constant = most - least > round_off * size ? 1 : (std::abs(most) > round_off * size ? most : 0);
        return most - least > round_off * size ? std::optional(Varying{origin, table}) : std::nullopt;
    }

    void add_supports(const SupportKind& kind, const Selected& on, const Origin& origin) {
        const SupportEntry blank{.origin = origin, .on = {origin, members_of(mesh_, on)}, .name = kind.label};
        SupportEntry plain = blank;
        plain.support = {.hold = kind.more, .rotation = kind.dimension == 1 ? kind.value : Vec3{}};
        std::vector<SupportEntry> others;
        for (const int index : kind.along) {
            const HeldDirection& direction = held_.directions[index];
            double value = 0;
            const std::optional<Varying> scale = value_along(direction, on, origin, value);
            SupportEntry& entry = index < 3 ? plain : others.emplace_back(blank);
            if (index < 3 || direction.cylinder) {
                const int c = index < 3 ? index : direction.component;
                entry.cylinder = direction.cylinder;
                entry.support.hold = entry.support.hold | Hold{1U << c};
                entry.support.displacement[c] = value;
                entry.scales[c] = scale;
                continue;
            }
            entry.support = {
                .hold = Hold::along_normal, .normal = direction.vector, .displacement = value * unit(direction.vector)};
            entry.has_normal = true;
            entry.scales.fill(scale);
            // Smoothing makes the surface meet a plane of symmetry squarely.
            if (kind.along.size() == 1 && kind.more == Hold::rotation && value == 0 && kind.value == Vec3{})
                std::tie(entry.support.hold, plain.support.hold) = std::pair(Hold::symmetry, Hold::none);
        }
        if (plain.support.hold != Hold::none) result_.supports.push_back(std::move(plain));
        result_.supports.insert(result_.supports.end(), others.begin(), others.end());
    }

    const DeckStep& step_;
    const FileMesh& mesh_;
    DeckLinks& links_;
    HeldNodes held_;
    std::map<int, HeldDofs> covered_;  ///< what the edges and cells hold at each node
    std::map<SupportKind, std::pair<Origin, Selected>> groups_;
    bool holds_ties_ = false;
    std::size_t twisted_ = 0;
    StepSupports result_;
};

}  // namespace

void StepSupports::hold_tie(const DeckLinks& links, int tie, const HeldDofs& held, const Origin& origin,
                            const std::string& label) {
    const SupportEntry blank{.origin = origin, .on = links.scope_of(tie, origin), .name = label};
    SupportEntry plain = blank;
    for (const Vec3& direction : held.moves.plainest()) {
        const double value = dot(direction, held.moves.value);
        at_ties[tie].moves.add(direction);
        if (const int c = global_axis_of(direction); c >= 0) {
            plain.support.hold = plain.support.hold | Hold{1U << c};
            plain.support.displacement[c] = value;
        } else {
            supports.emplace_back(blank).support = {
                .hold = Hold::along_normal, .normal = direction, .displacement = value * direction};
            supports.back().has_normal = true;
        }
    }
    for (const Vec3& axis : held.turns.plainest()) {
        const double value = dot(axis, held.turns.value);
        at_ties[tie].turns.add(axis);
        if (const int c = global_axis_of(axis); c >= 0) {
            plain.support.hold = plain.support.hold | Hold{static_cast<unsigned>(Hold::rotation_x) << c};
            plain.support.rotation[c] = value;
        } else {
            equations.push_back({origin, {{blank.on, {.rotation_coefficients = axis}}}, value});
        }
    }
    if (plain.support.hold != Hold::none) supports.push_back(std::move(plain));
}

void StepSupports::number_names() {
    std::map<std::string, int> uses;
    std::set<std::string> taken;
    for (SupportEntry& entry : supports) {
        const std::string label = entry.name;
        while (!taken.insert(entry.name).second) entry.name = label + " (" + std::to_string(++uses[label] + 1) + ')';
    }
}

StepSupports translate_restraints(const DeckStep& step, const Surface& surface, const NodePatches& patches,
                                  DeckLinks& links, std::vector<std::string>& notes) {
    return SupportBuilder(step, surface, patches, links).build(notes);
}

}  // namespace hhj::io
