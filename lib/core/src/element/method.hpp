#pragma once

#include "basis/reference_cell.hpp"
#include "hhj/status.hpp"

namespace hhj::detail {

/// Fails for a method outside the enumerations or the orders 1 to 4.
inline Status check_method(const Method& method) {
    if (method.order < 1 || method.order > max_order) return {Code::invalid_argument, "the order must be 1 to 4"};
    if (method.order > highest_order) return {Code::invalid_argument, "the order is above this build's HHJ_MAX_ORDER"};
    if (method.formulation != Formulation::standard && method.formulation != Formulation::published) {
        return {Code::invalid_argument, "the formulation is unknown"};
    }
    if (method.membrane < Membrane::automatic || method.membrane > Membrane::full) {
        return {Code::invalid_argument, "the membrane is unknown"};
    }
    return {};
}

}  // namespace hhj::detail
