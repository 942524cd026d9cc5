#include "prepare/orientation.hpp"

namespace hhj::io {
namespace {

/// A minority of this share, by area or by number, is too large to be called a slip.
constexpr double largest_minority = 0.45;

/// The cells that smooth edges connect with `start`. Sets `facing` to 0 or 1 for them, as they face with or against it.
std::vector<int> grow_patch(const Surface& s, int start, std::vector<int>& facing, bool& one_sided) {
    std::vector<int> patch{start};
    facing[start] = 0;
    for (std::size_t next = 0; next < patch.size(); ++next) {
        const int cell = patch[next];
        for (int side = 0; side < s.topology.sides(cell); ++side) {
            const int edge = s.topology.edge(cell, side);
            const auto sides = s.topology.sides_on(edge);
            if (sides.size() != 2) continue;
            const int other = sides[sides[0].cell == cell ? 1 : 0].cell;
            const int due = facing[cell] ^ (s.opposed(sides[0], sides[1]) ? 1 : 0);
            if (facing[other] == due || !(s.turn(sides[0], sides[1]) < kink_degrees)) continue;
            if (facing[other] < 0) {
                facing[other] = due;
                patch.push_back(other);
            } else {
                one_sided = true;
            }
        }
    }
    return patch;
}

}  // namespace

Orientation find_orientation(const Surface& s) {
    Orientation result{{}, std::vector<bool>(s.mesh.cell_count())};
    std::vector<int> facing(s.mesh.cell_count(), -1);
    for (int start = 0; start < s.mesh.cell_count(); ++start) {
        if (facing[start] >= 0) continue;
        bool one_sided = false;
        const std::vector<int> patch = grow_patch(s, start, facing, one_sided);
        double area[2] = {};
        double count[2] = {};
        for (const int cell : patch) {
            area[facing[cell]] += norm(s.area(cell));
            count[facing[cell]] += 1;
        }
        const int minority = area[1] <= area[0] ? 1 : 0;
        const bool ambiguous = one_sided || area[minority] > largest_minority * (area[0] + area[1]) ||
                               count[minority] > largest_minority * (count[0] + count[1]);
        for (const int cell : patch) {
            result.ambiguous[cell] = ambiguous;
            if (!one_sided && facing[cell] == minority) result.flipped.push_back(cell);
        }
    }
    return result;
}

}  // namespace hhj::io
