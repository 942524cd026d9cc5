// Gmsh's element types.
#pragma once

#include <optional>

#include "description/file_mesh.hpp"

namespace hhj::io {

struct GmshType {
    int number;
    int dimension;
    int nodes;
    int complete_nodes = 0;  ///< for a cell of order 3 or 4 that lacks its interior nodes
};

std::optional<GmshType> gmsh_type(std::int64_t number);

/// Adds the interior nodes to a cell that lacks them, by blending the curves of its sides.
void complete_cell(FileMesh& mesh, const GmshType& type, std::vector<int>& cell);

}  // namespace hhj::io
