// The cells round a node, as far as the surface is smooth. A node on a fold has a fan on each side.
#pragma once

#include "prepare/smoothing/creases.hpp"

namespace hhj::io {

class Fans {
public:
    explicit Fans(const Creases& creases);

    int count() const { return detail::length(closed_); }

    /// Corners are numbered as in `Creases`. The fourth of a triangle has the fan -1.
    int of(int corner) const { return fan_of_[corner]; }
    std::span<const int> corners(int fan) const {
        return std::span(corners_).subspan(starts_[fan], starts_[fan + 1] - starts_[fan]);
    }

    /// Where its node is.
    const Vec3& point(int fan) const { return points_[fan]; }

    /// Whether it goes all round its node.
    bool is_closed(int fan) const { return closed_[fan]; }

private:
    std::vector<int> fan_of_;
    std::vector<int> starts_;
    std::vector<int> corners_;
    std::vector<Vec3> points_;
    std::vector<bool> closed_;
};

}  // namespace hhj::io
