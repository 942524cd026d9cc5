// The "supports" and the "loads" of a model file, or of one of its cases.
#pragma once

#include "description/description.hpp"
#include "formats/json_values.hpp"

namespace hhj::io {

/// In the order of `LoadType`.
inline constexpr std::string_view load_names[] = {
    "force",    "line_force", "total_force", "line_moment",          "area_force",
    "pressure", "gravity",    "temperature", "temperature_gradient", "moment"};

std::vector<SupportEntry> supports_of(const JsonValue& parent);

/// The entries are numbered from `first_index` on.
std::vector<LoadEntry> loads_of(const JsonValue& parent, int first_index = 0);

}  // namespace hhj::io
