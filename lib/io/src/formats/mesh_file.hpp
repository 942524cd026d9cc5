// The readers of meshes.
#pragma once

#include "description/file_mesh.hpp"

namespace hhj::io {

/// Tells the format by the content.
FileMesh read_mesh(const std::filesystem::path& path);

FileMesh parse_gmsh(std::string_view content, const std::string& file);

/// `*INCLUDE` is followed from the folder of `file`, unless `includes` is false.
FileMesh parse_abaqus(std::string_view content, const std::filesystem::path& file, bool includes = true);

}  // namespace hhj::io
