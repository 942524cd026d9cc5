// The map of the dofs: the one place that knows where each unknown stands in a vector of them.
//
// The caller's nodes give the geometry alone. The displacement has nodes of its own: the vertices, then order - 1
// within each edge, then those inside each cell. Each has three dofs. The hinge rotations follow, `order` for each
// edge, and then the edges' shear dofs, if the method has any. Last come six for each tie's point, and the links'
// multipliers.
#pragma once

#include "mesh/topology.hpp"
#include "support/vectors.hpp"

namespace hhj::detail {

class Dofs {
public:
    /// Numbers the nodes if the arena has the room, and then the topology must have been built. Else the counts are
    /// upper bounds.
    void make(Arena& arena, const Topology& topology, int of_order, int edge_shears = 0);

    const Topology& topology() const { return *topology_; }
    int order() const { return is_first_order(order_) ? 1 : order_; }
    int node_count() const { return nodes_; }
    int count() const { return shell_count() + link_dofs_; }
    int shell_count() const { return shear(topology_->edge_count()); }
    void add_link_dofs(int count) { link_dofs_ = count; }

    /// A tie's displacement, and from component 3 on its rotation.
    int point(int tie, int component = 0) const { return shell_count() + 6 * tie + component; }

    /// The displacements come first in a vector of dofs.
    int displacement_count() const { return displacement(nodes_); }
    static int displacement(int node, int direction = 0) { return 3 * node + direction; }
    /// Above order 1. The displacements inside the cells are the last ones.
    int first_interior_dof() const { return displacement(first_interior_[0]); }
    static int node_of(int dof) { return dof / 3; }
    static int direction_of(int dof) { return dof % 3; }

    /// A Legendre coefficient of an edge's hinge rotation. That of degree 0 is its mean.
    int hinge(int edge, int degree = 0) const { return displacement_count() + order() * edge + degree; }
    int edge_of_hinge(int dof) const { return (dof - hinge(0)) / order(); }
    int degree_of_hinge(int dof) const { return (dof - hinge(0)) % order(); }

    /// The same for its transverse shear. At order 1 the second is the edge's spin, which nothing holds.
    int shear(int edge, int degree = 0) const { return hinge(topology_->edge_count()) + shears() * edge + degree; }
    int shears() const { return shears_; }

    /// The node at `position` 0 to `order` along an edge.
    int edge_node(int edge, int position) const {
        if (position == 0 || position == order()) return topology_->edge_vertex(edge, position == 0 ? 0 : 1);
        return topology_->vertex_count() + (order() - 1) * edge + position - 1;
    }

    int cell_node(int cell, int index) const;

    /// Writes a cell's dofs in the order of the element's unknowns.
    void of_cell(int cell, int* dofs) const;

    /// A cell that has a node which is no vertex, and the node's index in it.
    struct Home {
        int cell, index;
    };
    Home home_of(int node) const;

    /// A dof in the caller's terms.
    Place place_of(int dof) const;

    /// Calls `visit(node)` for the selected corners, and for the nodes of the selected edges and cells. A node comes
    /// once for each edge that it is on. Needs `Topology::check_edges`.
    template <class Visit>
    void for_each_node(const Selection& on, const Visit& visit) const {
        for (const int node : on.nodes) {
            if (!with_extras || topology_->vertex_at(node) >= 0) visit(topology_->vertex_at(node));
        }
        topology_->for_each_edge(on, [&](int edge) {
            for (int i = 0; i <= order(); ++i) visit(edge_node(edge, i));
        });
        topology_->for_each_cell(on, [&](int cell) {
            for (int i = 0; i < interior_nodes(topology_->shape(cell)); ++i) visit(first_interior_[cell] + i);
        });
    }

private:
    int interior_nodes(Shape shape) const { return detail::node_count(shape, order()) - side_count(shape) * order(); }

    const Topology* topology_ = nullptr;
    int order_ = 1;
    int nodes_ = 0;
    [[no_unique_address]] Extra<int> shears_;
    [[no_unique_address]] Extra<int> link_dofs_;
    std::span<int> first_interior_;  ///< for each cell, above order 1
};

/// A node's three entries in a vector of dofs.
inline Eigen::Map<Vector3> node_part(std::span<double> dofs, int node) {
    return Eigen::Map<Vector3>(&dofs[Dofs::displacement(node)]);
}

inline Vector3 node_value(std::span<const double> dofs, int node) {
    return Eigen::Map<const Vector3>(&dofs[Dofs::displacement(node)]);
}

}  // namespace hhj::detail
