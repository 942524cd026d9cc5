#include "formats/links_json.hpp"

namespace hhj::io {
namespace {

Vec3 vector_or_zero(const JsonValue& parent, std::string_view key) {
    return parent.has(key) ? parent[key].vector() : Vec3{};
}

TieEntry tie_of(const JsonValue& given, std::set<std::string>& names) {
    given.allow_only({"name", "type", "on", "point"});
    TieEntry tie{given.origin(), unique_name(given, "tie", names), TieType{given["type"].choice(tie_names)}};
    if (given.has("on") || tie.type != TieType::rigid || !given.has("point")) tie.on = scope_of(given["on"]);
    if (given.has("point")) tie.point = given["point"].vector();
    return tie;
}

EquationEntry equation_of(const JsonValue& given) {
    given.allow_only({"terms", "value"});
    EquationEntry equation{.origin = given.origin(), .value = number_or(given, "value")};
    for (const JsonValue& term : given["terms"].elements()) {
        term.allow_only({"on", "displacement", "rotation"});
        if (!term.has("rotation") && !term.has("displacement"))
            term.fail(R"(the term needs the coefficients of a "displacement" or a "rotation")");
        equation.terms.push_back({scope_of(term["on"]),
                                  {.coefficients = vector_or_zero(term, "displacement"),
                                   .rotation_coefficients = vector_or_zero(term, "rotation")}});
    }
    return equation;
}

JoinEntry join_of(const JsonValue& given) {
    given.allow_only({"on", "type", "distance"});
    constexpr std::string_view types[] = {"rigid", "hinged"};
    JoinEntry join{given.origin(), scope_of(given["on"]), given.has("type") && given["type"].choice(types) == 1};
    if (given.has("distance")) join.distance = given["distance"].number();
    if (join.distance.value_or(0) < 0) given["distance"].fail("the distance must not be negative");
    return join;
}

SpringEntry spring_of(const JsonValue& given, std::set<std::string>& names) {
    given.allow_only({"name", "on", "to", "stiffness", "direction", "rotation_stiffness"});
    SpringEntry entry{given.origin(), unique_name(given, "spring", names), scope_of(given["on"])};
    Spring& spring = entry.spring;
    if (given.has("to")) entry.to = scope_of(given["to"]);
    if (!given.has("stiffness") && !given.has("rotation_stiffness"))
        given.fail(R"(the spring needs a "stiffness" or a "rotation_stiffness")");
    const auto read = [&](std::string_view key, Vec3& along_axes, double& single) {
        if (!given.has(key)) return;
        if (given[key].is_array()) {
            along_axes = given[key].vector();
        } else {
            single = given[key].number();
        }
    };
    read("stiffness", spring.stiffness, spring.axial_stiffness);
    read("rotation_stiffness", spring.rotation_stiffness, spring.hinge_stiffness);
    if (given.has("direction")) {
        if (!given.has("stiffness") || given["stiffness"].is_array())
            given["direction"].fail(R"(this goes with a "stiffness" that is one number)");
        spring.direction = direction_of(given["direction"]);
    }
    return entry;
}

}  // namespace

std::vector<EquationEntry> equations_of(const JsonValue& parent) {
    std::vector<EquationEntry> equations;
    for (const JsonValue& given : entries(parent, "equations")) equations.push_back(equation_of(given));
    return equations;
}

void read_links(const JsonValue& root, Description& model) {
    std::set<std::string> ties;
    std::set<std::string> springs;
    for (const JsonValue& given : entries(root, "ties")) model.ties.push_back(tie_of(given, ties));
    model.equations = equations_of(root);
    for (const JsonValue& given : entries(root, "joins")) model.joins.push_back(join_of(given));
    for (const JsonValue& given : entries(root, "springs")) model.springs.push_back(spring_of(given, springs));
    for (const JsonValue& given : entries(root, "masses")) {
        given.allow_only({"on", "mass", "inertia"});
        model.masses.push_back({given.origin(),
                                scope_of(given["on"]),
                                {.mass = given["mass"].number(), .inertia = vector_or_zero(given, "inertia")}});
    }
    if (!root.has("cuts")) return;
    for (const auto& [name, given] : root["cuts"].members()) {
        given.allow_only({"on", "from"});
        model.cuts.push_back({given.origin(), name, scope_of(given["on"]), given["from"].vector()});
    }
}

}  // namespace hhj::io
