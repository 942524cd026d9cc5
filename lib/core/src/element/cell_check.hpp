#pragma once

#include "element/reference_element.hpp"

namespace hhj::detail::HHJ_WIDE {

/// Fails for a cell that is degenerate or folded at a corner or a quadrature point.
Status check_cell(const ReferenceElement& element, const Vec3* position);

/// The cell's unit normal at a point.
Vec3 normal_at(const ReferenceElement& element, const Vec3* position, const Slope* shapes);

}  // namespace hhj::detail::HHJ_WIDE
