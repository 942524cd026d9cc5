// A model as a file states it, whichever the format. Readers fill it and decide nothing; `prepare` turns it into the
// core's `Model`. Every entry knows where it was said, so that a message can name that place.
#pragma once

#include <map>

#include "description/file_mesh.hpp"
#include "description/scope.hpp"
#include "description/varying.hpp"
#include "discrete/model_check.hpp"

namespace hhj::io {

/// The section and its wall point to nothing.
struct SectionEntry {
    Origin origin;
    Scope on;
    Section section;
    bool has_density = false;
    Wall wall = {};
    std::vector<Ply> plies = {};
    std::optional<Varying> thickness = {};  ///< in place of the section's, or of the plies' sum
};

/// The support's own selection is empty.
struct SupportEntry {
    Origin origin;
    Scope on;
    Support support;
    bool has_normal = false;  ///< else that of a symmetry plane follows from the selection
    std::string name;
    std::array<std::optional<Varying>, 3> scales = {};
    std::optional<Cylinder> cylinder = {};
};

/// The load's own selection is empty.
struct LoadEntry {
    Origin origin;
    Scope on;
    Load load;
    std::optional<Varying> scale = {};
    std::optional<Vec3> from = {};  ///< a point on the side that a pressure pushes from
    bool is_in_edge_axes = false;   ///< a line force's vector is inward, along the edge, and along the normal

    /// In place of the selection and the vector: the forces or moments of a nodal element, by the nodes' numbers.
    std::vector<std::pair<std::int64_t, Vec3>> at_nodes = {};

    /// Among a model file's "loads" and then the case's. Several can share one, and a deck's have none.
    int index = -1;
};

/// How many entries of a model file there are up to the last of these.
inline int entry_count(const std::vector<LoadEntry>& loads) { return loads.empty() ? 0 : loads.back().index + 1; }

struct TieEntry {
    Origin origin;
    std::string name;
    TieType type = TieType::rigid;
    std::optional<Scope> on = {};    ///< else the point is on its own
    std::optional<Vec3> point = {};  ///< else the selection's centre
};

struct EquationEntry {
    struct Part {
        Scope on;
        EquationTerm term;  ///< but for its place
    };
    Origin origin;
    std::vector<Part> terms = {};
    double value = 0;
};

/// Of the selected nodes that coincide.
struct JoinEntry {
    Origin origin;
    Scope on;
    bool is_hinged = false;
    std::optional<double> distance = {};
};

/// The spring's own selections are empty.
struct SpringEntry {
    Origin origin;
    std::string name;
    Scope on;
    std::optional<Scope> to = {};
    Spring spring = {};
};

struct MassEntry {
    Origin origin;
    Scope on;
    Mass mass;
};

struct CutEntry {
    Origin origin;
    std::string name;
    Scope on;
    Vec3 from = {};  ///< a point on the side whose action is reported
};

struct CaseEntry {
    Origin origin;
    std::string name;
    bool continues = false;                                    ///< from the case before, whose loads stay
    std::optional<std::vector<SupportEntry>> supports = {};    ///< in place of the model's
    std::optional<std::vector<EquationEntry>> equations = {};  ///< likewise
    std::vector<LoadEntry> loads = {};
    Request request = {};
    bool stable_path = false;
    std::optional<Scope> printed = {};  ///< in place of the model's
    std::string refusal = {};           ///< why it cannot be run, if so
};

struct InstanceNumbers {
    std::string name;
    std::int64_t shift = 0;  ///< what has been added to them
    std::int64_t first = 0;  ///< of its nodes, with the shift
    std::int64_t last = 0;
};

inline constexpr std::string_view analysis_names[] = {"linear", "nonlinear", "arc_length", "buckling", "vibration"};
inline constexpr std::string_view tie_names[] = {"rigid", "distributing", "hinged"};
inline constexpr std::string_view formulation_names[] = {"standard", "published"};
inline constexpr std::string_view membrane_names[] = {"regge", "l2", "full"};  ///< without `Membrane::automatic`

inline constexpr int max_modes = 1000;

/// The widest turn between two facets that can still be taken for a smooth surface, in degrees.
inline constexpr double widest_smooth_degrees = 75;

using detail::is_nothing;
inline bool prescribes_motion(const Support& support) {
    return support.displacement != Vec3{} || support.rotation != Vec3{};
}

inline bool is_modal(const Request& request) {
    return request.type == AnalysisType::buckling || request.type == AnalysisType::vibration;
}

inline int mode_count(const Request& request) {
    return is_modal(request) ? request.modes : static_cast<int>(request.imperfection.size());
}

inline bool has_load_path(const Request& request) { return !is_modal(request) || request.preload != 0; }

struct Description {
    Origin origin;  ///< the file as a whole

    FileMesh mesh;
    Origin mesh_origin;

    struct Welding {
        Origin origin;
        double distance = 0;
    };
    std::optional<Welding> welding;
    bool orients = true;  ///< else each cell's own normal is meant

    // What is left open here is chosen from the mesh.
    std::optional<int> order;
    Formulation formulation = Formulation::standard;
    Membrane membrane = Membrane::automatic;
    bool transverse_shear = false;
    std::optional<bool> smooth;
    std::optional<double> sharp_degrees;  ///< an edge that turns by more stays sharp

    std::vector<SectionEntry> sections;  ///< a later one replaces an earlier one
    Origin sections_origin;
    std::vector<SupportEntry> supports;
    std::vector<LoadEntry> loads;
    std::vector<TieEntry> ties;
    std::vector<EquationEntry> equations;
    std::vector<JoinEntry> joins;
    std::vector<SpringEntry> springs;
    std::vector<MassEntry> masses;
    std::vector<CutEntry> cuts;
    Request request;
    std::vector<std::pair<int, Scope>> probe_places;  ///< of those of the request's probes that have no point
    std::optional<Scope> printed;                     ///< the nodes whose displacements are
    bool stable_path = false;
    std::vector<CaseEntry> cases;  ///< the loads above are part of each that does not continue another

    bool is_deck = false;

    /// Of a deck: what has become of the nodes that are on no cell, and where each instance's numbers start.
    std::map<std::int64_t, Scope> other_nodes;
    std::vector<InstanceNumbers> instances;

    std::vector<std::string> warnings;
    std::vector<std::string> notes;
};

}  // namespace hhj::io
