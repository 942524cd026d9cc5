// How the cells of a file's mesh hang together, and at what angles.
#pragma once

#include "mesh/file_mesh.hpp"
#include "mesh/points.hpp"
#include "mesh/topology.hpp"

namespace hhj::io {

/// Cells meet smoothly below this angle, in degrees; above it they form a kink.
inline constexpr double kink_degrees = 30;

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

    /// The normal of the corners' polygon, with its area for length.
    Vec3 area(int cell) const;

    /// By how many degrees the surface turns across an edge of two cells, whichever way they face.
    double crease(int edge) const;

    /// Whether two cells on an edge run along it the same way, and so face opposite ways.
    bool opposed(int edge) const;

private:
    Vec3 inward(const detail::CellSide& side) const;

    std::vector<std::byte> memory_;
    /// For each number of nodes, [side][node]: the shape functions' derivatives in ξ at the middle of a side.
    std::vector<std::array<double, 2>> slopes_[detail::max_nodes + 1];
};

}  // namespace hhj::io
