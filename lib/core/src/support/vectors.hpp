// Scalar geometry, outside the vectorised kernels. Fixed sizes only: Eigen's dynamic ones reach for the heap.
#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

#include "hhj/model.hpp"
#include "support/lanes.hpp"

namespace hhj::detail {

using Vector3 = Eigen::Vector3d;

inline Vector3 vector_of(const Vec3& v) { return {v[0], v[1], v[2]}; }
inline Vector3 vector_of(const Real3& v, int index) { return {lane(v.x, index), lane(v.y, index), lane(v.z, index)}; }
inline Vec3 array_of(const Vector3& v) { return {v.x(), v.y(), v.z()}; }

/// A node's three entries in a vector of dofs.
inline Eigen::Map<Vector3> node_part(std::span<double> dofs, int node) {
    return Eigen::Map<Vector3>(&dofs[3 * static_cast<std::size_t>(node)]);
}

inline Vector3 node_value(std::span<const double> dofs, int node) {
    return Eigen::Map<const Vector3>(&dofs[3 * static_cast<std::size_t>(node)]);
}

}  // namespace hhj::detail
