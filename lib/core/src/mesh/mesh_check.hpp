// The check of a mesh's indices, counts and coordinates. It needs no memory.
#pragma once

#include <cmath>

#include "basis/reference_cell.hpp"
#include "hhj/model.hpp"
#include "support/checks.hpp"

namespace hhj::detail {

/// Of nodes, and of the other lists of numbers.
inline constexpr std::size_t max_entries = std::size_t{1} << 29;

inline bool in_range(double x) { return std::abs(x) <= largest_number; }
inline bool in_range(const Vec3& v) { return in_range(v[0]) && in_range(v[1]) && in_range(v[2]); }

Status check_mesh(const Mesh& mesh);

inline std::span<const int> nodes_of(const Mesh& mesh, int cell) {
    return mesh.cell_nodes.subspan(mesh.cell_offsets[cell], mesh.cell_offsets[cell + 1] - mesh.cell_offsets[cell]);
}

inline CellType type_of_cell(const Mesh& mesh, int cell) {
    return cell_type(mesh.cell_offsets[cell + 1] - mesh.cell_offsets[cell]);
}

}  // namespace hhj::detail
