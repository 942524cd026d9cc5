#pragma once

#include <numeric>
#include <vector>

namespace hhj::io {

/// Sorts the numbers below a count into sets, each named by its lowest member.
class DisjointSets {
public:
    explicit DisjointSets(int count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

    int set_of(int member) {
        for (; parent_[member] != member; member = parent_[member]) parent_[member] = parent_[parent_[member]];
        return member;
    }

    void join(int a, int b) {
        a = set_of(a);
        b = set_of(b);
        parent_[std::max(a, b)] = std::min(a, b);
    }

    /// The set of each member.
    std::vector<int> labels() {
        for (int& parent : parent_) parent = parent_[parent];
        return parent_;
    }

private:
    std::vector<int> parent_;
};

}  // namespace hhj::io
