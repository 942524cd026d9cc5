// What is to be solved. A model owns nothing: it is a set of spans over the caller's arrays.
// Any consistent units will do.
#pragma once

#include <array>
#include <span>

namespace hhj {

using Vec3 = std::array<double, 3>;

/// A mesh edge, named by its two corner nodes in either order.
using Edge = std::array<int, 2>;

enum class Shape : int { triangle = 0, quadrilateral = 1 };

/// Cells in compressed rows: cell c has the nodes `cell_nodes[cell_offsets[c]]` up to, but without,
/// `cell_nodes[cell_offsets[c + 1]]`, in Gmsh's order. Their number gives shape and geometric order:
/// 3, 6, 10 or 15 for a triangle; 4, 8, 9, 16 or 25 for a quadrilateral. Cells are joined where they share
/// corner nodes, and need not be oriented alike.
struct Mesh {
    std::span<const Vec3> nodes = {};
    std::span<const int> cell_offsets = {};
    std::span<const int> cell_nodes = {};
    /// Solves each distorted quadrilateral as two triangles, since its stresses would be wrong. Selections, results
    /// and messages still refer to the cells above. It has no effect at order 1, or in the published formulation.
    bool cut_distorted = false;

    int cell_count() const { return cell_offsets.empty() ? 0 : static_cast<int>(cell_offsets.size()) - 1; }
};

/// An isotropic, elastic wall.
struct Section {
    double thickness = 0;
    double young = 0;
    double poisson = 0;  ///< above -1 and at most 0.5
    double density = 0;  ///< mass per unit volume; needed for gravity and vibration only
};

/// The part of the mesh that a support or a load acts on. It must not be empty.
struct Selection {
    std::span<const int> nodes = {};
    std::span<const Edge> edges = {};
    std::span<const int> cells = {};
    bool all_cells = false;
};

/// What a support holds. Combine with `|`.
enum class Hold : unsigned {
    none = 0,
    x = 1,
    y = 2,
    z = 4,
    rotation = 8,       ///< about the edge; needs edges or cells
    along_normal = 16,  ///< the displacement along `Support::normal`
    pinned = x | y | z,
    clamped = pinned | rotation,
    symmetry = along_normal | rotation,  ///< the plane's normal is `Support::normal`
};

constexpr Hold operator|(Hold a, Hold b) { return Hold{static_cast<unsigned>(a) | static_cast<unsigned>(b)}; }

/// A support on corner nodes, edges or whole cells. Prescribed values are scaled by the load factor.
struct Support {
    Selection on = {};
    Hold hold = Hold::none;
    Vec3 normal = {};        ///< of any length
    Vec3 displacement = {};  ///< must lie in the held directions
    Vec3 rotation = {};      ///< a rotation vector along the edge, in radians
};

enum class LoadType : int {
    force = 0,        ///< at each selected node
    line_force = 1,   ///< a force per unit length of the selected edges
    total_force = 2,  ///< spread evenly over the selected edges
    line_moment = 3,  ///< a vector along the edge, per unit length; follows the edge
    area_force = 4,   ///< a force per unit area of the selected cells
    pressure = 5,     ///< against the normal that the node order gives; follows the surface
    gravity = 6,      ///< an acceleration
};

/// A load at load factor 1. Forces keep their direction, and refer to the undeformed length or area.
struct Load {
    Selection on = {};
    LoadType type = LoadType::force;
    Vec3 vector = {};     ///< for every type but pressure
    double pressure = 0;  ///< for pressure alone
};

struct Model {
    Mesh mesh = {};
    std::span<const Section> sections = {};
    std::span<const Support> supports = {};
    std::span<const Load> loads = {};
    std::span<const int> cell_sections = {};  ///< an index into `sections` for each cell; may be empty if there is one
};

/// `published` is what the paper's tables were computed with; docs/method.md lists the differences.
enum class Formulation : int { standard = 0, published = 1 };

/// How the membrane strain is reduced against locking.
enum class Membrane : int {
    automatic = 0,  ///< regge in the standard formulation, l2 in the published one
    regge = 1,
    l2 = 2,
    full = 3,
};

/// Which element to use.
struct Method {
    int order = 3;  ///< of the displacement, 1 to 4
    Formulation formulation = Formulation::standard;
    Membrane membrane = Membrane::automatic;
};

}  // namespace hhj
