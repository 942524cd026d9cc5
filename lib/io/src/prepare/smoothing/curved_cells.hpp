// Second-order cells from corners and sags.
#pragma once

#include "base/points.hpp"
#include "basis/reference_cell.hpp"

namespace hhj::io {

struct CurvedCell {
    Shape shape = Shape::triangle;
    std::array<Vec3, 4> corners = {};
    std::array<Vec3, 4> sags = {};  ///< from the middle of each side's chord to that of its curve
    Vec3 bulge = {};                ///< of a quadrilateral's centre, off the surface that its sides span

    Vec3 at(const detail::Xi& xi) const;

    /// Whether the solver can take it, after cutting it if it would: the Jacobian must stay well above zero.
    bool is_sound() const;
};

}  // namespace hhj::io
