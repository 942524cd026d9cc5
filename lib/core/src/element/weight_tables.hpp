// The part of the weights that all cells share: their block structure, and the tables of the reference cell.
// cell_weights.cpp fills in the rest, in the order given here.
#pragma once

#include "element/reference_element.hpp"

namespace hhj::detail::HHJ_WIDE {

void carve_weights(Arena& arena, ReferenceElement& element);
void build_weights(ReferenceElement& element, std::span<double> work);

}  // namespace hhj::detail::HHJ_WIDE
