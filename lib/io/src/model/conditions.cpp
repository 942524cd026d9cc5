// The sections, supports and loads of a model file.
#include "model/model_data.hpp"
#include "discrete/model_check.hpp"

namespace hhj::io {
namespace {

constexpr std::string_view hold_names[] = {"x", "y", "z", "rotation"};
constexpr std::string_view support_types[] = {"clamped", "pinned", "symmetry"};

/// In the order of `LoadType`.
constexpr std::string_view load_names[] = {"force",      "line_force", "total_force", "line_moment",
                                           "area_force", "pressure",   "gravity"};

std::vector<JsonValue> entries(const JsonValue& root, std::string_view key) {
    return root.has(key) ? root[key].elements() : std::vector<JsonValue>{};
}

Support held_by(const JsonValue& entry) {
    Support support;
    if (entry.has("type")) {
        constexpr Hold holds[] = {Hold::clamped, Hold::pinned, Hold::symmetry};
        support.hold = holds[entry["type"].choice(support_types)];
    }
    for (const JsonValue& item : entries(entry, "fix")) {
        const std::string name = lower_case(item.text());
        if (name.size() <= 4 && (name.starts_with('r') || name.starts_with("ur"))) {
            item.fail("unknown value " + in_quotes(item.text()) +
                      "; the only rotation is that about the edge, \"rotation\"");
        }
        support.hold = support.hold | Hold{1U << item.choice(hold_names)};
    }
    if (entry.has("displacement")) {
        const JsonValue given = entry["displacement"];
        if (given.is_array()) {
            support.displacement = given.vector();
            support.hold = support.hold | Hold::pinned;
        } else {
            given.allow_only({"x", "y", "z"});
            for (int c = 0; c < 3; ++c) {
                if (!given.has(hold_names[c])) continue;
                support.displacement[c] = given[hold_names[c]].number();
                support.hold = support.hold | Hold{1U << c};
            }
        }
    }
    if (entry.has("rotation")) {
        support.rotation = entry["rotation"].vector();
        support.hold = support.hold | Hold::rotation;
    }
    if (support.hold == Hold::none)
        entry.fail(R"(the support holds nothing; give "type", "fix", "displacement" or "rotation")");
    return support;
}

}  // namespace

void read_sections(const JsonValue& root, Selector& selector, ModelData& data) {
    data.cell_sections.assign(data.mesh.cell_count(), -1);
    for (const JsonValue& entry : root["sections"].elements()) {
        entry.allow_only({"on", "thickness", "young", "poisson", "density"});
        for (const int cell : selector.select(entry["on"], Target::section).cells)
            data.cell_sections[cell] = detail::length(data.sections);
        data.sections.push_back({entry["thickness"].number(), entry["young"].number(),
                                 entry.has("poisson") ? entry["poisson"].number() : 0,
                                 entry.has("density") ? entry["density"].number() : 0});
        if (!entry.has("poisson"))
            data.warnings.push_back(entry.path() + ": \"poisson\" is not given, and is taken as 0");
    }
    const auto bare = std::find(data.cell_sections.begin(), data.cell_sections.end(), -1);
    if (bare != data.cell_sections.end()) {
        root["sections"].fail("no section is given for " +
                              counted(std::count(bare, data.cell_sections.end(), -1), "cell") + ", such as " +
                              data.mesh.cell_name(static_cast<int>(bare - data.cell_sections.begin())));
    }
}

void read_supports(const JsonValue& root, Selector& selector, ModelData& data) {
    std::set<std::string> names;
    for (const JsonValue& entry : entries(root, "supports")) {
        entry.allow_only({"on", "name", "type", "fix", "normal", "displacement", "rotation"});
        Support support = held_by(entry);
        const Selected& selected = data.selections.emplace_back(selector.select(entry["on"], Target::support));
        support.on = selected.view();
        if (detail::holds(support.hold, Hold::rotation)) {
            if (selected.edges.empty())
                entry["on"].fail("a rotation is held along edges, and the selection has no whole edge");
            if (!selected.nodes.empty()) {
                data.warnings.push_back(entry.path() + ": " + data.mesh.node_name(selected.nodes[0]) +
                                        " is on no selected edge, so its rotation is not held");
            }
        }
        if (detail::holds(support.hold, Hold::along_normal)) {
            support.normal =
                entry.has("normal") ? entry["normal"].vector() : selector.plane_normal(entry["on"], selected);
        } else if (entry.has("normal")) {
            entry["normal"].fail("only a support of the type \"symmetry\" takes a normal");
        }
        const std::string name = entry.has("name") ? entry["name"].text() : std::to_string(data.supports.size());
        if (!names.insert(name).second) entry.fail("an earlier support goes by the name " + in_quotes(name));
        data.support_names.push_back(name);
        data.supports.push_back(support);
    }
}

void read_loads(const JsonValue& root, Selector& selector, ModelData& data) {
    std::vector<std::string_view> keys(std::begin(load_names), std::end(load_names));
    keys.emplace_back("on");
    int index = 0;
    for (const JsonValue& entry : entries(root, "loads")) {
        entry.allow_only(keys);
        const std::size_t before = data.loads.size();
        for (int kind = 0; kind < detail::length(std::span(load_names)); ++kind) {
            if (!entry.has(load_names[kind])) continue;
            const LoadType type{kind};
            const Target target = type == LoadType::force       ? Target::nodes
                                  : type < LoadType::area_force ? Target::edges
                                                                : Target::cells;
            const JsonValue value = entry[load_names[kind]];
            Load load{data.selections.emplace_back(selector.select(entry["on"], target)).view(), type};
            if (type == LoadType::pressure) {
                load.pressure = value.number();
            } else {
                load.vector = value.vector();
            }
            const auto weightless = std::count_if(load.on.cells.begin(), load.on.cells.end(), [&](int cell) {
                return type == LoadType::gravity && data.sections[data.cell_sections[cell]].density == 0;
            });
            if (weightless > 0)
                data.warnings.push_back(entry.path() + ": gravity does not act on " + counted(weightless, "cell") +
                                        " without a density");
            data.loads.push_back(load);
            data.load_entries.push_back(index);
        }
        if (data.loads.size() == before) entry.fail("the entry has no load" + suggestion("", load_names));
        ++index;
    }
}

}  // namespace hhj::io
