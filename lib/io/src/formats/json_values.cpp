#include "formats/json_values.hpp"

#include <climits>

namespace hhj::io {
namespace {

constexpr std::string_view axis_names[] = {"x", "y", "z"};

Region region_of(const JsonValue& on) {
    if (on.has("point")) return {Region::Kind::point, {on["point"].vector(), on["point"].vector()}};
    Box box;
    if (on.has("box")) {
        const std::vector<JsonValue> corners = on["box"].elements();
        if (corners.size() != 2) on["box"].fail("expected two opposite corners");
        for (const JsonValue& corner : corners) box.add(corner.vector());
        return {Region::Kind::box, box};
    }
    std::swap(box.low, box.high);
    for (int c = 0; c < 3; ++c) {
        if (on.has(axis_names[c])) box.low[c] = box.high[c] = on[axis_names[c]].number();
    }
    return {Region::Kind::planes, box};
}

Members members_in(const JsonValue& on) {
    on.allow_only({"nodes", "edges", "cells"});
    Members members;
    for (const JsonValue& node : entries(on, "nodes")) members.nodes.push_back(node.integer(0, INT_MAX));
    for (const JsonValue& cell : entries(on, "cells")) members.cells.push_back(cell.integer(0, INT_MAX));
    for (const JsonValue& edge : entries(on, "edges")) {
        const std::vector<JsonValue> ends = ends_of(edge);
        members.edges.push_back({ends[0].integer(0, INT_MAX), ends[1].integer(0, INT_MAX)});
    }
    return members;
}

NodeTable table_of(const JsonValue& given) {
    NodeTable table;
    if (given.is_array()) {
        for (const JsonValue& value : given.elements()) table.values.push_back(value.number());
    } else {
        for (const auto& [key, value] : given.members()) {
            table.ids.push_back(node_number_of(key, given));
            table.values.push_back(value.number());
        }
    }
    if (table.values.empty()) given.fail("the table is empty");
    return table;
}

}  // namespace

std::vector<JsonValue> entries(const JsonValue& parent, std::string_view key) {
    return parent.has(key) ? parent[key].elements() : std::vector<JsonValue>{};
}

std::vector<JsonValue> components_of(const JsonValue& vector) {
    if (!vector.is_array() || vector.elements().size() != 3) vector.vector();  // fails, and says why
    return vector.elements();
}

std::vector<JsonValue> ends_of(const JsonValue& edge) {
    std::vector<JsonValue> ends = edge.elements();
    if (ends.size() != 2) edge.fail("expected the two nodes at the ends of an edge");
    return ends;
}

std::string unique_name(const JsonValue& entry, const std::string& kind, std::set<std::string>& taken) {
    std::string name = entry.has("name") ? entry["name"].text() : std::to_string(taken.size());
    if (!taken.insert(name).second) entry.fail("an earlier " + kind + " goes by the name " + in_quotes(name));
    return name;
}

std::int64_t node_number_of(const std::string& key, const JsonValue& table) {
    const std::optional<std::int64_t> id = parse_integer(key);
    if (!id) table.fail("the keys of a table are the numbers of nodes, and " + in_quotes(key) + " is none");
    return *id;
}

Vec3 direction_of(const JsonValue& given) {
    if (given.vector() == Vec3{}) given.fail("the vector is zero");
    return given.vector();
}

Scope scope_of(const JsonValue& on) {
    if (on.is_array()) on.fail("expected a group or a region, not a list; give an entry for each");
    if (on.is_text()) return {on.origin(), GroupName{on.text()}};
    if (!on.is_object())
        return {on.origin(), GroupName{.name = std::to_string(on.integer(0, INT_MAX)), .is_number = true}};

    if (on.has("edges") || on.has("cells")) return {on.origin(), members_in(on)};
    on.allow_only({"x", "y", "z", "box", "point", "nodes", "edges", "cells", "tie"});
    const std::size_t keys = on.members().size();
    if (keys == 0 || (keys > 1 && (on.has("box") || on.has("point") || on.has("nodes") || on.has("tie")))) {
        on.fail(R"(expected some of "x", "y" and "z", or one of "box", "point", "nodes" and "tie")");
    }
    if (on.has("tie")) return {on.origin(), TieName{on["tie"].text()}};
    if (!on.has("nodes")) return {on.origin(), region_of(on)};
    NodeList list;
    for (const JsonValue& item : on["nodes"].elements())
        list.items.push_back({item.integer(0, INT_MAX), item.origin()});
    return {on.origin(), std::move(list)};
}

std::optional<Varying> varying_of(const JsonValue& given, double& constant) {
    if (given.is_array() || given.is_object()) return Varying{given.origin(), table_of(given)};
    if (!given.is_text()) {
        constant = given.number();
        return std::nullopt;
    }
    const Formula formula(given.text(), given.origin());
    if (!formula.is_constant()) return Varying{given.origin(), formula};
    constant = formula({});
    if (!std::isfinite(constant)) given.fail("the formula is not finite");
    return std::nullopt;
}

}  // namespace hhj::io
