// Rebuilds the curved surface that a mesh of facets stands for. docs/geometry.md describes the method.
#pragma once

#include "description/description.hpp"
#include "prepare/surface.hpp"

namespace hhj::io {

struct SmoothingRequest {
    std::optional<double> angle;  ///< above which an edge is sharp, in degrees
    bool insist = false;          ///< also on facets in a mesh that has curved cells
};

/// The surface as it should be. Corner nodes never move.
struct Rebuilding {
    /// From the middle of each edge's chord to that of its curve, and for each quadrilateral how far its centre
    /// stands off the surface that its sides span. Both are empty if nothing moves.
    std::vector<Vec3> edge_sags;
    std::vector<Vec3> cell_bulges;
    double largest_move = 0;

    bool had_facets = false;        ///< the mesh was not curved throughout
    std::vector<Edge> sharp_edges;  ///< folds and junctions
    std::vector<std::string> warnings;

    /// What was done, in a sentence.
    std::string note() const;
};

/// The model gives sections, supports and loads as hints; its mesh is that of the surface.
Rebuilding plan_rebuilding(const Surface& surface, const Model& model, const SmoothingRequest& request);

/// The surface's mesh, with the cells that change curved. Nodes and cells keep their indices.
FileMesh rebuilt_mesh(const Surface& surface, const Rebuilding& plan);

}  // namespace hhj::io
