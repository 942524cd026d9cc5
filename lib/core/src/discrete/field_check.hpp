#pragma once

#include "hhj/model.hpp"
#include "support/checks.hpp"

namespace hhj::detail {

/// Of a field's value.
inline bool is_usable(double value) { return value < largest_number && value > -largest_number; }

/// A null field passes.
inline Status check_field(const Field* field, const Mesh& mesh) {
    if (field == nullptr || field->node_values.size() == (field->function != nullptr ? 0 : mesh.nodes.size()))
        return {};
    return {Code::invalid_model, "a field needs either a function, or a value for each node of the mesh"};
}

}  // namespace hhj::detail
