#include "discrete/link_plan.hpp"

#include <utility>

#include "discrete/link_check.hpp"
#include "hhj/grid.hpp"

namespace hhj::detail {
namespace {

/// The nodes inside a cell are condensed, and so cannot be linked.
Status check_site(const Topology& topology, const Dofs& dofs, const Site& site) {
    if (site.kind == Site::mesh_node && topology.use_of(site.index) < 0)
        return {Code::invalid_model, "the node belongs to no cell", {.node = site.index}};
    if (site.kind == Site::location && !topology.check_location({site.index, site.xi}))
        return {Code::invalid_model, "the location is not in a cell"};
    if (site.kind != Site::mesh_node && site.kind != Site::location) return {};
    const auto [cell, xi] = site.in_cell(topology);
    const double depth = std::min({xi[0], xi[1], 1 - reach_in(topology.shape(cell), xi)});
    if (depth < side_tolerance || node_count(topology.shape(cell), dofs.order()) == topology.sides(cell) * dofs.order())
        return {};
    return {Code::invalid_model,
            "this takes a node on a cell's side or at its corner, and not one inside it",
            {.cell = topology.given_cell(cell), .node = site.kind == Site::mesh_node ? site.index : -1}};
}

Status check_selection_on_mesh(const Topology& topology, const Dofs& dofs, const Selection& on) {
    for (const int node : on.nodes) {
        if (const Status status = check_site(topology, dofs, Site::of_mesh_node(topology, node)); !status)
            return status;
    }
    return topology.check_edges(on);
}

bool has_nodes_on_sides(const Model& model, const Dofs& dofs, bool is_known) {
    const Mesh& mesh = model.mesh;
    // Without the topology, it is enough to know whether the mesh has any such nodes.
    bool may_have = false;
    for (int cell = 0; !is_known && cell < mesh.cell_count(); ++cell)
        may_have = may_have || nodes_of(mesh, cell).size() > 4;
    return std::ranges::any_of(model.supports, [&](const Support& support) {
        return std::ranges::any_of(support.on.nodes,
                                   [&](int node) { return is_known ? dofs.topology().vertex_at(node) < 0 : may_have; });
    });
}

std::uint64_t most_multipliers(const Model& model, const Dofs& dofs) {
    const Topology& topology = dofs.topology();
    const auto on = [&](const Selection& s) -> std::uint64_t {
        const std::uint64_t edges = s.edges.size() + 5 * (s.all_cells ? model.mesh.cell_count() : s.cells.size());
        return 4 * s.nodes.size() + (4 * dofs.order() + 3) * std::min<std::uint64_t>(edges, topology.edge_count()) + 7;
    };
    std::uint64_t count = model.equations.size();
    for (const Tie& tie : model.ties) count += on(leads(tie) ? tie.on : Selection{});
    for (const Support& support : model.supports)
        count += holds_by_links(support) ? on(support.on) : 4 * support.on.nodes.size();
    return count;
}

}  // namespace

Location Site::in_cell(const Topology& topology) const {
    if (kind == location) return topology.own_location({index, xi});
    const std::span<const int> offsets = topology.mesh().cell_offsets;
    const int use = topology.use_of(index);
    const int cell = static_cast<int>(std::upper_bound(offsets.begin(), offsets.end(), use) - offsets.begin()) - 1;
    return topology.own_location({cell, reference_node(offsets[cell + 1] - offsets[cell], use - offsets[cell])});
}

Status check_links_on_mesh(const Model& model, const Topology& topology, const Dofs& dofs) {
    Status status;
    const auto check = [&](Entry::Kind kind, int index, const Status& found) {
        if (!status || found) return;
        status = found;
        status.place.entry = {kind, index};
    };
    const auto check_on = [&](Entry::Kind kind, int index, const Selection& on) {
        check(kind, index, check_selection_on_mesh(topology, dofs, on));
    };
    for (int i = 0; i < length(model.ties); ++i) check_on(Entry::tie, i, model.ties[i].on);
    for (int i = 0; i < length(model.masses); ++i) check_on(Entry::mass, i, model.masses[i].on);
    for (int i = 0; i < length(model.cuts); ++i) check_on(Entry::cut, i, {.edges = model.cuts[i].edges});
    for (int i = 0; i < length(model.springs); ++i) {
        check_on(Entry::spring, i, model.springs[i].on);
        check_on(Entry::spring, i, model.springs[i].to);
    }
    for (int i = 0; i < length(model.equations); ++i) {
        for (const EquationTerm& term : model.equations[i].terms)
            check(Entry::equation, i, check_site(topology, dofs, Site::of(topology, term)));
    }
    for (int i = 0; status && i < length(model.supports); ++i) {
        status = check_selection_on_mesh(topology, dofs, {.nodes = model.supports[i].on.nodes});
        if (!status) status.place.support = i;
    }
    return status;
}

LinkPlan* LinkPlan::make(Arena& arena, const Model& model, Dofs& dofs, const Constraints& constraints) {
    if (!has_link_entries(model) && !has_nodes_on_sides(model, dofs, arena.fits())) return nullptr;
    const std::uint64_t most = most_multipliers(model, dofs);
    const std::uint64_t blocks = std::uint64_t{1} * dofs.topology().vertex_count() + dofs.topology().edge_count();
    auto* plan = arena.make<LinkPlan>();
    const std::span<Link> links = arena.take<Link>(most);
    const std::span<int> numbers = arena.take<int>(2 * blocks);
    const std::span<bool> anchors = arena.take<bool>(blocks);
    constexpr std::uint64_t most_link_dofs = 1 << 28;
    // While the arena only counts, there is no plan, and these dofs alone show that there will be one.
    dofs.add_link_dofs(static_cast<int>(std::min(1 + most + 6 * model.ties.size(), most_link_dofs)));
    if (!arena.fits()) return nullptr;
    plan->model_ = &model;
    plan->dofs_ = &dofs;
    plan->constraints_ = &constraints;
    plan->links_ = links;
    plan->leaders_ = numbers.first(blocks);
    plan->visits_ = numbers.last(blocks);
    plan->anchors_ = anchors;
    plan->build();
    dofs.add_link_dofs(plan->count_ + 6 * length(model.ties));
    return plan;
}

void LinkPlan::add(Link link, const Site& site) {
    link.site_kind = site.kind;
    link.item = site.index;
    new (&links_[count_++]) Link(link);
}

int LinkPlan::block_of_node(int node) const {
    const int within_edges = node - dofs_->topology().vertex_count();
    return within_edges < 0 ? node : edge_block(within_edges / (dofs_->order() - 1));
}

template <class Visit>
void LinkPlan::for_each_site(const Selection& on, const Visit& visit) {
    const Topology& topology = dofs_->topology();
    ++visit_;
    const auto is_new = [&](int block) { return std::exchange(visits_[block], visit_) != visit_; };
    topology.for_each_edge(on, [&](int edge) {
        if (!is_new(edge_block(edge))) return;
        for (int i = 0; i <= dofs_->order(); ++i) {
            const int node = dofs_->edge_node(edge, i);
            if (node >= topology.vertex_count() || is_new(node)) visit(Site{Site::node, node});
        }
    });
    for (const int node : on.nodes) {
        const Site site = Site::of_mesh_node(topology, node);
        if (site.kind != Site::node || is_new(site.index)) visit(site);
    }
}

/// A dof that is free and follows this tie alone is eliminated at once, which keeps the skyline as it was.
void LinkPlan::add_rigid_tie(int index) {
    const Selection& on = model_->ties[index].on;
    const auto stage_at = [&](int block, bool is_held) {
        if (leaders_[block] < 0) leaders_[block] = index;
        return leaders_[block] == index && !anchors_[block] && !is_held ? of_follower : of_any_link;
    };
    for_each_site(on, [&](const Site& site) {
        const HeldNode* held = site.kind == Site::node ? constraints_->at(site.index) : nullptr;
        for (std::uint8_t c = 0; c < 3; ++c) {
            const Stage stage = site.kind == Site::node
                                    ? stage_at(block_of_node(site.index), held != nullptr && c < held->held)
                                    : of_any_link;
            add({.kind = Link::tied_site, .component = c, .stage = stage, .owner = {Entry::tie, index}}, site);
        }
    });
    if (model_->ties[index].type == TieType::hinged) return;
    ++visit_;
    dofs_->topology().for_each_edge(on, [&](int edge) {
        if (std::exchange(visits_[edge_block(edge)], visit_) == visit_) return;
        for (std::uint8_t j = 0; j < static_cast<std::uint8_t>(dofs_->order()); ++j)
            add({.kind = Link::tied_hinge,
                 .component = j,
                 .stage = stage_at(edge_block(edge), constraints_->holds_hinge(edge)),
                 .owner = {Entry::tie, index}},
                {.index = edge});
    });
}

/// The tie may be all that holds the shell. So the corners of one cell wait for its multipliers, and hold the rest till
/// then.
void LinkPlan::add_distributing_tie(int index) {
    const Topology& topology = dofs_->topology();
    const Selection& on = model_->ties[index].on;
    int cell = -1;
    topology.for_each_edge(on, [&](int edge) { cell = topology.owner(edge).cell; });
    for (int i = 0; cell >= 0 && i < topology.sides(cell); ++i) anchors_[topology.corner(cell, i)] = true;
    for (const int node : on.nodes)
        for_each_block(Site::of_mesh_node(topology, node), [&](int block) { anchors_[block] = true; });
    for (std::uint8_t c = 0; c < 6; ++c)
        add({.kind = Link::mean_motion, .component = c, .stage = of_mean, .owner = {Entry::tie, index}},
            {Site::point, index});
}

void LinkPlan::add_support(int index) {
    const Support& support = model_->supports[index];
    const auto hold = [&](Link::Kind kind, int component, const Site& site) {
        add({.kind = kind,
             .component = static_cast<std::uint8_t>(component),
             .stage = of_any_link,
             .owner = {Entry::support, index}},
            site);
    };
    const auto hold_site = [&](const Site& site) {
        for (int c = 0; c < 4; ++c) {
            if (holds(support.hold, c < 3 ? Hold{1U << c} : Hold::along_normal)) hold(Link::held_site, c, site);
        }
    };
    if (is_on_tie(support.on)) {
        hold_site({Site::point, support.on.tie});
        for (int c = 0; c < 3; ++c) {
            if (holds_turn(support, c)) hold(Link::held_turn, c, {Site::point, support.on.tie});
        }
        return;
    }
    for_each_site(holds_by_links(support) ? support.on : Selection{.nodes = support.on.nodes}, [&](const Site& site) {
        if (holds_by_links(support) || site.kind != Site::node) hold_site(site);
    });
}

void LinkPlan::build() {
    fill(leaders_, -1);
    fill(visits_, 0);
    fill(anchors_, false);
    const std::span<const Tie> ties = model_->ties;
    for (int i = 0; i < length(ties); ++i) {
        if (ties[i].type == TieType::distributing) add_distributing_tie(i);
    }
    for (int i = 0; i < length(ties); ++i) {
        if (leads(ties[i])) add_rigid_tie(i);
    }
    for (int i = 0; i < length(model_->supports); ++i) add_support(i);
    for (int i = 0; i < length(model_->equations); ++i) add({.stage = of_any_link, .owner = {Entry::equation, i}});
}

int LinkPlan::dofs_of(int block, int* dofs) const {
    const int tie = block - point_block(0);
    const int link = tie - length(model_->ties);
    for (int c = 0; c < (link < 0 ? 6 : 1); ++c) dofs[c] = link < 0 ? dofs_->point(tie, c) : multiplier(link);
    return link < 0 ? 6 : 1;
}

int LinkPlan::stage(int block) const {
    const int tie = block - point_block(0);
    if (tie < 0) return anchors_[block] ? of_anchor : of_mesh;
    if (tie >= length(model_->ties)) return links_[tie - length(model_->ties)].stage;
    return leads(model_->ties[tie]) ? of_rigid_point : of_anchor;
}

template <class Visit>
void LinkPlan::for_each_block(const Site& site, const Visit& visit) const {
    const Topology& topology = dofs_->topology();
    const auto with_leader = [&](int block) {
        visit(block);
        if (leaders_[block] >= 0) visit(point_block(leaders_[block]));
    };
    if (site.kind == Site::point) return visit(point_block(site.index));
    if (site.kind == Site::node) return with_leader(block_of_node(site.index));
    const int cell = site.in_cell(topology).cell;
    for (int side = 0; side < topology.sides(cell); ++side) {
        with_leader(topology.corner(cell, side));
        with_leader(edge_block(topology.edge(cell, side)));
    }
}

template <class Visit>
void LinkPlan::for_each_block(const Link& link, const Visit& visit) const {
    const Topology& topology = dofs_->topology();
    const auto of_edge = [&](int edge) {
        visit(edge_block(edge));
        if (leaders_[edge_block(edge)] >= 0) visit(point_block(leaders_[edge_block(edge)]));
        for (const int end : {0, 1}) for_each_block(Site{Site::node, topology.edge_vertex(edge, end)}, visit);
    };
    if (link.owner.kind == Entry::tie) visit(point_block(link.owner.index));
    if (link.kind == Link::tied_hinge) {
        of_edge(link.item);
    } else if (link.kind == Link::mean_motion) {
        const Selection& on = model_->ties[link.owner.index].on;
        topology.for_each_edge(on, of_edge);
        for (const int node : on.nodes) for_each_block(Site::of_mesh_node(topology, node), visit);
        // All of the anchors must wait.
        topology.for_each_edge(on, [&](int edge) {
            const int cell = topology.owner(edge).cell;
            for (int i = 0; i < topology.sides(cell); ++i) {
                if (anchors_[topology.corner(cell, i)]) visit(topology.corner(cell, i));
            }
        });
    } else if (link.kind == Link::equation) {
        for (const EquationTerm& term : model_->equations[link.owner.index].terms)
            for_each_block(Site::of(topology, term), visit);
    } else {
        for_each_block(link.site(), visit);
    }
}

void LinkPlan::visit_couplings(void (*visit)(int a, int b, const void* context), const void* context) const {
    for (int index = 0; index < count_; ++index) {
        const Link& link = links_[index];
        const int own = point_block(length(model_->ties)) + index;
        const bool couples = !is_long(*model_, link);
        for_each_block(link, [&](int a) {
            visit(own, a, context);
            if (link.kind == Link::mean_motion) visit(point_block(link.owner.index), a, context);
            if (!couples) return;
            for_each_block(link, [&](int b) {
                if (b < a) visit(a, b, context);
            });
        });
    }
    const Topology& topology = dofs_->topology();
    for (const Spring& spring : model_->springs) {
        if (!joins_two(spring)) continue;
        for_each_block(Site::of(topology, spring.on), [&](int a) {
            for_each_block(Site::of(topology, spring.to), [&](int b) { visit(a, b, context); });
        });
    }
}

}  // namespace hhj::detail
