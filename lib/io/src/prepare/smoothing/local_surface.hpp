// The surface near one node, fitted to the nodes around it.
#pragma once

#include <optional>

#include "base/points.hpp"

namespace hhj::io {

/// In a frame at the node with z along the normal, and with r² = x² + y² + z², the surface is the quadric
///
///     z = ax + by + cx² + dxy + ey² + fz² + gxz + hyz
///
/// which is exact on spheres, cylinders and cones. Where that does not fit, the terms r²x, r²y, r²z and r⁴ make it
/// exact on a torus, and two more cubic terms follow a free form through its inflections.
class LocalSurface {
public:
    static constexpr int max_points = 64;

    /// The plane through `origin`.
    static LocalSurface plane(const Vec3& origin, const Vec3& normal, std::span<const Vec3> points);

    /// The least-squares quadric through `origin`, starting from a rough normal. Two rows of points do not show how the
    /// surface bends between them; given the direction `along` the rows, it is taken to be straight across.
    static LocalSurface quadric(const Vec3& origin, const Vec3& normal, std::span<const Vec3> points,
                                const std::optional<Vec3>& along = {});

    /// The same with all the terms, starting from this one's normal.
    LocalSurface refined(std::span<const Vec3> points) const;

    /// Whether it is a plane or a quadric of revolution. Five rows of points along any extrusion fit some other
    /// quadric.
    bool is_plane_or_revolved() const;

    const Vec3& normal() const { return normal_; }

    /// The points' mean distance from the node, and the furthest that one of them is from the surface.
    double size() const { return size_; }
    double misfit() const { return misfit_; }

    /// A misfit under this share of the size allows for coordinates of six digits.
    static constexpr double exact_share = 1e-4;
    bool is_exact() const { return misfit_ <= exact_share * size_; }

    double distance(const Vec3& point) const;

    /// Where the line through `point` meets the surface.
    Vec3 lift(const Vec3& point, const Vec3& direction) const;

private:
    LocalSurface(const Vec3& origin, std::span<const Vec3> points);
    void set_frame(const Vec3& normal, const std::optional<Vec3>& along);

    /// `height` is the damping of f, g and h.
    template <int count>
    void solve(std::span<const Vec3> points, bool ruled, double height);

    /// Sets the misfit, and returns whether the equation's gradient is about the same at all points.
    bool measure(std::span<const Vec3> points);
    Vec3 in_frame(const Vec3& vector) const;

    Vec3 origin_;
    std::array<Vec3, 3> axes_ = {};
    Vec3 normal_ = {};
    std::array<double, 14> terms_ = {};  ///< for lengths in units of `size_`
    double size_ = 0;
    double misfit_ = 0;
};

}  // namespace hhj::io
