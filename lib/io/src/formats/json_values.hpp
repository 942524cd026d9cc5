// The values that several kinds of entry in a model file have.
#pragma once

#include <optional>

#include "base/json_input.hpp"
#include "description/scope.hpp"
#include "description/varying.hpp"

namespace hhj::io {

/// Of a list that may be absent.
std::vector<JsonValue> entries(const JsonValue& parent, std::string_view key);

inline double number_or(const JsonValue& parent, std::string_view key, double otherwise = 0) {
    return parent.has(key) ? parent[key].number() : otherwise;
}

/// An entry's "name", or else its index, which is the number of `taken` names. Adds it to those.
std::string unique_name(const JsonValue& entry, const std::string& kind, std::set<std::string>& taken);

std::int64_t node_number_of(const std::string& key, const JsonValue& table);

/// The three of a vector, and the two of an edge.
std::vector<JsonValue> components_of(const JsonValue& vector);
std::vector<JsonValue> ends_of(const JsonValue& edge);

/// A vector that is not zero.
Vec3 direction_of(const JsonValue& given);

Scope scope_of(const JsonValue& on);

/// Reads a number, a formula or a table. If it is the same everywhere, that goes to `constant` and nothing is returned.
std::optional<Varying> varying_of(const JsonValue& given, double& constant);

}  // namespace hhj::io
