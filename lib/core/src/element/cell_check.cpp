#include "element/cell_check.hpp"

#include "support/vectors.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// A₁ × A₂
template <class Shapes>
Vector3 area_at(const ReferenceElement& e, const Vec3* position, const Shapes* shapes) {
    Vector3 a1 = Vector3::Zero();
    Vector3 a2 = Vector3::Zero();
    for (int i = 1; i < e.nodes; ++i) {
        const Vector3 x = vector_of(position[i]) - vector_of(position[0]);
        a1 += shapes[i].d1 * x;
        a2 += shapes[i].d2 * x;
    }
    return a1.cross(a2);
}

}  // namespace

Vec3 normal_at(const ReferenceElement& element, const Vec3* position, const Slope* shapes) {
    return array_of(area_at(element, position, shapes).normalized());
}

Status check_cell(const ReferenceElement& e, const Vec3* position) {
    double size = 0;
    for (int i = 1; i < e.nodes; ++i) {
        if (!vector_of(position[i]).allFinite()) return {Code::invalid_model, "a coordinate is not finite"};
        size = std::max(size, (vector_of(position[i]) - vector_of(position[0])).lpNorm<Eigen::Infinity>());
    }
    // Within these bounds the powers of the size in the weights stay finite.
    constexpr double size_limit = 1e30;
    if (!(size >= 1 / size_limit && size <= size_limit)) {
        return {Code::invalid_model, size < 1 ? "the cell is degenerate: it has no size" : "the cell is too large"};
    }

    Vector3 mean = Vector3::Zero();
    for (int q = 0; q < e.loading.count; ++q) {
        mean += e.loading.points[q].weight * area_at(e, position, e.loading.shapes(q));
    }
    constexpr double least_area = 1e-10;  // over the square of the size
    const double least = least_area * size * size;
    if (mean.norm() <= least) return {Code::invalid_model, "the cell is degenerate or folded: it has no area"};
    mean.normalize();

    const auto check = [&](const auto& table) -> Status {
        for (int q = 0; q < table.count; ++q) {
            const Vector3 area = area_at(e, position, table.shapes(q));
            if (area.norm() <= least) {
                return {Code::invalid_model, "the cell is degenerate: a side has no length, or two sides are in line"};
            }
            if (area.dot(mean) <= least) return {Code::invalid_model, "the cell is folded, or not convex"};
        }
        return {};
    };
    Status status = check(e.loading);
    if (status) status = check(e.boundary);
    return status ? check(e.corners) : status;
}

}  // namespace hhj::detail::HHJ_WIDE
