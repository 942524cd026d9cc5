// The solution at any point of a cell.
#pragma once

#include "element/metric.hpp"

namespace hhj::detail::HHJ_WIDE {

struct Fields {
    Real3 position;  ///< from the first corner
    Real3 displacement;
    Real3 normal;
    RealTensor membrane_force;
    RealTensor moment;
};

/// From the kernel's unknowns and the stresses' `samples`. Needs `set_weights`.
Fields fields_at(const Cells& cells, Kernel& kernel, const Real* samples, const Xi& xi, bool linear);

}  // namespace hhj::detail::HHJ_WIDE
