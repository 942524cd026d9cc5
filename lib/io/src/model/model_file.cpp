#include <utility>

#include "mesh/collapsed_cells.hpp"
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
    root.allow_only({"$schema", "format", "mesh", "order", "formulation", "smooth", "weld", "sections", "supports",
                     "loads", "analysis", "probes"});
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
    data.extent = surface.box.diagonal();
    check_joints(surface, data.warnings);
    Selector selector(surface, std::move(welded), data.warnings, data.notes);
    read_sections(root, selector, data);
    read_supports(root, selector, data);
    read_loads(root, selector, data);
    check_pressures(root, surface, orientation, data);
    FileMesh solved = choose_geometry(root, surface, data);
    check_nodal_forces(root, surface, data);
    check_request(root, data);
    data.mesh = std::move(solved);
    return result;
}

ModelFile::ModelFile(const std::filesystem::path& path) {
    const std::filesystem::path folder = path.parent_path();
    data_ = parse_model(read_text(path), path.string(), &folder);
}

const ModelData& data_of(const ModelFile& file) { return *file.data_; }

Model ModelFile::model() const { return data_->model(); }
Options ModelFile::options() const { return data_->options; }
const Request& ModelFile::request() const { return data_->request; }
const std::vector<std::string>& ModelFile::warnings() const { return data_->warnings; }
const std::vector<std::string>& ModelFile::notes() const { return data_->notes; }
std::string ModelFile::describe(const Status& status) const { return data_->describe(status); }

}  // namespace hhj::io
