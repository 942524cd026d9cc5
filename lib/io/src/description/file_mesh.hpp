// A mesh as a file gives it, whichever the format.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "base/text_input.hpp"

namespace hhj::io {

/// The most nodes, and the most members of all sets together, that a file may expand to.
inline constexpr std::size_t max_nodes = std::size_t{1} << 27;
inline constexpr std::size_t max_cells = std::size_t{1} << 24;

/// A physical group of Gmsh, or the node set and element set of one name. Members are indices, not the file's ids.
struct Group {
    std::string name;
    std::int64_t number = -1;  ///< Gmsh's, which is unique within one dimension only
    std::vector<int> nodes;
    std::vector<Edge> lines;
    std::vector<int> cells;
    std::size_t unusable = 0;  ///< members that do not exist, or are neither point, line nor shell
};

/// Where a node lies in the geometry that the mesh was made from.
enum class NodeKind : std::uint8_t { unknown, point, within_curve };

struct FileMesh {
    std::vector<Vec3> nodes;
    std::vector<std::int64_t> node_ids;
    std::vector<int> cell_offsets{0};
    std::vector<int> cell_nodes;
    std::vector<std::int64_t> cell_ids;
    std::vector<Group> groups;
    std::vector<std::string> warnings;
    std::vector<std::filesystem::path> files;  ///< all that were read
    std::string why_groups_are_empty;          ///< if the file shows a cause
    bool cut_distorted = false;
    bool shows_numbers = false;  ///< in the files for ParaView
    bool is_loose = false;       ///< the format has no shared nodes, or its writers do not share them

    // What the file tells of the geometry that it was made from. Either list may be empty, and nodes may have been
    // added since.
    std::vector<int> cell_surfaces;  ///< -1 where it is not known
    std::vector<NodeKind> node_kinds;
    bool has_solid_model = false;  ///< the surfaces are those of a CAD model, each of them smooth

    Mesh view() const { return {nodes, cell_offsets, cell_nodes, cut_distorted}; }
    int cell_count() const { return static_cast<int>(cell_ids.size()); }

    std::span<int> nodes_of(int cell) {
        return std::span(cell_nodes).subspan(cell_offsets[cell], cell_offsets[cell + 1] - cell_offsets[cell]);
    }

    /// These return the new index, and throw past the limits.
    int add_node(std::int64_t id, const Vec3& position);
    int add_cell(std::int64_t id, std::span<const int> cell);

    /// Takes the nodes and the cells of another mesh. All else stays as it is, the numbers too.
    void take_geometry(const Mesh& from);

    /// Such as "node 17 at (0, 1, 2.5)" and "cell 4".
    std::string node_name(int node) const;
    std::string cell_name(int cell) const;
};

/// Finds the nodes' kinds from line elements, for formats that say which curve those are on but nothing of the nodes.
class CurveMarker {
public:
    void add(FileMesh& mesh, std::int64_t curve, const Edge& line);

private:
    std::unordered_map<int, std::int64_t> curve_at_;
};

Shape shape_of_cell(const Mesh& mesh, int cell);

/// Reverses a cell's normal.
void flip(std::span<int> cell);

/// Components that are round-off beside `scale` show as 0.
std::string point_text(const Vec3& point, double scale = 0);

/// Such as "1 cell" and "3 cells".
std::string counted(std::size_t count, const std::string& noun);

}  // namespace hhj::io
