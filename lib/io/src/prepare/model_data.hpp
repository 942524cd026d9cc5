// A model once prepared: the arrays that its `Model` points to, and where each came from.
#pragma once

#include <deque>

#include "description/description.hpp"
#include "prepare/edge_forces.hpp"
#include "prepare/placed_field.hpp"
#include "prepare/spread_load.hpp"

namespace hhj::io {

/// Entries of one kind, each with where it was said. One that was made on the user's behalf has no name.
template <class T>
struct Listed {
    std::vector<T> entries;
    std::vector<Origin> origins;
    std::vector<std::string> names;

    int add(const T& entry, const Origin& origin, const std::string& name = {}) {
        entries.push_back(entry);
        origins.push_back(origin);
        names.push_back(name);
        return static_cast<int>(entries.size()) - 1;
    }
};

/// What the sections, supports and loads point to.
struct Parts {
    std::deque<Selected> selections;
    std::deque<Wall> walls;
    std::deque<std::vector<Ply>> plies;
    std::deque<PlacedField> fields;
    std::deque<SpreadLoad> spread_loads;
    std::deque<EdgeForce> edge_forces;
    FileMesh solved;                                ///< for those
    std::vector<std::span<EquationTerm>> balanced;  ///< equations within edges that a rigid motion must meet
    std::deque<Cylinder> cylinders;
    std::deque<std::vector<EquationTerm>> terms;
    Listed<Equation> joins;  ///< the hinged ones, which every case has
};

struct PrintedNode {
    std::int64_t id = 0;
    Location location;
};

struct CaseData {
    Origin origin;
    std::string name;
    bool continues = false;
    std::optional<Listed<Support>> supports;
    std::optional<Listed<Equation>> equations;
    std::size_t first_load = 0;  ///< its own, among those of all cases
    std::size_t end_load = 0;
    int load_entry_count = 0;
    Request request;
    bool stable_path = false;
    std::vector<PrintedNode> printed;
    std::string refusal;
};

/// What the cases are made from.
struct Cases {
    std::vector<CaseData> list;
    Listed<Support> supports;
    std::vector<Load> loads;  ///< the model's, and then each case's
    Listed<Equation> equations;
};

/// Loads that have been applied before a case, and that stay.
struct Stage {
    std::vector<Support> supports;
    std::vector<Load> loads;
    std::vector<Equation> equations;
    double load_factor = 0;
};

struct ModelData {
    FileMesh mesh;
    std::vector<Section> sections;
    std::vector<int> cell_sections;
    Listed<Support> supports;
    std::vector<Load> loads;
    std::vector<Origin> section_origins, load_origins;
    std::vector<int> load_entries;          ///< for each load; see `LoadEntry::index`
    int load_entry_count = 0;               ///< an entry may have come to no load
    std::optional<Origin> without_density;  ///< the first such section
    Listed<Tie> ties;
    Listed<Equation> equations;
    Listed<Spring> springs;
    Listed<Mass> masses;
    Listed<Cut> cuts;
    /// Null for a model without. Else this is one of them, in which the others' loads are zero.
    std::shared_ptr<const Cases> cases;
    std::vector<Stage> stages;

    std::shared_ptr<Parts> parts = std::make_shared<Parts>();  ///< copies share them
    Options options;
    bool order_may_drop = false;      ///< the order is our choice, for a mesh of facets
    bool stands_for_surface = false;  ///< the cells are taken for an approximation, and not as they are
    bool cuts_for_modes = false;      ///< `cut_distorted` for the modes of the unloaded shell
    double extent = 0;                ///< the diagonal of the mesh's box
    std::vector<Edge> sharp_edges;
    Request request;
    std::vector<PrintedNode> printed;
    std::vector<std::string> warnings;
    std::vector<std::string> notes;

    Model model() const {
        return {mesh.view(),  sections,          supports.entries, loads,          cell_sections,
                ties.entries, equations.entries, springs.entries,  masses.entries, cuts.entries};
    }

    /// A failure of the core, with its place in the terms of the files.
    std::string describe(const Status& status) const;
};

const ModelData& data_of(const ModelFile& file);
ModelFile file_of(std::shared_ptr<const ModelData> data);

/// Makes the data those of a case. One that continues needs those of the case before, and the load factor that it ended
/// at.
void set_case(ModelData& data, int index, double reached = 0);

/// For vibration. Returns a warning or nothing, and throws `Error` if a wall lacks a density by mistake.
std::string check_densities(const ModelData& data);

/// Whether two supports, or two equations, differ in nothing but what they prescribe.
bool hold_alike(const Support& a, const Support& b);
bool link_alike(const Equation& a, const Equation& b);

inline constexpr std::string_view default_order_note = "order 3 was chosen, the default";

/// Throws `Error` for what cannot be solved as it is stated.
std::unique_ptr<ModelData> prepare(Description given);

}  // namespace hhj::io
