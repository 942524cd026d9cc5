#pragma once

#include "description/file_mesh.hpp"

namespace hhj::io {

/// Some meshers write a triangle as a quadrilateral of first or second order with one corner twice.
void shorten_collapsed_cells(FileMesh& mesh);

}  // namespace hhj::io
