#include "formats/gmsh_elements.hpp"

#include "base/points.hpp"
#include "basis/reference_cell.hpp"
#include "hhj/grid.hpp"

namespace hhj::io {
namespace {

// clang-format off
constexpr GmshType gmsh_types[] = {
    {15, 0, 1},
    {1, 1, 2}, {8, 1, 3}, {26, 1, 4}, {27, 1, 5}, {28, 1, 6},
    {2, 2, 3}, {9, 2, 6}, {21, 2, 10}, {23, 2, 15}, {20, 2, 9, 10}, {22, 2, 12, 15},
    {3, 2, 4}, {16, 2, 8}, {10, 2, 9}, {36, 2, 16}, {37, 2, 25}, {39, 2, 12, 16}, {40, 2, 16, 25},
    {4, 3, 4}, {11, 3, 10}, {29, 3, 20}, {30, 3, 35}, {5, 3, 8}, {17, 3, 20}, {12, 3, 27}, {92, 3, 64}, {93, 3, 125},
    {6, 3, 6}, {18, 3, 15}, {13, 3, 18}, {90, 3, 40}, {91, 3, 75}, {7, 3, 5}, {19, 3, 13}, {14, 3, 14}, {118, 3, 30},
    {119, 3, 55},
    {137, 3, 16}, {32, 3, 22}, {99, 3, 32}, {100, 3, 44}, {111, 3, 24}, {112, 3, 33}, {125, 3, 21}, {126, 3, 29}};
// clang-format on

}  // namespace

std::optional<GmshType> gmsh_type(std::int64_t number) {
    for (const GmshType& type : gmsh_types) {
        if (type.number == number) return type;
    }
    return std::nullopt;
}

void complete_cell(FileMesh& mesh, const GmshType& type, std::vector<int>& cell) {
    const detail::CellType full = detail::cell_type(type.complete_nodes);
    const int k = full.order;
    const auto x = [&](int side, int position) {
        return mesh.nodes[cell[detail::side_node(full.shape, k, side, position)]];
    };

    // How far a side stands off its chord at r.
    const auto bulge = [&](int side, double r) {
        Vec3 sum{};
        for (int i = 1; i < k; ++i) {
            double weight = 1;
            for (int j = 0; j <= k; ++j) weight *= j == i ? 1 : (k * r - j) / (i - j);
            sum = sum + weight * (x(side, i) - x(side, 0) - 1.0 * i / k * (x(side, k) - x(side, 0)));
        }
        return sum;
    };
    for (int index = type.nodes; index < type.complete_nodes; ++index) {
        const auto [a, b] = reference_node(type.complete_nodes, index);
        Vec3 point{};
        if (full.shape == Shape::quadrilateral) {
            const double corner[] = {(1 - a) * (1 - b), a * (1 - b), a * b, (1 - a) * b};
            const double along[] = {a, b, 1 - a, 1 - b};
            for (int s = 0; s < 4; ++s) point = point + corner[s] * x(s, 0) + along[(s + 3) % 4] * bulge(s, along[s]);
        } else {
            const double corner[] = {1 - a - b, a, b, 1 - a - b};
            for (int s = 0; s < 3; ++s) {
                const double r = 0.5 * (1 + corner[s + 1] - corner[s]);
                point = point + corner[s] * x(s, 0) + corner[s] * corner[s + 1] / (r * (1 - r)) * bulge(s, r);
            }
        }
        cell.push_back(mesh.add_node(-1, point));
    }
}

}  // namespace hhj::io
