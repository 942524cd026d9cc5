#include "formats/conditions_json.hpp"

#include "discrete/model_check.hpp"

namespace hhj::io {
namespace {

using Names = std::vector<std::string_view>;

Names direction_names(const SupportEntry& entry) {
    return entry.cylinder ? Names{"radial", "tangential", "axial"} : Names{"x", "y", "z"};
}

bool is_on_tie(const Scope& on) { return std::holds_alternative<TieName>(on.what); }

void read_fixed(const JsonValue& item, SupportEntry& entry) {
    Names names = direction_names(entry);
    std::vector<Hold> holds{Hold::x, Hold::y, Hold::z, Hold::rotation};
    names.emplace_back("rotation");
    if (is_on_tie(entry.on)) {
        names.insert(names.end(), {"rotation_x", "rotation_y", "rotation_z"});
        holds.insert(holds.end(), {Hold::rotation_x, Hold::rotation_y, Hold::rotation_z});
    } else {
        names.emplace_back("shear");
        holds.push_back(Hold::shear);
        const std::string name = lower_case(item.text());
        if ((name.size() <= 4 && (name.starts_with('r') || name.starts_with("ur"))) || name.starts_with("rotation_"))
            item.fail("unknown value " + in_quotes(item.text()) +
                      "; the only rotation is that about the edge, \"rotation\"");
    }
    entry.support.hold = entry.support.hold | holds[item.choice(names)];
}

void read_displacement(const JsonValue& given, SupportEntry& entry) {
    const Names names = direction_names(entry);
    if (!given.is_array()) given.allow_only(names);
    for (int c = 0; c < 3; ++c) {
        if (!given.is_array() && !given.has(names[c])) continue;
        entry.support.displacement[c] = 1;
        entry.scales[c] =
            varying_of(given.is_array() ? components_of(given)[c] : given[names[c]], entry.support.displacement[c]);
        entry.support.hold = entry.support.hold | Hold{1U << c};
    }
}

/// The displacement is then one number, along the direction.
void read_direction(const JsonValue& given, SupportEntry& entry) {
    Support& support = entry.support;
    if (support.hold != Hold::none || given.has("rotation") || given.has("cylinder") || given.has("normal"))
        given["direction"].fail("this holds one direction alone; give another entry for all else");
    support.hold = Hold::along_normal;
    support.normal = direction_of(given["direction"]);
    entry.has_normal = true;
    if (!given.has("displacement")) return;
    double length = 1;
    entry.scales.fill(varying_of(given["displacement"], length));
    support.displacement = length * unit(support.normal);
}

void read_rotation(const JsonValue& given, SupportEntry& entry) {
    Support& support = entry.support;
    if (!given.is_object() || !is_on_tie(entry.on)) {
        support.rotation = given.vector();
        support.hold = support.hold | Hold::rotation;
        return;
    }
    const Names names{"x", "y", "z"};
    given.allow_only(names);
    for (int c = 0; c < 3; ++c) {
        support.rotation[c] = number_or(given, names[c]);
        if (given.has(names[c])) support.hold = support.hold | Hold{static_cast<unsigned>(Hold::rotation_x) << c};
    }
}

SupportEntry support_of(const JsonValue& given) {
    given.allow_only({"on", "name", "type", "fix", "normal", "displacement", "rotation", "direction", "cylinder"});
    SupportEntry entry{.origin = given.origin(), .on = scope_of(given["on"]), .has_normal = given.has("normal")};
    Support& support = entry.support;
    if (given.has("cylinder")) {
        given["cylinder"].allow_only({"origin", "axis"});
        entry.cylinder = {given["cylinder"].has("origin") ? given["cylinder"]["origin"].vector() : Vec3{},
                          direction_of(given["cylinder"]["axis"])};
    }
    if (given.has("type")) {
        constexpr std::string_view types[] = {"clamped", "pinned", "symmetry"};
        constexpr Hold holds[] = {Hold::clamped, Hold::pinned, Hold::symmetry};
        support.hold = holds[given["type"].choice(types)];
    }
    for (const JsonValue& item : entries(given, "fix")) read_fixed(item, entry);
    if (given.has("direction")) {
        read_direction(given, entry);
        return entry;
    }
    if (given.has("displacement")) read_displacement(given["displacement"], entry);
    if (given.has("rotation")) read_rotation(given["rotation"], entry);
    if (support.hold == Hold::none)
        given.fail(R"(the support holds nothing; give "type", "fix", "direction", "displacement" or "rotation")");
    if (given.has("normal")) {
        if (!detail::holds(support.hold, Hold::along_normal))
            given["normal"].fail("only a support of the type \"symmetry\" takes a normal");
        support.normal = given["normal"].vector();
    }
    return entry;
}

/// Each component that varies becomes a load of its own.
void read_load(LoadEntry entry, const JsonValue& value, std::vector<LoadEntry>& loads) {
    Load& load = entry.load;
    if (load.type == LoadType::pressure || detail::is_heat(load.type)) {
        double& number = load.type == LoadType::pressure ? load.pressure : load.temperature;
        number = 1;
        entry.scale = varying_of(value, number);
        loads.push_back(entry);
        return;
    }
    const std::size_t before = loads.size();
    const std::vector<JsonValue> components = components_of(value);
    for (int c = 0; c < 3; ++c) {
        const std::optional<Varying> scale = varying_of(components[c], load.vector[c]);
        if (!scale) continue;
        if (load.type == LoadType::total_force) components[c].fail(R"(a total cannot vary; give a "line_force")");
        if (load.type == LoadType::moment) components[c].fail(R"(a total cannot vary; give a "line_moment")");
        if (is_on_tie(entry.on)) components[c].fail("a load on a tie's point cannot vary");
        loads.push_back({entry.origin, entry.on, {.type = load.type}, scale});
        loads.back().load.vector[c] = 1;
    }
    // The core takes the part along the edge only of a moment that varies.
    if (load.type == LoadType::line_moment && loads.size() > before)
        entry.scale = {entry.origin, Formula("1", entry.origin)};
    if (load.vector != Vec3{} || loads.size() == before) loads.push_back(entry);
}

std::vector<LoadEntry> nodal_loads_in(const JsonValue& given) {
    std::vector<LoadEntry> loads;
    given.allow_only({"nodal_forces", "nodal_moments"});
    for (const auto& [key, table] : given.members()) {
        loads.push_back(
            {.origin = given.origin(), .load = {.type = key == "nodal_forces" ? LoadType::force : LoadType::moment}});
        for (const auto& [node, value] : table.members())
            loads.back().at_nodes.emplace_back(node_number_of(node, table), value.vector());
        if (loads.back().at_nodes.empty()) table.fail("the table is empty");
    }
    return loads;
}

/// One entry may give several loads.
std::vector<LoadEntry> loads_in(const JsonValue& given) {
    Names keys(std::begin(load_names), std::end(load_names));
    keys.insert(keys.end(), {"on", "from", "edge_force", "nodal_forces", "nodal_moments"});
    given.allow_only(keys);
    if (given.has("nodal_forces") || given.has("nodal_moments")) return nodal_loads_in(given);
    if (given.has("from") && !given.has("pressure")) given["from"].fail(R"(this goes with a "pressure")");
    std::vector<LoadEntry> loads;
    for (int kind = 0; kind < std::ssize(load_names); ++kind) {
        if (!given.has(load_names[kind])) continue;
        LoadEntry entry{given.origin(), scope_of(given["on"]), {.type = LoadType{kind}}};
        if (entry.load.type == LoadType::pressure && given.has("from")) entry.from = given["from"].vector();
        read_load(entry, given[load_names[kind]], loads);
    }
    if (given.has("edge_force"))
        loads.push_back({.origin = given.origin(),
                         .on = scope_of(given["on"]),
                         .load = {.type = LoadType::line_force, .vector = given["edge_force"].vector()},
                         .is_in_edge_axes = true});
    if (loads.empty()) given.fail("the entry has no load" + suggestion("", load_names));
    return loads;
}

}  // namespace

std::vector<SupportEntry> supports_of(const JsonValue& parent) {
    std::vector<SupportEntry> supports;
    std::set<std::string> names;
    for (const JsonValue& entry : entries(parent, "supports")) {
        supports.push_back(support_of(entry));
        supports.back().name = unique_name(entry, "support", names);
    }
    return supports;
}

std::vector<LoadEntry> loads_of(const JsonValue& parent, int first_index) {
    std::vector<LoadEntry> loads;
    int index = first_index;
    for (const JsonValue& given : entries(parent, "loads")) {
        for (LoadEntry& load : loads_in(given)) loads.emplace_back(std::move(load)).index = index;
        ++index;
    }
    return loads;
}

}  // namespace hhj::io
