#include "prepare/smoothing/fans.hpp"

namespace hhj::io {

Fans::Fans(const Creases& creases) : fan_of_(creases.side_count(), -1), starts_{0} {
    DisjointSets sets(creases.side_count());
    std::vector<int> used;
    for (int side = 0; side < creases.side_count(); ++side) {
        if (side % 4 < creases.surface.topology.sides(side / 4)) used.push_back(side);
        if (!creases.is_open(side)) continue;
        const int other = creases.partner[side];
        const bool same_way = creases.node_at(other) == creases.node_at(side);
        sets.join(side, same_way ? other : creases.next(other));
        sets.join(creases.next(side), same_way ? creases.next(other) : other);
    }
    for (const int corner : used) {
        const int first = sets.set_of(corner);
        if (first == corner) {
            starts_.push_back(0);
            points_.push_back(creases.point_at(corner));
        }
        fan_of_[corner] = first == corner ? detail::length(starts_) - 2 : fan_of_[first];
        ++starts_[fan_of_[corner] + 1];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    closed_.assign(starts_.size() - 1, true);
    corners_.resize(used.size());
    std::vector<int> filled = starts_;
    for (const int corner : used) {
        corners_[filled[fan_of_[corner]]++] = corner;
        if (!creases.is_open(corner)) closed_[fan_of_[corner]] = closed_[fan_of_[creases.next(corner)]] = false;
    }
}

}  // namespace hhj::io
