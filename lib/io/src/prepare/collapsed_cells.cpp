#include "prepare/collapsed_cells.hpp"

#include <utility>

namespace hhj::io {

void shorten_collapsed_cells(FileMesh& mesh) {
    const std::vector<int> offsets = std::exchange(mesh.cell_offsets, {0});
    const std::vector<int> nodes = std::exchange(mesh.cell_nodes, {});
    for (std::size_t cell = 0; cell + 1 < offsets.size(); ++cell) {
        const std::span<const int> given(nodes.begin() + offsets[cell], nodes.begin() + offsets[cell + 1]);
        const bool may_collapse = given.size() == 4 || given.size() == 8 || given.size() == 9;
        std::size_t side = 0;
        while (may_collapse && side < 4 && given[side] != given[(side + 1) % 4]) ++side;
        for (std::size_t i = 0; i < given.size(); ++i) {
            // The side's first corner goes, with its middle node and the cell's centre.
            const bool dropped = may_collapse && side < 4 && (i % 4 == side || i == 8);
            if (!dropped) mesh.cell_nodes.push_back(given[i]);
        }
        mesh.cell_offsets.push_back(static_cast<int>(mesh.cell_nodes.size()));
    }
}

}  // namespace hhj::io
