// A model file once read: the arrays that its `Model` points to, and where each came from.
#pragma once

#include <deque>

#include "mesh/orientation.hpp"
#include "model/selector.hpp"

namespace hhj::io {

struct ModelData {
    FileMesh mesh;
    std::vector<Section> sections;
    std::vector<int> cell_sections;
    std::vector<Support> supports;
    std::vector<std::string> support_names;  ///< as given, or else their indices
    std::vector<Load> loads;
    std::vector<int> load_entries;  ///< each load's index in the file, where one entry may give several
    std::deque<Selected> selections;
    Options options;
    bool order_may_drop = false;  ///< the order is our choice, for a mesh of facets
    double extent = 0;            ///< the diagonal of the mesh's box
    std::vector<Edge> sharp_edges;
    Request request;
    std::vector<std::string> warnings;
    std::vector<std::string> notes;

    Model model() const { return {mesh.view(), sections, supports, loads, cell_sections}; }

    /// A failure of the core, with its place in the terms of the files.
    std::string describe(const Status& status) const;
};

const ModelData& data_of(const ModelFile& file);

inline constexpr std::string_view default_order_note = "order 3 was chosen, the default";

/// `folder` is where the mesh is looked for; if it is null, the mesh must be in the text.
std::unique_ptr<ModelData> parse_model(std::string_view text, const std::string& file,
                                       const std::filesystem::path* folder);

void read_sections(const JsonValue& root, Selector& selector, ModelData& data);
void read_supports(const JsonValue& root, Selector& selector, ModelData& data);
void read_loads(const JsonValue& root, Selector& selector, ModelData& data);

/// Fails if a pressure acts where it is unclear which way the cells face, and warns where a kink reverses them.
void check_pressures(const JsonValue& root, const Surface& surface, const Orientation& orientation, ModelData& data);

/// Warns of point forces that seem to stand for a spread load.
void check_nodal_forces(const JsonValue& root, const Surface& surface, ModelData& data);

/// Sets the method, and returns the mesh that is to be solved. Needs the sections, supports and loads.
FileMesh choose_geometry(const JsonValue& root, const Surface& surface, ModelData& data);

}  // namespace hhj::io
