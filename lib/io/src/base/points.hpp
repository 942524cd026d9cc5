// Arithmetic on points, and a search among many.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "hhj/model.hpp"

namespace hhj::io {

inline Vec3 operator+(const Vec3& a, const Vec3& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
inline Vec3 operator-(const Vec3& a, const Vec3& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
inline Vec3 operator*(double s, const Vec3& a) { return {s * a[0], s * a[1], s * a[2]}; }
inline double dot(const Vec3& a, const Vec3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline double norm(const Vec3& a) { return std::sqrt(dot(a, a)); }
inline Vec3 unit(const Vec3& a) { return 1 / norm(a) * a; }

inline Vec3 cross(const Vec3& a, const Vec3& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline constexpr double degrees_per_radian = 57.29577951308232;

inline double degrees_between(const Vec3& a, const Vec3& b) {
    return std::atan2(norm(cross(a, b)), dot(a, b)) * degrees_per_radian;
}

inline double distance_to_segment(const Vec3& p, const Vec3& a, const Vec3& b) {
    return norm(p - a - std::clamp(dot(p - a, b - a) / dot(b - a, b - a), 0.0, 1.0) * (b - a));
}

/// Whether two vectors can be one that turns from a node of a curved rim to the next.
inline bool are_neighbouring(const Vec3& a, const Vec3& b) { return norm(a - b) <= 0.55 * std::min(norm(a), norm(b)); }

struct Box {
    Vec3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Vec3 high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

    void add(const Vec3& point) {
        for (int c = 0; c < 3; ++c) {
            low[c] = std::min(low[c], point[c]);
            high[c] = std::max(high[c], point[c]);
        }
    }

    Box widened(double margin) const {
        return {low - Vec3{margin, margin, margin}, high + Vec3{margin, margin, margin}};
    }
    double diagonal() const { return norm(high - low); }

    bool holds(const Vec3& p) const {
        return p[0] >= low[0] && p[0] <= high[0] && p[1] >= low[1] && p[1] <= high[1] && p[2] >= low[2] &&
               p[2] <= high[2];
    }
};

/// A k-d tree over some of the points, which a graded mesh slows no more than an even one.
class PointTree {
public:
    PointTree(std::span<const Vec3> points, std::vector<int> members)
        : points_(points), members_(std::move(members)), axes_(members_.size()) {
        split(0, members_.size());
    }

    template <class Visit>
    void for_each_in(const Box& box, const Visit& visit) const {
        search(0, members_.size(), box, visit);
    }

private:
    void split(std::size_t begin, std::size_t end) {
        if (end - begin < 2) return;
        Box box;
        for (std::size_t i = begin; i < end; ++i) box.add(points_[members_[i]]);
        const Vec3 extent = box.high - box.low;
        const std::size_t middle = (begin + end) / 2;
        const auto axis = axes_[middle] =
            static_cast<std::uint8_t>(std::max_element(extent.begin(), extent.end()) - extent.begin());
        std::nth_element(members_.begin() + begin, members_.begin() + middle, members_.begin() + end,
                         [&](int a, int b) { return points_[a][axis] < points_[b][axis]; });
        split(begin, middle);
        split(middle + 1, end);
    }

    template <class Visit>
    void search(std::size_t begin, std::size_t end, const Box& box, const Visit& visit) const {
        if (begin == end) return;
        const std::size_t middle = (begin + end) / 2;
        const Vec3& point = points_[members_[middle]];
        const int axis = axes_[middle];
        if (box.holds(point)) visit(members_[middle]);
        if (box.low[axis] <= point[axis]) search(begin, middle, box, visit);
        if (box.high[axis] >= point[axis]) search(middle + 1, end, box, visit);
    }

    std::span<const Vec3> points_;
    std::vector<int> members_;
    std::vector<std::uint8_t> axes_;
};

}  // namespace hhj::io
