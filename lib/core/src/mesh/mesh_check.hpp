// The check of a mesh's indices, counts and coordinates. It needs no memory.
#pragma once

#include <cmath>

#include "hhj/model.hpp"
#include "hhj/status.hpp"

namespace hhj::detail {

/// With at most 91 dofs in a cell, every index then fits an int.
inline constexpr std::size_t max_cells = std::size_t{1} << 24;
inline constexpr std::size_t max_entries = std::size_t{1} << 29;

/// Beyond this bound squares and products would overflow.
inline bool in_range(double x) { return std::abs(x) <= 1e100; }
inline bool in_range(const Vec3& v) { return in_range(v[0]) && in_range(v[1]) && in_range(v[2]); }

Status invalid_model(const char* cause);
Status invalid_model(const char* cause, const Place& place);

Status check_mesh(const Mesh& mesh);

inline std::span<const int> nodes_of(const Mesh& mesh, int cell) {
    return mesh.cell_nodes.subspan(mesh.cell_offsets[cell], mesh.cell_offsets[cell + 1] - mesh.cell_offsets[cell]);
}

}  // namespace hhj::detail
