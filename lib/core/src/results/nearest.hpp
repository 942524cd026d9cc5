// Finds points on the undeformed surface.
#pragma once

#include "discrete/structure.hpp"
#include "hhj/analysis.hpp"

namespace hhj::detail::HHJ_WIDE {

struct Nearest {
    Location location;
    Vec3 position = {};
    Vec3 normal = {};
    double distance = 0;
    double cell_size = 0;
};

/// The cell's point nearest to `point`. False if that is surely further away than `reach`.
bool nearest_in_cell(const Structure& structure, int cell, const Vec3& point, double reach, Nearest& nearest);

/// Of cells that are equally near, the first.
Nearest nearest_on_surface(const Structure& structure, const Vec3& point);

}  // namespace hhj::detail::HHJ_WIDE
