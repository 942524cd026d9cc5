#include "literature/irregular_mesh.hpp"

#include <map>
#include <random>

#include "hhj/io.hpp"
#include "literature/walls.hpp"

namespace hhj::bench {
namespace {

class Mesher {
public:
    Mesher(const Grid& grid, const Patch& patch) : grid_(grid), patch_(patch) {
        for (int i = 0; i <= grid.cells_u; ++i) {
            for (int j = 0; j <= grid.cells_v; ++j) {
                const double u = shaken(i, grid.cells_u);
                nodes.push_back(patch.place(u, shaken(j, grid.cells_v)));
            }
        }
        for (int j = 0; j < grid.cells_v; ++j) {
            add_rim(0, {node(0, j), node(0, j + 1)});
            add_rim(1, {node(grid.cells_u, j), node(grid.cells_u, j + 1)});
        }
        for (int i = 0; i < grid.cells_u; ++i) {
            add_rim(2, {node(i, 0), node(i + 1, 0)});
            add_rim(3, {node(i, grid.cells_v), node(i + 1, grid.cells_v)});
        }
        for (int i = 0; i < grid.cells_u; ++i) {
            for (int j = 0; j < grid.cells_v; ++j) add_square(i, j);
        }
    }

    std::vector<Vec3> nodes;
    std::vector<int> offsets{0};
    std::vector<int> cell_nodes;
    std::vector<Edge> sides[4];

private:
    int node(int i, int j) const { return i * (grid_.cells_v + 1) + j; }

    /// The engine's numbers are fixed by the standard, and those of its distributions are not.
    double chance() { return static_cast<double>(random_()) / std::minstd_rand::max(); }

    double shaken(int index, int count) {
        const double shift = 0.5 * (chance() - 0.5);
        // The middle line stays, since a patch may have a corner there.
        return (index + (index > 0 && index < count && 2 * index != count ? shift : 0)) / count;
    }

    void add_rim(int side, const Edge& ends) {
        sides[side].push_back(ends);
        if (grid_.order == 2) middles_[ends] = add_mean(ends, side);
    }

    int add_mean(std::span<const int> of, int side) {
        Vec3 mean{};
        for (const int n : of) {
            for (int c = 0; c < 3; ++c) mean[c] += nodes[n][c] / static_cast<double>(of.size());
        }
        nodes.push_back(patch_.project(mean, side));
        return static_cast<int>(nodes.size()) - 1;
    }

    void add_square(int i, int j) {
        const int corners[] = {node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)};
        if (grid_.shape == Shape::quadrilateral) return add_cell(corners);
        // In the patch's corners the diagonal starts from the rim, so that no triangle has two sides on it.
        const bool in_corner = (i == 0 || i == grid_.cells_u - 1) && (j == 0 || j == grid_.cells_v - 1);
        const int first = (in_corner ? (i == 0) != (j == 0) : chance() < 0.5) ? 1 : 0;
        for (const int start : {first, first + 2})
            add_cell(std::array{corners[start], corners[(start + 1) % 4], corners[(start + 2) % 4]});
    }

    void add_cell(std::span<const int> corners) {
        cell_nodes.insert(cell_nodes.end(), corners.begin(), corners.end());
        for (std::size_t s = 0; grid_.order == 2 && s < corners.size(); ++s) {
            const auto [low, high] = std::minmax(corners[s], corners[(s + 1) % corners.size()]);
            const auto [middle, is_new] = middles_.try_emplace({low, high});
            if (is_new) middle->second = add_mean(middle->first, -1);
            cell_nodes.push_back(middle->second);
        }
        if (grid_.order == 2 && corners.size() == 4) cell_nodes.push_back(add_mean(corners, -1));
        offsets.push_back(static_cast<int>(cell_nodes.size()));
    }

    const Grid& grid_;
    const Patch& patch_;
    std::minstd_rand random_;
    std::map<Edge, int> middles_;
};

}  // namespace

IrregularMesh irregular_mesh(const Grid& grid, const Patch& patch, Memory& memory) {
    const Mesher made(grid, patch);
    IrregularMesh result{{kept(made.nodes, memory), kept(made.offsets, memory), kept(made.cell_nodes, memory)}};
    for (int side = 0; side < 4; ++side) result.sides[side] = kept(made.sides[side], memory);
    return result;
}

Mesh smoothed(const Model& model, Memory& memory) {
    const io::SmoothMesh smooth(model);
    const Mesh mesh = smooth.mesh();
    return {kept(mesh.nodes, memory), kept(mesh.cell_offsets, memory), kept(mesh.cell_nodes, memory),
            mesh.cut_distorted};
}

}  // namespace hhj::bench
