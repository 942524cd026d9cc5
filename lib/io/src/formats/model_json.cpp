#include "formats/model_json.hpp"

#include <climits>

#include "formats/conditions_json.hpp"
#include "formats/links_json.hpp"
#include "formats/mesh_file.hpp"
#include "formats/sections_json.hpp"

namespace hhj::io {
namespace {

constexpr double largest_load_factor = 1e30;

void read_numbers(const JsonValue& mesh, std::string_view key, std::vector<std::int64_t>& ids) {
    if (!mesh.has(key)) return;
    const std::vector<JsonValue> numbers = mesh[key].elements();
    if (numbers.size() != ids.size()) mesh[key].fail("expected " + counted(ids.size(), "number"));
    std::set<std::int64_t> taken;
    for (std::size_t i = 0; i < ids.size(); ++i) {
        ids[i] = numbers[i].integer(0, INT_MAX);
        if (!taken.insert(ids[i]).second) numbers[i].fail("an earlier entry has this number");
    }
}

Group inline_group(const std::string& name, const JsonValue& given, const FileMesh& mesh) {
    given.allow_only({"nodes", "edges", "cells"});
    const auto node_of = [&](const JsonValue& node) {
        return node.integer(0, static_cast<int>(mesh.nodes.size()) - 1);
    };
    Group group{name};
    for (const JsonValue& node : entries(given, "nodes")) group.nodes.push_back(node_of(node));
    for (const JsonValue& cell : entries(given, "cells")) group.cells.push_back(cell.integer(0, mesh.cell_count() - 1));
    for (const JsonValue& edge : entries(given, "edges")) {
        const std::vector<JsonValue> ends = ends_of(edge);
        group.lines.push_back({node_of(ends[0]), node_of(ends[1])});
    }
    return group;
}

FileMesh inline_mesh(const JsonValue& given) {
    given.allow_only({"nodes", "cells", "node_numbers", "cell_numbers", "cell_surfaces", "groups"});
    FileMesh mesh;
    for (const JsonValue& node : given["nodes"].elements()) mesh.add_node(std::ssize(mesh.nodes), node.vector());
    if (mesh.nodes.empty()) given["nodes"].fail("the mesh has no nodes");
    for (const JsonValue& cell : given["cells"].elements()) {
        std::vector<int> nodes;
        for (const JsonValue& node : cell.elements())
            nodes.push_back(node.integer(0, static_cast<int>(mesh.nodes.size()) - 1));
        mesh.add_cell(mesh.cell_count(), nodes);
    }
    if (given.has("groups")) {
        for (const auto& [name, group] : given["groups"].members())
            mesh.groups.push_back(inline_group(name, group, mesh));
    }
    read_numbers(given, "node_numbers", mesh.node_ids);
    read_numbers(given, "cell_numbers", mesh.cell_ids);
    mesh.shows_numbers = given.has("node_numbers");
    mesh.has_solid_model = given.has("cell_surfaces");
    for (const JsonValue& surface : entries(given, "cell_surfaces"))
        mesh.cell_surfaces.push_back(surface.integer(-1, INT_MAX));
    if (mesh.has_solid_model && mesh.cell_surfaces.size() != mesh.cell_ids.size())
        given["cell_surfaces"].fail("expected " + counted(mesh.cell_ids.size(), "number"));
    return mesh;
}

FileMesh mesh_of(const JsonValue& given, const std::filesystem::path* folder) {
    if (!given.is_text()) return inline_mesh(given);
    if (folder == nullptr) given.fail("other files are not read here");
    std::string name = given.text();
    std::replace(name.begin(), name.end(), '\\', '/');
    if (name.empty() || name.find('\0') != std::string::npos) given.fail("this is no file name");
    return read_mesh(*folder / path_of(name));
}

void read_method(const JsonValue& root, Description& model) {
    if (root.has("formulation")) model.formulation = Formulation{root["formulation"].choice(formulation_names)};
    if (root.has("membrane")) model.membrane = Membrane{1 + root["membrane"].choice(membrane_names)};
    if (root.has("order")) model.order = root["order"].integer(1, 4);
    model.transverse_shear = root.has("transverse_shear") && root["transverse_shear"].boolean();
    if (!root.has("smooth")) return;
    const JsonValue given = root["smooth"];
    model.smooth = !given.is_boolean() || given.boolean();
    if (given.is_boolean()) return;
    if (!given.is_number() || given.number() < 0 || given.number() > widest_smooth_degrees) {
        given.fail("expected true, false, or an angle from 0 to " + rounded_text(widest_smooth_degrees) + " degrees");
    }
    model.sharp_degrees = given.number();
}

void read_stop(const JsonValue& stop, Request& request) {
    if (stop.is_text()) {
        constexpr std::string_view places[] = {"limit"};
        request.stop_at_limit = stop.choice(places) == 0;
        return;
    }
    if (!stop.is_object()) stop.fail(R"(expected "limit", or a "probe" with a "displacement")");
    stop.allow_only({"probe", "displacement"});
    std::vector<std::string_view> names;
    for (const Probe& probe : request.probes) names.emplace_back(probe.name);
    const std::string& name = stop["probe"].text();
    request.stop_probe = static_cast<int>(std::find(names.begin(), names.end(), name) - names.begin());
    if (request.stop_probe == std::ssize(names))
        stop["probe"].fail("no probe has the name " + in_quotes(name) + (names.empty() ? "" : suggestion(name, names)));
    request.stop_displacement = stop["displacement"].number();
    if (request.stop_displacement <= 0) stop["displacement"].fail("this is a length, and must be positive");
}

void read_imperfection(const JsonValue& given, std::vector<double>& amplitudes) {
    std::set<int> modes;
    for (const JsonValue& entry : given.is_array() ? given.elements() : std::vector{given}) {
        entry.allow_only({"mode", "amplitude"});
        const int mode = entry["mode"].integer(1, max_modes);
        if (!modes.insert(mode).second) entry["mode"].fail("an earlier entry has this mode");
        amplitudes.resize(*modes.rbegin());
        amplitudes[mode - 1] = entry["amplitude"].number();
    }
    if (modes.empty()) given.fail("the list is empty");
}

AnalysisType analysis_type(const JsonValue& analysis) {
    const std::vector<std::string_view> keys[] = {{"type"},
                                                  {"type", "report_at", "stop", "imperfection", "path"},
                                                  {"type", "until", "stop", "imperfection", "path"},
                                                  {"type", "modes", "preload", "sign"},
                                                  {"type", "modes", "preload", "range"}};
    analysis.allow_only(
        {"type", "report_at", "until", "stop", "imperfection", "path", "modes", "preload", "sign", "range"});
    const int type = analysis["type"].choice(analysis_names);
    for (const auto& [key, value] : analysis.members()) {
        if (std::find(keys[type].begin(), keys[type].end(), key) == keys[type].end()) {
            value.fail("an analysis of the type " + in_quotes(analysis_names[type]) + " has no use for this");
        }
    }
    return AnalysisType{type};
}

/// The request has its probes already.
void read_analysis(const JsonValue& analysis, Request& request, bool& stable_path) {
    request = {.probes = request.probes};
    request.type = analysis_type(analysis);
    const auto load_factor = [](const JsonValue& value) {
        if (std::abs(value.number()) > largest_load_factor) value.fail("the load factor is too large");
        return value.number();
    };
    if (analysis.has("report_at")) {
        for (const JsonValue& item : analysis["report_at"].elements()) request.report_at.push_back(load_factor(item));
        if (request.report_at.empty()) analysis["report_at"].fail("the list is empty");
    }
    if (analysis.has("until")) request.until = load_factor(analysis["until"]);
    if (analysis.has("preload")) request.preload = load_factor(analysis["preload"]);
    if (analysis.has("modes")) request.modes = analysis["modes"].integer(1, max_modes);
    if (analysis.has("range")) {
        const std::vector<JsonValue> ends = analysis["range"].elements();
        if (ends.size() != 2 || ends[0].number() < 0 || ends[0].number() >= ends[1].number())
            analysis["range"].fail("expected two frequencies that rise, from 0 on");
        request.range = {ends[0].number(), ends[1].number()};
    }
    constexpr std::string_view signs[] = {"positive"};
    constexpr std::string_view paths[] = {"stable"};
    request.positive_only = analysis.has("sign") && analysis["sign"].choice(signs) == 0;
    stable_path = analysis.has("path") && analysis["path"].choice(paths) == 0;
    if (analysis.has("stop")) read_stop(analysis["stop"], request);
    if (analysis.has("imperfection")) read_imperfection(analysis["imperfection"], request.imperfection);
}

void read_request(const JsonValue& root, Description& model) {
    if (root.has("probes")) {
        for (const auto& [name, place] : root["probes"].members()) {
            if (place.is_object()) model.probe_places.emplace_back(model.request.probes.size(), scope_of(place));
            model.request.probes.push_back({name, place.is_object() ? Vec3{} : place.vector()});
        }
    }
    if (root.has("print")) model.printed = scope_of(root["print"]);
    if (root.has("analysis")) read_analysis(root["analysis"], model.request, model.stable_path);
}

/// What the cases that lead up to one have settled for it.
struct Lead {
    bool is_nonlinear = false;
    bool stable_path = false;
    std::vector<double> imperfection;
};

void continue_from(const Lead& lead, CaseEntry& own) {
    if (lead.is_nonlinear && own.request.type == AnalysisType::linear)
        own.origin.fail(R"(a linear case cannot continue a nonlinear one; give it "analysis": {"type": "nonlinear"})");
    own.stable_path = own.stable_path || lead.stable_path;
    if (lead.imperfection.empty() || own.request.imperfection.empty()) return;
    if (own.request.imperfection != lead.imperfection)
        own.origin.fail("the case continues one with another imperfection");
    own.request.imperfection.clear();
}

void read_cases(const JsonValue& list, Description& model) {
    Lead lead;
    std::set<std::string> names;
    for (const JsonValue& entry : list.elements()) {
        entry.allow_only({"name", "continues", "supports", "equations", "loads", "analysis", "print"});
        CaseEntry own{.origin = entry.origin(),
                      .name = unique_name(entry, "case", names),
                      .loads = loads_of(entry, entry_count(model.loads)),
                      .request = model.request,
                      .stable_path = model.stable_path};
        own.continues = entry.has("continues") && entry["continues"].boolean();
        if (own.continues && model.cases.empty()) entry["continues"].fail("the first case has none to go on from");
        if (entry.has("supports")) own.supports = supports_of(entry);
        if (entry.has("equations")) own.equations = equations_of(entry);
        if (entry.has("print")) own.printed = scope_of(entry["print"]);
        if (entry.has("analysis")) read_analysis(entry["analysis"], own.request, own.stable_path);
        if (!own.continues) lead = {};
        continue_from(lead, own);
        lead.is_nonlinear =
            lead.is_nonlinear || (has_load_path(own.request) && own.request.type != AnalysisType::linear);
        lead.stable_path = own.stable_path;
        if (lead.imperfection.empty()) lead.imperfection = own.request.imperfection;
        model.cases.push_back(std::move(own));
    }
    if (model.cases.empty()) list.fail("the list is empty");
}

}  // namespace

Description parse_model_json(std::string_view text, const std::string& file, const std::filesystem::path* folder) {
    const JsonDocument document(text, file);
    const JsonValue root = document.root();
    // A later format's keys are not to be reported as unknown, nor a misspelt "format" as missing.
    if (root.has("format")) root.expect_format(1);
    root.allow_only({"$schema",  "format", "mesh",   "order",     "formulation", "transverse_shear",
                     "smooth",   "weld",   "orient", "print",     "materials",   "sections",
                     "supports", "loads",  "ties",   "equations", "joins",       "springs",
                     "masses",   "cuts",   "cases",  "analysis",  "probes",      "membrane"});
    root.expect_format(1);

    Description model{.origin = root.origin()};
    read_request(root, model);
    read_method(root, model);
    model.mesh = mesh_of(root["mesh"], folder);
    model.mesh_origin = root["mesh"].origin();
    if (root.has("weld")) {
        if (root["weld"].number() < 0) root["weld"].fail("the distance must not be negative");
        model.welding = {root["weld"].origin(), root["weld"].number()};
    }
    model.orients = !root.has("orient") || root["orient"].boolean();
    read_sections(root, model);
    model.supports = supports_of(root);
    model.loads = loads_of(root);
    read_links(root, model);
    if (root.has("cases")) read_cases(root["cases"], model);
    return model;
}

}  // namespace hhj::io
