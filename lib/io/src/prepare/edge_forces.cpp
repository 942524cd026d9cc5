#include "prepare/edge_forces.hpp"

#include "prepare/cell_shapes.hpp"

namespace hhj::io {

EdgeForce::EdgeForce(const Vec3& in_edge_axes) : in_edge_axes_(in_edge_axes) {
    fields_ = {Field{.function = component_at<0>, .context = this}, Field{.function = component_at<1>, .context = this},
               Field{.function = component_at<2>, .context = this}};
}

Vec3 EdgeForce::at(const Location& location) const {
    const Shape shape = shape_of_cell(mesh_, location.cell);
    for (int side = 0; side < detail::side_count(shape); ++side) {
        const std::optional<double> r = share_along(shape, side, location.xi);
        if (!r) continue;
        const Vec3 along = unit(side_tangent_at(mesh_, location.cell, side, *r));
        const Vec3 normal = unit(area_vector_at(mesh_, location.cell, location.xi));
        return in_edge_axes_[0] * cross(normal, along) + in_edge_axes_[1] * along + in_edge_axes_[2] * normal;
    }
    return {};
}

}  // namespace hhj::io
