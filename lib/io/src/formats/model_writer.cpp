// The text is put together directly, with an entry on each line: a document would take quadratic time for its tables.
#include "formats/model_writer.hpp"

#include <nlohmann/json.hpp>

#include "description/axes.hpp"
#include "discrete/model_check.hpp"
#include "formats/conditions_json.hpp"
#include "section/wall_law.hpp"

namespace hhj::io {
namespace {

/// Keys with the text of their values. One whose text is empty is left out.
using Keys = std::vector<std::pair<std::string, std::string>>;

std::string text_of(std::string_view text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}
std::string text_of(double number) { return exact_text(number + 0.0); }
std::string text_of(std::int64_t number) { return std::to_string(number); }
std::string text_of(int number) { return std::to_string(number); }

template <class Range, class Write>
std::string list_of(const Range& items, const Write& write, const char* separator = ", ") {
    std::string text;
    for (const auto& item : items) text.append(text.empty() ? "" : separator).append(write(item));
    return '[' + text + ']';
}

template <class Range>
std::string list_of(const Range& items) {
    return list_of(items, [](const auto& item) { return text_of(item); });
}

template <class Range, class Write>
std::string lines_of(const Range& items, const Write& write) {
    return items.empty() ? "" : list_of(items, write, ",\n  ");
}

template <class Entry>
std::string entries_text(const std::vector<Entry>& entries) {
    return list_of(
        entries, [](const Entry& entry) { return json_text(entry); }, ",\n  ");
}

std::string object_of(const Keys& keys, const char* separator = ", ") {
    std::string text;
    for (const auto& [key, value] : keys) {
        if (!value.empty()) text.append(text.empty() ? "" : separator).append(text_of(key)).append(": ").append(value);
    }
    return '{' + text + '}';
}

std::string unless_zero(double number) { return number != 0 ? text_of(number) : ""; }
std::string unless_zero(const Vec3& vector) { return vector != Vec3{} ? list_of(vector) : ""; }

std::string text_of(const Scope& on) {
    if (const auto* group = std::get_if<GroupName>(&on.what)) return text_of(group->name);
    if (const auto* tie = std::get_if<TieName>(&on.what)) return object_of({{"tie", text_of(tie->name)}});
    const auto& [nodes, edges, cells] = std::get<Members>(on.what);
    const bool needs_edges = !edges.empty() || (cells.empty() && nodes.size() > 1);
    return object_of({{"nodes", nodes.empty() ? "" : list_of(nodes)},
                      {"edges", needs_edges ? list_of(edges, [](const auto& ends) { return list_of(ends); }) : ""},
                      {"cells", cells.empty() ? "" : list_of(cells)}});
}

std::string text_of(double factor, const std::optional<Varying>& scale) {
    if (!scale || factor == 0) return text_of(factor);
    if (const auto* affine = std::get_if<Affine>(&scale->what)) {
        std::string formula = text_of(factor * affine->constant);
        for (int c = 0; c < 3; ++c)
            formula += affine->slope[c] != 0 ? " + (" + text_of(factor * affine->slope[c]) + ") * " + "xyz"[c] : "";
        return text_of(formula);
    }
    if (const auto* formula = std::get_if<Formula>(&scale->what))
        return text_of(text_of(factor) + " * (" + formula->text() + ')');
    const auto& [ids, values] = std::get<NodeTable>(scale->what);
    Keys keys;
    for (std::size_t i = 0; i < ids.size(); ++i) keys.emplace_back(text_of(ids[i]), text_of(factor * values[i]));
    return object_of(keys);
}

std::string text_of(const Material& m, bool has_density) {
    const bool expands = m.expansion_1 != 0 || m.expansion_2 != 0;
    return object_of({{"young_1", text_of(m.young_1)},
                      {"young_2", text_of(m.young_2)},
                      {"poisson_12", text_of(m.poisson_12)},
                      {"shear_12", text_of(m.shear_12)},
                      {"shear_13", unless_zero(m.shear_13)},
                      {"shear_23", unless_zero(m.shear_23)},
                      {"expansion_1", expands ? text_of(m.expansion_1) : ""},
                      {"expansion_2", expands ? text_of(m.expansion_2) : ""},
                      {"density", has_density ? text_of(m.density) : ""},
                      {"tension_1", unless_zero(m.tension_1)},
                      {"compression_1", unless_zero(m.compression_1)},
                      {"tension_2", unless_zero(m.tension_2)},
                      {"compression_2", unless_zero(m.compression_2)},
                      {"shear_strength", unless_zero(m.shear_strength)}});
}

std::string matrix_text(const std::array<double, 6>& m) {
    return list_of(Triad{{{m[0], m[3], m[4]}, {m[3], m[1], m[5]}, {m[4], m[5], m[2]}}},
                   [](const Vec3& row) { return list_of(row); });
}

/// `materials` has the name of each, by its text.
std::string text_of(const SectionEntry& entry, std::map<std::string, std::string>& materials) {
    const Wall& wall = entry.wall;
    Keys keys{{"on", text_of(entry.on)}};
    if (entry.thickness || entry.plies.empty())
        keys.emplace_back("thickness", text_of(entry.thickness ? 1 : entry.section.thickness, entry.thickness));
    if (!entry.plies.empty()) {
        keys.emplace_back(
            "plies", list_of(entry.plies, [&](const Ply& ply) {
                const std::string& name = materials
                                              .try_emplace(text_of(ply.material, entry.has_density),
                                                           "material " + std::to_string(materials.size() + 1))
                                              .first->second;
                return object_of({{"material", text_of(name)},
                                  {"thickness", text_of(ply.thickness)},
                                  {"angle", ply.angle != 0 ? rounded_text(ply.angle * degrees_per_radian, 15) : ""}});
            }));
    } else if (detail::has_stiffnesses(wall)) {
        keys.emplace_back("stiffness", object_of({{"a", matrix_text(wall.a)},
                                                  {"b", wall.b != Wall{}.b ? matrix_text(wall.b) : ""},
                                                  {"d", matrix_text(wall.d)}}));
    } else {
        keys.insert(keys.end(), {{"young", text_of(entry.section.young)}, {"poisson", text_of(entry.section.poisson)}});
    }
    const auto [k11, k22, k12] = wall.shear;
    keys.insert(keys.end(),
                {{"density", entry.has_density && entry.plies.empty() ? text_of(entry.section.density) : ""},
                 {"expansion", unless_zero(wall.expansion)},
                 {"direction", unless_zero(wall.direction)},
                 {"up", unless_zero(wall.up)},
                 {"offset", unless_zero(wall.offset)},
                 {"shear_stiffness",
                  k11 != 0 ? '[' + list_of(std::array{k11, k12}) + ", " + list_of(std::array{k12, k22}) + ']' : ""}});
    return object_of(keys);
}

std::string text_of(const FileMesh& mesh) {
    std::vector<std::span<const int>> cells(mesh.cell_count());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) cells[cell] = detail::nodes_of(mesh.view(), cell);
    const auto row = [](const auto& items) { return list_of(items); };
    return object_of({{"nodes", lines_of(mesh.nodes, row)},
                      {"cells", lines_of(cells, row)},
                      {"node_numbers", mesh.shows_numbers ? list_of(mesh.node_ids) : ""},
                      {"cell_numbers", mesh.shows_numbers ? list_of(mesh.cell_ids) : ""},
                      {"cell_surfaces", mesh.has_solid_model ? list_of(mesh.cell_surfaces) : ""}},
                     ",\n  ");
}

std::string analysis_text(const Request& r, bool stable_path, const std::vector<Probe>& probes) {
    const std::string limit = r.stop_at_limit ? R"("limit")" : "";
    return object_of({{"type", text_of(analysis_names[static_cast<int>(r.type)])},
                      {"until", r.type == AnalysisType::arc_length ? text_of(r.until) : ""},
                      {"stop", r.stop_probe >= 0 ? object_of({{"probe", text_of(probes[r.stop_probe].name)},
                                                              {"displacement", text_of(r.stop_displacement)}})
                                                 : limit},
                      {"report_at", r.report_at.empty() ? "" : list_of(r.report_at)},
                      {"path", stable_path ? R"("stable")" : ""},
                      {"modes", is_modal(r) ? text_of(r.modes) : ""},
                      {"sign", r.positive_only ? R"("positive")" : ""},
                      {"range", r.range != Request{}.range ? list_of(r.range) : ""}});
}

std::string text_of(const CaseEntry& entry, const std::vector<Probe>& probes) {
    return object_of({{"name", text_of(entry.name)},
                      {"continues", entry.continues ? "true" : ""},
                      {"analysis", analysis_text(entry.request, entry.stable_path, probes)},
                      {"supports", entry.supports ? entries_text(*entry.supports) : ""},
                      {"equations", entry.equations ? entries_text(*entry.equations) : ""},
                      {"loads", entries_text(entry.loads)},
                      {"print", entry.printed ? text_of(*entry.printed) : ""}},
                     ",\n  ");
}

std::string text_of(const TieEntry& tie) {
    return object_of({{"name", text_of(tie.name)},
                      {"type", text_of(tie_names[static_cast<int>(tie.type)])},
                      {"on", tie.on ? text_of(*tie.on) : ""},
                      {"point", tie.point ? list_of(*tie.point) : ""}});
}

std::string text_of(const SpringEntry& entry) {
    const Spring& spring = entry.spring;
    return object_of({{"name", text_of(entry.name)},
                      {"on", text_of(entry.on)},
                      {"to", entry.to ? text_of(*entry.to) : ""},
                      {"stiffness", unless_zero(spring.axial_stiffness) + unless_zero(spring.stiffness)},
                      {"direction", unless_zero(spring.direction)},
                      {"rotation_stiffness", unless_zero(spring.rotation_stiffness)}});
}

std::string text_of(const MassEntry& entry) {
    return object_of(
        {{"on", text_of(entry.on)}, {"mass", text_of(entry.mass.mass)}, {"inertia", unless_zero(entry.mass.inertia)}});
}

}  // namespace

std::string json_text(const LoadEntry& entry) {
    const Load& load = entry.load;
    if (!entry.at_nodes.empty()) {
        Keys table;
        for (const auto& [id, value] : entry.at_nodes) table.emplace_back(text_of(id), list_of(value));
        return object_of({{load.type == LoadType::moment ? "nodal_moments" : "nodal_forces", object_of(table)}});
    }
    if (entry.is_in_edge_axes) return object_of({{"on", text_of(entry.on)}, {"edge_force", list_of(load.vector)}});
    const auto write = [&](double factor) { return text_of(factor, entry.scale); };
    const bool is_number = load.type == LoadType::pressure || detail::is_heat(load.type);
    return object_of({{"on", text_of(entry.on)},
                      {std::string(load_names[static_cast<int>(load.type)]),
                       is_number ? write(load.pressure + load.temperature) : list_of(load.vector, write)}});
}

std::string json_text(const SupportEntry& entry) {
    const Support& support = entry.support;
    const auto holds = [&](Hold hold) { return detail::holds(support.hold, hold); };
    Keys keys{{"name", text_of(entry.name)}, {"on", text_of(entry.on)}};
    if (holds(Hold::along_normal)) {
        const bool is_driven = support.displacement != Vec3{};
        keys.insert(keys.end(),
                    {{"type", holds(Hold::symmetry) ? R"("symmetry")" : ""},
                     {holds(Hold::symmetry) ? "normal" : "direction", list_of(support.normal)},
                     {"displacement",
                      is_driven ? text_of(dot(support.displacement, unit(support.normal)), entry.scales[0]) : ""}});
        return object_of(keys);
    }
    std::vector<std::string> fixed;
    Keys displacement;
    Keys rotation;
    for (int c = 0; c < 3; ++c) {
        const std::string axis(1, "xyz"[c]);
        const std::string name = entry.cylinder ? std::array{"radial", "tangential", "axial"}[c] : axis;
        if (holds(Hold{1U << c})) fixed.push_back(name);
        if (holds(Hold{static_cast<unsigned>(Hold::rotation_x) << c})) fixed.push_back("rotation_" + axis);
        if (support.displacement[c] != 0)
            displacement.emplace_back(name, text_of(support.displacement[c], entry.scales[c]));
        rotation.emplace_back(axis, unless_zero(support.rotation[c]));
    }
    if (holds(Hold::rotation)) fixed.emplace_back("rotation");
    if (holds(Hold::shear)) fixed.emplace_back("shear");
    keys.insert(keys.end(), {{"cylinder", entry.cylinder ? object_of({{"origin", list_of(entry.cylinder->origin)},
                                                                      {"axis", list_of(entry.cylinder->axis)}})
                                                         : ""},
                             {"fix", list_of(fixed)},
                             {"displacement", displacement.empty() ? "" : object_of(displacement)}});
    if (support.rotation != Vec3{})
        keys.emplace_back("rotation", holds(Hold::rotation) ? list_of(support.rotation) : object_of(rotation));
    return object_of(keys);
}

std::string json_text(const EquationEntry& entry) {
    const auto write = [](const EquationEntry::Part& part) {
        return object_of({{"on", text_of(part.on)},
                          {"displacement", unless_zero(part.term.coefficients)},
                          {"rotation", unless_zero(part.term.rotation_coefficients)}});
    };
    return object_of({{"terms", list_of(entry.terms, write)}, {"value", unless_zero(entry.value)}});
}

std::string json_text(const Description& model) {
    std::map<std::string, std::string> names;
    const std::string sections =
        lines_of(model.sections, [&](const SectionEntry& entry) { return text_of(entry, names); });
    Keys materials;
    for (const auto& [text, name] : names) materials.emplace_back(name, text);
    std::ranges::sort(materials);
    Keys probes;
    for (const Probe& probe : model.request.probes) probes.emplace_back(probe.name, list_of(probe.point));
    for (const auto& [index, on] : model.probe_places) probes[index].second = text_of(on);
    std::vector<std::string> cases;
    for (const CaseEntry& entry : model.cases) {
        if (entry.refusal.empty()) cases.push_back(text_of(entry, model.request.probes));
    }
    const auto write = [](const auto& entry) { return text_of(entry); };
    const int membrane = static_cast<int>(model.membrane);
    return object_of(
               {{"format", "1"},
                {"order", model.order ? text_of(*model.order) : ""},
                {"formulation", model.formulation == Formulation::published ? R"("published")" : ""},
                {"membrane", membrane > 0 ? text_of(membrane_names[membrane - 1]) : ""},
                {"smooth", model.smooth == false ? "false" : ""},
                {"transverse_shear", model.transverse_shear ? "true" : ""},
                {"orient", model.orients ? "" : "false"},
                {"materials", materials.empty() ? "" : object_of(materials, ",\n  ")},
                {"sections", sections},
                {"supports", entries_text(model.supports)},
                {"ties", lines_of(model.ties, write)},
                {"equations", model.equations.empty() ? "" : entries_text(model.equations)},
                {"springs", lines_of(model.springs, write)},
                {"masses", lines_of(model.masses, write)},
                {"loads", model.loads.empty() ? "" : entries_text(model.loads)},
                {"analysis",
                 model.cases.empty() ? analysis_text(model.request, model.stable_path, model.request.probes) : ""},
                {"cases", lines_of(cases, [](const std::string& text) { return text; })},
                {"probes", probes.empty() ? "" : object_of(probes)},
                {"mesh", text_of(model.mesh)}},
               ",\n ") +
           '\n';
}

}  // namespace hhj::io
