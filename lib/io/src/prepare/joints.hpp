// Plates that look joined and are not.
#pragma once

#include "prepare/surface.hpp"

namespace hhj::io {

/// Joins the nodes of cells that are within `distance` of each other. Returns for each node the one that now stands
/// for it.
std::vector<int> weld(FileMesh& mesh, double distance);

/// Its two halves, for some of the nodes.
std::vector<int> find_coincident(const FileMesh& mesh, const std::vector<int>& nodes, double distance);
void replace_nodes(FileMesh& mesh, const std::vector<int>& by);

/// Carries `welded`, which gives for each node the one that stands for it or is empty, through one more replacement.
void add_welding(std::vector<int>& welded, const std::vector<int>& by);

/// Warns of coincident nodes, hanging nodes, repeated cells and separate pieces.
void check_joints(const Surface& surface, std::vector<std::string>& warnings);

}  // namespace hhj::io
