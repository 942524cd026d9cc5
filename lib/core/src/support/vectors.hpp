// Scalar geometry, outside the vectorised kernels. Fixed sizes only: Eigen's dynamic ones reach for the heap.
#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

#include "hhj/model.hpp"

static_assert(EIGEN_VERSION_AT_LEAST(3, 4, 0), "Eigen 3.4 or later is needed");

namespace hhj::detail {

using Vector3 = Eigen::Vector3d;

inline Vector3 vector_of(const Vec3& v) { return {v[0], v[1], v[2]}; }
inline Vec3 array_of(const Vector3& v) { return {v.x(), v.y(), v.z()}; }

/// Of a vector of any length but zero. It is scaled first, so that its square neither overflows nor vanishes.
inline Vector3 unit_of(const Vec3& given) {
    return (vector_of(given) / vector_of(given).lpNorm<Eigen::Infinity>()).normalized();
}

}  // namespace hhj::detail
