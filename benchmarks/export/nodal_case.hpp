// A case as a deck of either format states it: with six dofs at each node, at the load factor 1.
#pragma once

#include "description/axes.hpp"
#include "export/deck_mesh.hpp"
#include "export/script.hpp"

namespace hhj::bench {

/// CalculiX is many times too stiff where a curved plane of symmetry holds the rotation about the normal. Under small
/// rotations the plane can do without that, if its nodes get axes of their own.
enum class Drilling { held, free };

/// The cells are divided if they are of order 4, or if a result is read where they have no node. Throws `NotStated`.
DeckMesh mesh_with_probes(const Mesh& given, int order, ElementKind kind, const Script& script);

struct NodalCase {
    /// Throws `NotStated`.
    NodalCase(const Problem& of, const Method& method, const Script& asked, DeckMesh on, Drilling at_mirrors);

    const Problem& problem;
    const Script& script;
    bool shears;
    Drilling drilling;
    DeckMesh mesh;
    std::vector<int> probe_nodes;

    /// The axes of the nodes whose supports are not along the global ones.
    std::vector<io::Triad> frames;
    std::map<int, int> node_frames;

    /// By node, the values of the held dofs, from 0 to 5 in the node's own axes.
    std::map<int, std::map<int, double>> held;

    /// By node, the force and the moment, in global axes.
    std::map<int, std::array<Vec3, 2>> loads;

    // On all cells.
    double pressure = 0;  ///< against the normal
    double temperature = 0;
    Vec3 gravity = {};

    /// With the density that makes `gravity` stand for a force per unit area.
    std::vector<Section> sections;

    int section_of(int cell) const {
        return problem.model.cell_sections.empty() ? 0 : problem.model.cell_sections[mesh.given_cell(cell)];
    }

    /// The load factor at the end of each step.
    std::vector<double> steps() const { return script.levels.empty() ? std::vector{1.0} : script.levels; }
};

/// With any wall as a list of plies; an isotropic one has one.
struct DeckWall {
    explicit DeckWall(const Section& section);

    Wall wall;
    std::vector<Ply> plies;
    bool is_layered;
    double thickness = 0;

    /// The plies' angles start from the first of these.
    io::Triad axes() const;
};

std::string abaqus_text(const NodalCase& c, const std::string& title, const std::string& element);

/// Throws `NotStated`.
std::string nastran_text(const NodalCase& c, const std::string& title);

}  // namespace hhj::bench
