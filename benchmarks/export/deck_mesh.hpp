// A case's mesh in the elements of a deck, which are of first or second order and have no node inside.
#pragma once

#include <map>
#include <vector>

#include "description/file_mesh.hpp"

namespace hhj::bench {

Shape shape_of(const Mesh& mesh, int cell);

struct ElementKind {
    Shape shape = Shape::quadrilateral;
    int order = 2;
};

class DeckMesh {
public:
    /// Each side of the given cells is divided into so many pieces. Quadrilaterals can be cut into triangles, but
    /// triangles stay what they are.
    DeckMesh(const Mesh& given, ElementKind kind, int pieces);

    Mesh view() const { return mesh_.view(); }
    int order() const { return order_; }
    int given_cell(int cell) const { return given_cells_[cell]; }

    /// Of the given mesh's corners, edges and locations. An edge's nodes run from one of its ends to the other.
    int node_at(int corner) const { return numbers_.at({corner, corner, 0}); }
    std::vector<int> nodes_along(const Edge& edge) const;

    /// The node at a point, or -1. Of several, it is one of the given cell's, unless that is -1.
    int node_near(const Vec3& point, int given_cell) const;

    /// Of one of the cells at the node.
    const Vec3& normal(int node) const { return normals_[node]; }

private:
    int node_in(const Mesh& given, int cell, int i, int j);
    void add_cell(const Mesh& given, int cell, std::span<const std::array<int, 2>> corners);

    int order_;
    int steps_;  ///< from node to node, along a given side
    io::FileMesh mesh_;
    std::vector<Vec3> normals_;
    std::vector<int> given_cells_;

    /// A node goes by a given edge's two ends and its step from the lower one, or by -1 - cell and its two steps.
    std::map<std::array<int, 3>, int> numbers_;
};

}  // namespace hhj::bench
