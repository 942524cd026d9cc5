#include "discrete/constraints.hpp"

namespace hhj::detail {
namespace {

/// Directions closer than this, in radians, are taken as one.
constexpr double parallel = 1e-6;

/// The part of v across the first `count` axes.
Vector3 across(const HeldNode& node, int count, Vector3 v) {
    for (int pass = 0; pass < 2; ++pass) {
        for (int a = 0; a < count; ++a) v -= vector_of(node.axes[a]).dot(v) * vector_of(node.axes[a]);
    }
    return v;
}

/// Adds the unit direction m, if it is a new one.
bool add_axis(HeldNode& node, const Vector3& m) {
    const Vector3 rest = across(node, node.held, m);
    if (node.held == 3 || rest.norm() <= parallel) return false;
    node.axes[node.held++] = array_of(rest.normalized());
    return true;
}

/// Fills the free axes with whatever is left of x, y and z.
void complete_axes(HeldNode& node) {
    for (int a = node.held; a < 3; ++a) {
        Vector3 best = Vector3::Zero();
        for (int c = 0; c < 3; ++c) {
            const Vector3 rest = across(node, a, Vector3::Unit(c));
            if (rest.squaredNorm() > best.squaredNorm() + 0.01) best = rest;
        }
        node.axes[a] = array_of(best.normalized());
    }
}

/// A node that only this support holds.
HeldNode held_by(const Support& support) {
    HeldNode alone;
    for_each_direction(support, [&](const Vector3& m) { add_axis(alone, m); });
    return alone;
}

/// A held rotation with one held direction is a symmetry plane, where the mirror image takes up the shear.
bool holds_shear(const Support& support) {
    return holds(support.hold, Hold::shear) || (holds(support.hold, Hold::rotation) && held_by(support).held > 1);
}

Status check_on_mesh(const Topology& topology, const Support& support) {
    for (const int node : support.on.nodes) {
        if (topology.vertex_at(node) < 0 && (!with_extras || topology.use_of(node) < 0)) {
            return {Code::invalid_model,
                    with_extras ? "the node belongs to no cell" : "a support at a single node needs a cell's corner",
                    {.node = node}};
        }
    }
    const HeldNode alone = held_by(support);
    const Vector3 displacement = vector_of(support.displacement);
    if (across(alone, alone.held, displacement).norm() > parallel * displacement.norm()) {
        return {Code::invalid_model, "a displacement is given in a direction that is not held"};
    }
    return topology.check_edges(support.on);
}

}  // namespace

void Constraints::carve(Arena& arena, const Model& model, const Dofs& dofs) {
    dofs_ = &dofs;
    const Topology& topology = dofs.topology();
    const std::uint64_t k = dofs.order();
    // The two halves of a cut quadrilateral have as many nodes between them as a whole one.
    const std::uint64_t nodes_per_cell = (k + 1) * (k + 1);
    std::uint64_t bound = 0;
    for (const Support& support : model.supports) {
        const std::uint64_t cells = support.on.all_cells ? topology.cell_count() : support.on.cells.size();
        bound += support.on.nodes.size() + (k + 1) * support.on.edges.size() + nodes_per_cell * cells;
    }
    slots_ = arena.take<Index>(dofs.node_count());
    nodes_ = arena.take<HeldNode>(std::min<std::uint64_t>(bound, dofs.node_count()));
    edges_ = arena.take<std::uint8_t>(topology.edge_count());
}

Status Constraints::hold(int node, const Support& support, std::span<double> prescribed,
                         const VaryingDisplacements* varying) {
    Status status;
    for_each_direction(support, [&](const Vector3& m) {
        if (slots_[node] < 0) {
            nodes_[count_] = {.node = node};
            slots_[node] = count_++;
        }
        HeldNode& held = nodes_[slots_[node]];
        const bool added = add_axis(held, m);
        if (prescribed.empty()) return;
        auto u = node_part(prescribed, node);
        const Vector3 wanted = varies(support) ? varying->at(support, node) : vector_of(support.displacement);
        const double missing = m.dot(wanted - u);
        if (added) {
            const Vector3 axis = vector_of(held.axes[held.held - 1]);
            u += missing / m.dot(axis) * axis;
        } else if (std::abs(missing) >
                   10 * parallel * std::max({u.norm(), wanted.norm(), with_extras ? varying->size : 0})) {
            status = {Code::invalid_model, "an earlier support prescribes another displacement here"};
        }
    });
    return status;
}

Status Constraints::build(const Model& model, std::span<double> prescribed, const VaryingDisplacements* varying) {
    const Topology& topology = dofs_->topology();
    for (int s = 0; s < length(model.supports); ++s) {
        Status status = check_on_mesh(topology, model.supports[s]);
        status.place.support = s;
        if (!status) return status;
    }

    fill(slots_, -1);
    fill(edges_, 0);
    fill(prescribed, 0);
    count_ = 0;
    Status conflict;
    for (int s = 0; s < length(model.supports); ++s) {
        const Support& support = model.supports[s];
        const auto visit = [&](int node) {
            if (const Status status = hold(node, support, prescribed, varying); !status && conflict) {
                conflict = {
                    status.code, status.cause, {.support = s, .node = dofs_->place_of(Dofs::displacement(node)).node}};
            }
        };
        if (!holds_by_links(support)) dofs_->for_each_node(support.on, visit);
        if (holds(support.hold, Hold::rotation))
            topology.for_each_edge(support.on, [&](int edge) { edges_[edge] |= hinge_bit; });
        if (dofs_->shears() > 0 && holds_shear(support))
            topology.for_each_edge(support.on, [&](int edge) { edges_[edge] |= shear_bit; });
    }
    for (std::size_t tie = 0; dofs_->shears() > 0 && tie < model.ties.size(); ++tie) {
        if (model.ties[tie].type == TieType::rigid)
            topology.for_each_edge(model.ties[tie].on, [&](int edge) { edges_[edge] |= shear_bit; });
    }
    for (HeldNode& node : nodes_.first(count_)) complete_axes(node);
    return conflict;
}

void Constraints::to_local(std::span<double> dofs) const {
    for (const HeldNode& node : nodes()) {
        const Vector3 v = node_value(dofs, node.node);
        for (int a = 0; a < 3; ++a) dofs[Dofs::displacement(node.node, a)] = vector_of(node.axes[a]).dot(v);
    }
}

void Constraints::to_global(std::span<double> dofs) const {
    for (const HeldNode& node : nodes()) {
        const Vector3 v = node_value(dofs, node.node);
        node_part(dofs, node.node) =
            v[0] * vector_of(node.axes[0]) + v[1] * vector_of(node.axes[1]) + v[2] * vector_of(node.axes[2]);
    }
}

void Constraints::keep_held(std::span<double> dofs) const {
    to_local(dofs);
    for (int n = 0; n < dofs_->node_count(); ++n) {
        for (int a = at(n) != nullptr ? at(n)->held : 0; a < 3; ++a) dofs[Dofs::displacement(n, a)] = 0;
    }
    to_global(dofs);
    if (with_extras) fill(dofs.subspan(dofs_->shell_count()), 0);
    for (int e = 0; e < length(edges_); ++e) {
        if (!holds_hinge(e)) std::fill_n(&dofs[dofs_->hinge(e)], dofs_->order(), 0.0);
        for (int j = held_shears(e); j < dofs_->shears(); ++j) dofs[dofs_->shear(e, j)] = 0;
    }
}

void Constraints::clear_held(std::span<double> dofs) const {
    for (const HeldNode& node : nodes()) std::fill_n(&dofs[Dofs::displacement(node.node)], node.held, 0.0);
    for (int e = 0; e < length(edges_); ++e) {
        if (holds_hinge(e)) std::fill_n(&dofs[dofs_->hinge(e)], dofs_->order(), 0.0);
        for (int j = 0; j < held_shears(e); ++j) dofs[dofs_->shear(e, j)] = 0;
    }
}

}  // namespace hhj::detail
