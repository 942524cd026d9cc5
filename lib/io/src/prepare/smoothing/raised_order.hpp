#pragma once

#include "description/file_mesh.hpp"

namespace hhj::io {

/// The same surface with its second-order cells raised to the fourth, by taking their nodes as the corners of facets
/// half the size and smoothing those. What that changes is the error of second-order geometry. The model gives hints,
/// and nodes and cells keep their indices. A mesh with cells of a higher order, or with none of the second, is returned
/// as it is.
FileMesh with_raised_order(const FileMesh& mesh, const Model& model);

}  // namespace hhj::io
