// The stages of `prepare` that have files of their own, in the order in which they run.
#pragma once

#include "prepare/model_data.hpp"
#include "prepare/orientation.hpp"

namespace hhj::io {

/// Fails at `blamed` unless the mesh passes the core's check, as it must again after each welding.
void check_cells(const Origin& blamed, const ModelData& data);

/// Welds what the model's rigid joins name. `welded` gives for each node the one that stands for it, or is empty.
void weld_joins(const Description& given, std::vector<int>& welded, ModelData& data);

void place_sections(const Description& given, Selector& selector, ModelData& data);

/// Ties, equations, hinged joins, springs and masses.
void place_links(const Description& given, Selector& selector, ModelData& data);

/// These, and those that the hinged joins come to.
Listed<Equation> place_equations(const std::vector<EquationEntry>& entries, Selector& selector, ModelData& data);

/// An equation that holds alike at both ends of a first-order edge is made to hold all along it.
void extend_equations(const Surface& surface, Listed<Equation>& equations, ModelData& data);

/// Those within a curved edge get the lever arms of their own places.
void balance_equations(const Mesh& solved, ModelData& data);

void check_ties_at_mirrors(std::span<const Support> supports, ModelData& data);

void place_cuts(const Description& given, Selector& selector, ModelData& data);

Listed<Support> place_supports(const std::vector<SupportEntry>& entries, Selector& selector, ModelData& data);

/// Adds to the data's loads. `is_clear` gets, for each, whether its entry leaves none of the doubts that the checks
/// below look for.
void place_loads(const std::vector<LoadEntry>& entries, Selector& selector, ModelData& data,
                 std::vector<bool>& is_clear);

/// Those that are spread must be fitted to the mesh that is solved.
std::vector<Load> place_nodal_loads(const LoadEntry& entry, Selector& selector, ModelData& data);

std::vector<Probe> place_probes(const Description& given, Selector& selector, const ModelData& data);
std::vector<PrintedNode> place_printed(const std::optional<Scope>& on, Selector& selector);

/// Of a scope that names a tie; else nothing.
std::optional<Selection> tie_selection(const Scope& on, const ModelData& data);

/// Adds a tie whose point is by default the selection's centre, and returns the selection of that point.
Selection place_tie(const TieEntry& entry, Target target, Selector& selector, ModelData& data);

/// The cells whose normals point to the side that `from` is on, and the others.
std::array<std::vector<int>, 2> sort_by_side(const Surface& surface, std::span<const int> cells, const Vec3& from,
                                             const Origin& origin);

/// Fails if a pressure acts where it is unclear which way the cells face, and warns where a kink reverses them.
void check_pressures(const Surface& surface, const Orientation& orientation, const std::vector<bool>& is_clear,
                     ModelData& data);

/// The same for walls whose two sides differ, and for gradients of temperature.
void check_wall_sides(const Surface& surface, const Orientation& orientation, ModelData& data);

/// Sets the method, and returns the mesh that is to be solved.
FileMesh choose_geometry(const Description& given, const Surface& surface, ModelData& data);

/// `Mesh::cut_distorted` for the data's request.
bool cuts_distorted(const ModelData& data);

/// Warns of offsets that order 1 does badly.
void check_offsets(const Surface& surface, ModelData& data);

/// Fails for a line moment that varies and does not point along its edges.
void check_line_moments(const Surface& surface, const std::vector<bool>& is_clear, ModelData& data);

/// Warns of point forces that seem to stand for a spread load.
void check_nodal_forces(const Surface& surface, const std::vector<bool>& is_clear, ModelData& data);

}  // namespace hhj::io
