// A deck in the terms that it was written in, whichever the format: six dofs at each node. `translate` turns it into a
// `Description`.
//
// Nodes and cells are indices of the mesh, whose numbers are unique. All vectors are in global axes.
#pragma once

#include <numeric>
#include <utility>

#include "description/axes.hpp"
#include "description/description.hpp"
#include "description/problems.hpp"

namespace hhj::io {

/// A node's displacement along a vector, or its rotation about one. In an equation the vector's length is the
/// coefficient.
struct Dof {
    int node = 0;
    bool turns = false;
    Vec3 direction = {};

    /// Of the six, counted from 0.
    static Dof of(int node, int component, const Triad& triad) { return {node, component >= 3, triad[component % 3]}; }
    Dof times(double factor) const { return {node, turns, factor * direction}; }
};

/// A set of the six, with a bit for each.
using Components = unsigned;
inline constexpr Components translations = 7;
inline constexpr Components all_components = 63;

struct Restraint {
    Origin origin;
    std::string label;  ///< under which the reaction is reported
    Dof dof;
    double value = 0;
    std::optional<Cylinder> cylinder = {};  ///< if the direction is the radial or the tangential one of this
    int component = 0;
};

/// Where the terms add up to 0.
struct NodalEquation {
    Origin origin;
    std::vector<Dof> terms = {};
};

struct RigidLink {
    Origin origin;
    int leader = 0;
    int follower = 0;
    std::vector<Vec3> axes = {};  ///< about which the follower turns with the leader

    bool is_hinged() const { return axes.size() < 3; }
};

/// Some dofs of one node follow the mean motion of others.
struct MeanLink {
    Origin origin;
    std::vector<Dof> dependent;
    std::vector<int> nodes;
    std::vector<double> weights = {};  ///< empty if they are alike
    Members surface = {};              ///< if the deck names the edges or the cells
};

/// Its energy is half the stiffness times the square of the terms' sum.
struct NodalSpring {
    Origin origin;
    std::string name;
    std::vector<Dof> terms;
    double stiffness = 0;
    bool follows_nodes = false;  ///< it stays along the line between two
};

struct NodalMass {
    Origin origin;
    int node = 0;
    double mass = 0;
    Triad inertia = {};
};

struct DeckWall {
    SectionEntry section;  ///< but for what `CellWall` has
    bool shears = true;
};

struct CellWall {
    int wall = -1;
    Vec3 direction = {1, 0, 0};
    double offset = 0;
    std::vector<double> thicknesses = {};  ///< at the cell's first nodes, if they are not the wall's
    std::vector<double> angles = {};       ///< of the plies, likewise
    bool shears = true;
};

struct NodalLoad {
    Origin origin;
    int node = 0;
    Vec3 force = {};
    Vec3 moment = {};
};

/// A pressure, an area force or heat.
struct CellLoad {
    Origin origin;
    int cell = 0;
    Load load;
    std::vector<double> scales = {};  ///< at the cell's first nodes, if it varies
};

/// Per unit length of a cell's side.
struct SideLoad {
    Origin origin;
    int cell = 0;
    int side = 0;
    double inward = 0;
    double along = 0;
    double normal = 0;
    Vec3 force = {};
};

/// The force on a unit of mass, with an affine function for each component.
struct Acceleration {
    Origin origin;
    std::array<Affine, 3> components;
    std::vector<int> cells = {};
    std::vector<int> masses = {};

    /// Outward under a spin, whose vector has the length ω, and along an angular acceleration.
    static std::array<Affine, 3> of_spin(const Vec3& centre, const Vec3& spin, const Vec3& spin_rate = {});
};

struct DeckLoads {
    std::vector<NodalLoad> at_nodes;
    std::vector<CellLoad> on_cells;
    std::vector<SideLoad> on_sides;
    std::vector<Acceleration> accelerations;
};

struct DeckStep {
    Origin origin;
    std::string name;
    Request request = {};
    bool stable_path = false;
    int stop_node = -1;

    /// The earlier step whose last state this starts from, or -1. For modes that state is the preload, and the loads
    /// here are on top of its own. All other loads, and the restraints' values, are totals.
    int base = -1;
    std::vector<Restraint> restraints = {};
    std::vector<NodalEquation> equations = {};
    DeckLoads loads = {};
    std::vector<int> printed = {};
    Problems problems = {};

    bool is_nonlinear() const {
        return request.type == AnalysisType::nonlinear || request.type == AnalysisType::arc_length;
    }
};

/// Of weights, thicknesses or scales, which then need no list.
inline bool are_alike(std::span<const double> values) {
    return std::ranges::adjacent_find(values, std::not_equal_to<>()) == values.end();
}

struct NodalModel {
    Origin origin;
    FileMesh mesh;
    std::vector<InstanceNumbers> instances;
    std::vector<DeckWall> walls;
    std::vector<CellWall> cell_walls;
    std::vector<RigidLink> rigid_links;
    std::vector<MeanLink> mean_links;
    std::vector<NodalEquation> equations;
    std::vector<NodalSpring> springs;
    std::vector<NodalMass> masses;
    std::vector<DeckStep> steps;

    Problems problems;
    Problems for_large_rotations;  ///< what holds for small ones alone
    std::map<int, Origin>
        partial_leaders;  ///< of rigid links without all three displacements, which are exact while they do not turn
    std::set<std::string> skipped;  ///< output requests and solver settings
    std::vector<std::string> warnings;
    std::vector<std::string> notes;

    /// A node of our own, with a number beyond the deck's.
    int add_node(const Vec3& point);

    /// The motion of a point that is on a rigid arm from a node.
    std::vector<Dof> carried_by(int node, const Vec3& point, bool turns, const Vec3& direction) const;

    /// The follower's components are in these axes.
    void link_rigidly(const Origin& said, int leader, int follower, Components components, const Triad& triad);

    Restraint restraint(const Origin& said, const std::string& label, int node, int component, const Axes& axes,
                        double value) const;

    Vec3 centre_of(int cell) const;
    Vec3 normal_of(int cell) const;
    int corners_of(int cell) const;

private:
    std::int64_t next_id_ = -1;
};

}  // namespace hhj::io
