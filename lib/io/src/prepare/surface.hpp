// How the cells of a file's mesh hang together, and at what angles.
#pragma once

#include <optional>

#include "base/disjoint_sets.hpp"
#include "base/points.hpp"
#include "description/file_mesh.hpp"
#include "mesh/topology.hpp"

namespace hhj::io {

/// Cells meet smoothly below this angle, in degrees; above it they form a kink.
inline constexpr double kink_degrees = 30;

/// So that twelve facets round a tube, which turn by 30° but for round-off, are a circle.
inline constexpr double widest_facet_degrees = kink_degrees + 0.5;

inline std::vector<int> sorted_once(std::vector<int> values) {
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
}

/// The mesh must have passed the core's check of its cells, must outlive this, and must not change.
class Surface {
public:
    explicit Surface(const FileMesh& of);
    Surface(const Surface&) = delete;
    Surface& operator=(const Surface&) = delete;

    const FileMesh& mesh;
    detail::Topology topology;
    Box box;                 ///< of the nodes that cells use
    std::vector<bool> used;  ///< for each node

    /// Within this distance two places are the same.
    double tolerance() const { return 1e-6 * box.diagonal(); }

    std::span<const int> nodes_of(int cell) const { return detail::nodes_of(mesh.view(), cell); }

    /// The nodes of a side, from one end to the other.
    std::vector<int> nodes_of(const detail::CellSide& side) const;
    std::vector<int> nodes_on(int edge) const { return nodes_of(topology.owner(edge)); }

    /// An edge's nodes, the lower first, and the vector between them.
    Edge ends_of(int edge) const { return {topology.owner(edge).low, topology.owner(edge).high}; }
    Vec3 chord(int edge) const { return mesh.nodes[ends_of(edge)[1]] - mesh.nodes[ends_of(edge)[0]]; }
    int other_end(int edge, int node) const { return ends_of(edge)[0] == node ? ends_of(edge)[1] : ends_of(edge)[0]; }

    /// Of a node that is no corner.
    bool is_on_side(int node) const;

    /// The mean of the corners.
    Vec3 centre(int cell) const;

    /// The normal of the corners' polygon, with its area for length.
    Vec3 area(int cell) const;

    /// By how many degrees the corners of a quadrilateral are out of one plane; 0 for a triangle.
    double warp(int cell) const;

    /// From the middle of an edge's chord to the middle of its curve.
    Vec3 sag(int edge) const;

    /// The unit vector into a cell, across one of its sides and at that side's middle.
    Vec3 inward(const detail::CellSide& side) const;

    /// By how many degrees the surface turns between two sides on one edge, whichever way their cells face.
    double turn(const detail::CellSide& a, const detail::CellSide& b) const;

    /// Whether an edge is on a rim, a junction or a kink.
    bool is_outline(int edge) const {
        const auto sides = topology.sides_on(edge);
        return sides.size() != 2 || turn(sides[0], sides[1]) > kink_degrees;
    }

    /// Whether two sides run along their edge the same way, so that their cells face opposite ways.
    bool opposed(const detail::CellSide& a, const detail::CellSide& b) const {
        return topology.reversed(a.cell, a.side) == topology.reversed(b.cell, b.side);
    }

    /// Calls `visit(a, b)` for the sides on an edge that continue each other: both, if there are two, and at a
    /// junction those that are nearly in line, as a skin is on both sides of a stiffener.
    void for_each_pair(int edge,
                       const std::function<void(const detail::CellSide&, const detail::CellSide&)>& visit) const;

    /// For each cell, the first of those that edges connect with it.
    std::vector<int> pieces() const;

private:
    std::vector<std::byte> memory_;
    /// For each number of nodes, [side][node]: the shape functions' derivatives in ξ at the middle of a side.
    std::vector<std::array<double, 2>> slopes_[detail::max_nodes + 1];
};

}  // namespace hhj::io
