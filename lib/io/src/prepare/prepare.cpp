// From a description to the core's model: mend the mesh, resolve the selections, check, and rebuild the geometry.
#include "prepare/collapsed_cells.hpp"
#include "prepare/joints.hpp"
#include "prepare/stages.hpp"

namespace hhj::io {
namespace {

/// The core would find these too, but only after the selections had failed on their false edges.
void check_twisted_cells(const Origin& given, const FileMesh& mesh) {
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        const std::span<const int> nodes = detail::nodes_of(mesh.view(), cell);
        const auto x = [&](int i) { return mesh.nodes[nodes[i % 4]]; };
        const auto corner = [&](int i) { return cross(x(i + 1) - x(i), x(i + 3) - x(i)); };
        if (nodes.size() == 4 && dot(corner(0), corner(2)) < 0 && dot(corner(1), corner(3)) < 0) {
            given.fail(mesh.cell_name(cell) + ": the cell is folded: its nodes must go round it, not across");
        }
    }
}

/// Returns for each node the one that now stands for it.
std::vector<int> weld_mesh(const Description::Welding& welding, ModelData& data) {
    std::vector<int> welded = weld(data.mesh, welding.distance);
    check_cells(welding.origin, data);
    std::size_t joined = 0;
    for (int node = 0; node < detail::length(welded); ++node) joined += welded[node] != node ? 1 : 0;
    data.notes.push_back("welding joined " + counted(joined, "node") + " to others");
    return welded;
}

/// Likewise. The corners agree to the digits of single precision, or of the text that they were written in.
std::vector<int> weld_loose_cells(ModelData& data) {
    Box box;
    for (const Vec3& node : data.mesh.nodes) box.add(node);
    constexpr double same_share = 1e-6;
    std::vector<int> welded = weld(data.mesh, same_share * box.diagonal());
    const std::size_t dropped = drop_cells_without_area(data.mesh);
    data.notes.emplace_back("the facets were welded where their corners coincide");
    if (dropped > 0)
        data.warnings.push_back("the mesh has " + counted(dropped, "facet") +
                                " with two corners in one place, which are left out");
    return welded;
}

Orientation orient_mesh(bool flips, ModelData& data) {
    Orientation orientation = find_orientation(Surface(data.mesh));
    if (orientation.flipped.empty()) return orientation;
    const std::string cells =
        counted(orientation.flipped.size(), "cell") + ", such as " + data.mesh.cell_name(orientation.flipped[0]);
    if (flips) {
        for (const int cell : orientation.flipped) flip(data.mesh.nodes_of(cell));
        data.warnings.push_back("the orientation of " + cells +
                                ", was flipped to match most of the smooth surface around");
    } else {
        data.warnings.push_back("the normals of " + cells +
                                ", point against those around; pressures, offsets and plies follow each cell's own");
    }
    return orientation;
}

/// What would otherwise be a silent zero, or a load silently left out. Returns a warning, or nothing.
std::string check_request(const Description& given, const Origin& origin, const ModelData& data) {
    if (data.request.stop_probe >= 0 && data.request.probes[data.request.stop_probe].tie >= 0)
        origin.fail("the probe of a \"stop\" must be on the shell");
    const bool driven =
        (given.cases.empty() ? !data.loads.empty() : !std::ranges::all_of(data.loads, is_nothing)) ||
        std::ranges::any_of(data.supports.entries, prescribes_motion) ||
        std::ranges::any_of(data.equations.entries, [](const Equation& equation) { return equation.value != 0; });
    if (data.request.type == AnalysisType::vibration) {
        if (std::string warning = check_densities(data); !warning.empty()) return warning;
        if (driven && data.request.preload == 0)
            return origin.with_place("the loads play no part in the vibration; give \"preload\" to apply them first");
    } else if (!driven) {
        if (data.request.type == AnalysisType::buckling) origin.fail("buckling needs a load");
        if (!data.request.imperfection.empty()) origin.fail("an imperfection from buckling modes needs a load");
        return origin.with_place(std::string(given.cases.empty() ? "the model" : "the case") +
                                 " has no load and no prescribed motion");
    }
    return {};
}

/// Adds the cases' loads to the data's, and their supports too, so that the geometry is rebuilt for all of them.
Cases place_cases(const Description& given, Selector& selector, ModelData& data, std::vector<bool>& is_clear) {
    Cases cases{.supports = data.supports, .equations = data.equations};
    for (const CaseEntry& entry : given.cases) {
        CaseData& own = cases.list.emplace_back(
            CaseData{.origin = entry.origin,
                     .name = entry.name,
                     .continues = entry.continues,
                     .first_load = data.loads.size(),
                     .request = entry.request,
                     .stable_path = entry.stable_path,
                     .printed = entry.printed ? place_printed(entry.printed, selector) : data.printed,
                     .refusal = entry.refusal});
        own.request.probes = data.request.probes;
        place_loads(entry.loads, selector, data, is_clear);
        own.end_load = data.loads.size();
        own.load_entry_count = entry_count(entry.loads.empty() ? given.loads : entry.loads);
        if (entry.equations) own.equations = place_equations(*entry.equations, selector, data);
        if (!entry.supports) continue;
        own.supports = place_supports(*entry.supports, selector, data);
        for (const Support& support : own.supports->entries) data.supports.add(support, entry.origin);
    }
    cases.loads = data.loads;
    return cases;
}

/// What depends on the lengths and directions between the nodes, which smoothing changes.
void fit_to_geometry(const FileMesh& solved, ModelData& data) {
    Parts& parts = *data.parts;
    for (SpreadLoad& load : parts.spread_loads) load.fit(solved.view());
    if (!parts.edge_forces.empty()) parts.solved = solved;
    for (EdgeForce& force : parts.edge_forces) force.fit(parts.solved.view());
    balance_equations(solved.view(), data);
}

/// Leaves the data at the first case.
void check_requests(const Description& given, ModelData& data) {
    for (int index = 0; index < std::max(detail::length(given.cases), 1); ++index) {
        if (data.cases) {
            if (!given.cases[index].refusal.empty()) continue;
            if (!given.cases[index].continues) data.stages.clear();
            set_case(data, index, 1);
        }
        const std::string warning = check_request(given, data.cases ? given.cases[index].origin : given.origin, data);
        if (!warning.empty()) add_once(data.warnings, warning);
    }
    data.stages.clear();
    if (data.cases) set_case(data, 0);
}

}  // namespace

void check_cells(const Origin& blamed, const ModelData& data) {
    if (const Status status = detail::check_mesh(data.mesh.view()); !status) blamed.fail(data.describe(status));
}

std::string ModelData::describe(const Status& status) const {
    const Place& p = status.place;
    std::vector<std::string> places;
    if (p.section >= 0) places.push_back(section_origins[p.section].place);
    if (p.support >= 0) places.push_back(supports.origins[p.support].place);
    if (p.load >= 0) places.push_back(load_origins[p.load].place);
    for (const Entry& entry : {p.entry, p.other}) {
        const std::vector<Origin>* origins[] = {nullptr,          &supports.origins, &ties.origins, &equations.origins,
                                                &springs.origins, &masses.origins,   &cuts.origins};
        if (entry.kind != Entry::none) places.push_back((*origins[entry.kind])[entry.index].place);
    }
    if (p.cell >= 0) places.push_back(mesh.cell_name(p.cell));
    if (p.node >= 0) places.push_back(mesh.node_name(p.node));
    std::string text;
    for (const std::string& part : places) text += (text.empty() ? "" : ", ") + part;
    const Status rest{status.code, status.cause, {.direction = p.direction}, status.bytes_needed};
    if (!text.empty()) text += p.direction >= 0 ? ", " : ": ";
    return text + rest.message().text;
}

std::string check_densities(const ModelData& data) {
    if (!data.without_density) return {};
    if (data.masses.entries.empty()) data.without_density->fail("vibration needs a \"density\"");
    return data.without_density->with_place("there is no \"density\", so this wall has no mass");
}

std::unique_ptr<ModelData> prepare(Description given) {
    auto result = std::make_unique<ModelData>();
    ModelData& data = *result;
    data.request = given.request;
    data.notes = given.notes;
    data.options.linear = given.request.type == AnalysisType::linear;
    data.options.stable_path = given.stable_path;
    data.mesh = std::move(given.mesh);
    data.warnings = data.mesh.warnings;
    data.warnings.insert(data.warnings.end(), given.warnings.begin(), given.warnings.end());

    std::vector<int> welded = data.mesh.is_loose ? weld_loose_cells(data) : std::vector<int>{};
    shorten_collapsed_cells(data.mesh);
    check_cells(given.mesh_origin, data);
    check_twisted_cells(given.mesh_origin, data.mesh);
    if (given.welding) add_welding(welded, weld_mesh(*given.welding, data));
    weld_joins(given, welded, data);
    const Orientation orientation = orient_mesh(given.orients, data);

    const Surface surface(data.mesh);
    data.extent = surface.box.diagonal();
    check_joints(surface, std::ranges::any_of(given.joins, &JoinEntry::is_hinged) ? data.notes : data.warnings);
    Selector selector(surface, std::move(welded), data.warnings, data.notes);
    place_sections(given, selector, data);
    place_links(given, selector, data);
    place_cuts(given, selector, data);
    data.request.probes = place_probes(given, selector, data);
    data.printed = place_printed(given.printed, selector);
    data.supports = place_supports(given.supports, selector, data);
    check_ties_at_mirrors(data.supports.entries, data);
    std::vector<bool> is_clear;
    place_loads(given.loads, selector, data, is_clear);
    data.load_entry_count = entry_count(given.loads);
    if (!given.cases.empty()) data.cases = std::make_shared<Cases>(place_cases(given, selector, data, is_clear));
    if (given.orients) check_pressures(surface, orientation, is_clear, data);
    check_line_moments(surface, is_clear, data);
    if (given.orients) check_wall_sides(surface, orientation, data);
    FileMesh solved = choose_geometry(given, surface, data);
    fit_to_geometry(solved, data);
    check_offsets(surface, data);
    check_nodal_forces(surface, is_clear, data);
    data.mesh = std::move(solved);
    check_requests(given, data);
    return result;
}

}  // namespace hhj::io
