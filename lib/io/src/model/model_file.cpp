#include <utility>

#include "mesh/joints.hpp"
#include "model/model_data.hpp"

namespace hhj::io {
namespace {

constexpr int max_modes = 1000;

FileMesh inline_mesh(const JsonValue& given) {
    given.allow_only({"nodes", "cells"});
    FileMesh mesh;
    for (const JsonValue& node : given["nodes"].elements()) mesh.add_node(detail::length(mesh.nodes), node.vector());
    if (mesh.nodes.empty()) given["nodes"].fail("the mesh has no nodes");
    for (const JsonValue& cell : given["cells"].elements()) {
        std::vector<int> nodes;
        for (const JsonValue& node : cell.elements()) nodes.push_back(node.integer(0, detail::length(mesh.nodes) - 1));
        mesh.add_cell(mesh.cell_count(), nodes);
    }
    return mesh;
}

FileMesh mesh_of(const JsonValue& given, const std::filesystem::path* folder) {
    if (!given.is_text()) return inline_mesh(given);
    if (folder == nullptr) given.fail("other files are not read here");
    std::string name = given.text();
    std::replace(name.begin(), name.end(), '\\', '/');
    if (name.empty() || name.find('\0') != std::string::npos) given.fail("this is no file name");
    return read_mesh(*folder / name);
}

/// Some meshers write a triangle as a quadrilateral with one corner twice.
void shorten_collapsed_cells(FileMesh& mesh) {
    const std::vector<int> offsets = std::exchange(mesh.cell_offsets, {0});
    const std::vector<int> nodes = std::exchange(mesh.cell_nodes, {});
    for (std::size_t cell = 0; cell + 1 < offsets.size(); ++cell) {
        const std::span<const int> given(nodes.begin() + offsets[cell], nodes.begin() + offsets[cell + 1]);
        bool shortened = given.size() != 4;
        for (std::size_t i = 0; i < given.size(); ++i) {
            if (!shortened && given[i] == given[(i + 1) % 4]) {
                shortened = true;
            } else {
                mesh.cell_nodes.push_back(given[i]);
            }
        }
        mesh.cell_offsets.push_back(detail::length(mesh.cell_nodes));
    }
}

/// The core would find these too, but only after the selections had failed on their false edges.
void check_twisted_cells(const JsonValue& given, const FileMesh& mesh) {
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        const std::span<const int> nodes = detail::nodes_of(mesh.view(), cell);
        const auto x = [&](int i) { return mesh.nodes[nodes[i % 4]]; };
        const auto corner = [&](int i) { return cross(x(i + 1) - x(i), x(i + 3) - x(i)); };
        if (nodes.size() == 4 && dot(corner(0), corner(2)) < 0 && dot(corner(1), corner(3)) < 0) {
            given.fail(mesh.cell_name(cell) + ": the cell is folded: its nodes must go round it, not across");
        }
    }
}

/// Flat facets that stand for a curved surface are a folded plate, which a high order finds out.
bool is_faceted(const Surface& s) {
    constexpr double flat_degrees = 0.05;
    bool bent = false;
    for (int cell = 0; cell < s.mesh.cell_count(); ++cell) {
        const std::span<const int> nodes = s.nodes_of(cell);
        if (nodes.size() > 4) return false;
        const auto corner = [&](int i) {
            const Vec3& x = s.mesh.nodes[nodes[i]];
            return cross(s.mesh.nodes[nodes[(i + 1) % 4]] - x, s.mesh.nodes[nodes[(i + 3) % 4]] - x);
        };
        for (int i = 0; i < 2 && nodes.size() == 4; ++i)
            bent = bent || degrees_between(corner(i), corner(i + 2)) > flat_degrees;
    }
    for (int edge = 0; edge < s.topology.edge_count() && !bent; ++edge) {
        // Within round-off of the limit, as twelve facets round a tube are, it is taken as the facet.
        const double crease = s.topology.sides_on(edge).size() == 2 ? s.crease(edge) : 0;
        bent = crease > flat_degrees && crease < kink_degrees + 1e-3;
    }
    return bent;
}

void choose_method(const JsonValue& root, const Surface& surface, ModelData& data) {
    constexpr std::string_view formulations[] = {"standard", "published"};
    Method& method = data.options.method;
    if (root.has("formulation")) method.formulation = Formulation{root["formulation"].choice(formulations)};
    const bool faceted = is_faceted(surface);
    method.order = root.has("order") ? root["order"].integer(1, 4) : faceted ? 1 : 3;
    const std::string order = "order " + std::to_string(method.order);
    if (!root.has("order")) {
        data.notes.push_back(
            order + (faceted
                         ? " was chosen, because flat facets stand for a curved surface; with cells of second order, "
                           "order 3 would be far more accurate"
                         : " was chosen, the default"));
    } else if (faceted && method.order > 1) {
        data.warnings.push_back(order +
                                " on flat facets solves a folded plate, which can be far too stiff for a curved "
                                "surface; use order 1, or a mesh of second order");
    }
}

void read_request(const JsonValue& root, ModelData& data) {
    Request& request = data.request;
    if (root.has("probes")) {
        for (const auto& [name, point] : root["probes"].members()) request.probes.push_back({name, point.vector()});
    }
    if (root.has("analysis")) {
        constexpr std::string_view types[] = {"linear", "nonlinear", "arc_length", "buckling", "vibration"};
        const std::vector<std::string_view> keys[] = {{"type"},
                                                      {"type", "report_at"},
                                                      {"type", "until"},
                                                      {"type", "modes", "preload"},
                                                      {"type", "modes", "preload"}};
        const JsonValue analysis = root["analysis"];
        analysis.allow_only({"type", "report_at", "until", "modes", "preload"});
        const int type = analysis["type"].choice(types);
        request.type = AnalysisType{type};
        for (const auto& [key, value] : analysis.members()) {
            if (std::find(keys[type].begin(), keys[type].end(), key) == keys[type].end()) {
                value.fail("an analysis of the type " + in_quotes(types[type]) + " has no use for this");
            }
        }
        const auto load_factor = [](const JsonValue& value) {
            if (std::abs(value.number()) > 1e30) value.fail("the load factor is too large");
            return value.number();
        };
        if (analysis.has("report_at")) {
            for (const JsonValue& item : analysis["report_at"].elements())
                request.report_at.push_back(load_factor(item));
            if (request.report_at.empty()) analysis["report_at"].fail("the list is empty");
        }
        if (analysis.has("until")) request.until = load_factor(analysis["until"]);
        if (analysis.has("preload")) request.preload = load_factor(analysis["preload"]);
        if (analysis.has("modes")) request.modes = analysis["modes"].integer(1, max_modes);
    }
    data.options.linear = request.type == AnalysisType::linear;
}

/// What would otherwise be a silent zero, or a load silently left out.
void check_request(const JsonValue& root, ModelData& data) {
    const bool driven = !data.loads.empty() ||
                        std::any_of(data.supports.begin(), data.supports.end(),
                                    [](const Support& s) { return s.displacement != Vec3{} || s.rotation != Vec3{}; });
    if (data.request.type == AnalysisType::vibration) {
        for (const JsonValue& section : root["sections"].elements()) {
            if (!section.has("density")) section.fail("vibration needs a \"density\"");
        }
        if (driven && data.request.preload == 0) {
            data.warnings.emplace_back("the loads play no part in the vibration; give \"preload\" to apply them first");
        }
    } else if (!driven) {
        if (data.request.type == AnalysisType::buckling) root.fail("buckling needs a load");
        data.warnings.emplace_back("the model has no load and no prescribed motion");
    }
}

}  // namespace

std::string ModelData::describe(const Status& status) const {
    const Place& p = status.place;
    std::vector<std::string> parts;
    if (p.section >= 0) parts.push_back("sections[" + std::to_string(p.section) + ']');
    if (p.support >= 0) parts.push_back("supports[" + std::to_string(p.support) + ']');
    if (p.load >= 0) parts.push_back("loads[" + std::to_string(load_entries[p.load]) + ']');
    if (p.cell >= 0) parts.push_back(mesh.cell_name(p.cell));
    if (p.node >= 0) parts.push_back(mesh.node_name(p.node));
    std::string text;
    for (const std::string& part : parts) text += (text.empty() ? "" : ", ") + part;
    const Status rest{status.code, status.cause, {.direction = p.direction}, status.bytes_needed};
    return (text.empty() ? "" : text + (p.direction >= 0 ? ", " : ": ")) + rest.message().text;
}

std::unique_ptr<ModelData> parse_model(std::string_view text, const std::string& file,
                                       const std::filesystem::path* folder) {
    const JsonDocument document(text, file);
    const JsonValue root = document.root();
    if (root.has("format")) root.expect_format(1);
    root.allow_only({"$schema", "format", "mesh", "order", "formulation", "weld", "sections", "supports", "loads",
                     "analysis", "probes"});
    root.expect_format(1);

    auto result = std::make_unique<ModelData>();
    ModelData& data = *result;

    read_request(root, data);
    data.mesh = mesh_of(root["mesh"], folder);
    data.warnings = data.mesh.warnings;
    shorten_collapsed_cells(data.mesh);
    const auto check_cells = [&](const JsonValue& blamed) {
        if (const Status status = detail::check_mesh(data.mesh.view()); !status) blamed.fail(data.describe(status));
    };
    check_cells(root["mesh"]);
    check_twisted_cells(root["mesh"], data.mesh);

    std::vector<int> welded;
    if (root.has("weld")) {
        if (root["weld"].number() < 0) root["weld"].fail("the distance must not be negative");
        welded = weld(data.mesh, root["weld"].number());
        check_cells(root["weld"]);
        std::size_t joined = 0;
        for (int node = 0; node < detail::length(welded); ++node) joined += welded[node] != node ? 1 : 0;
        data.notes.push_back("welding joined " + counted(joined, "node") + " to others");
    }

    const Orientation orientation = find_orientation(Surface(data.mesh));
    for (const int cell : orientation.flipped) flip(data.mesh.nodes_of(cell));
    if (!orientation.flipped.empty()) {
        data.warnings.push_back("the orientation of " + counted(orientation.flipped.size(), "cell") + ", such as " +
                                data.mesh.cell_name(orientation.flipped[0]) +
                                ", was flipped to match most of the smooth surface around");
    }

    const Surface surface(data.mesh);
    check_joints(surface, data.warnings);
    choose_method(root, surface, data);
    Selector selector(surface, std::move(welded), data.warnings);
    read_sections(root, selector, data);
    read_supports(root, selector, data);
    read_loads(root, selector, data);
    check_pressures(root, surface, orientation, data);
    check_request(root, data);
    return result;
}

ModelFile::ModelFile(const std::filesystem::path& path) {
    const std::filesystem::path folder = path.parent_path();
    data_ = parse_model(read_text(path), path.string(), &folder);
}

Model ModelFile::model() const { return data_->model(); }
Options ModelFile::options() const { return data_->options; }
const Request& ModelFile::request() const { return data_->request; }
const std::vector<std::string>& ModelFile::warnings() const { return data_->warnings; }
const std::vector<std::string>& ModelFile::notes() const { return data_->notes; }
std::string ModelFile::describe(const Status& status) const { return data_->describe(status); }

}  // namespace hhj::io
