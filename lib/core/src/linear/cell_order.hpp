// The order in which a front sweeps the mesh. The skyline's height is the width of that front.
#pragma once

#include "linear/pattern.hpp"
#include "support/arena.hpp"

namespace hhj::detail {

/// Sloan's algorithm on cells: take next the cell that is furthest from the end and widens the front least.
/// Each connected piece gets the best of a few such sweeps and of the caller's own order.
class CellOrder {
public:
    void carve(Arena& arena, const Pattern::Counts& counts);
    void build(const Pattern& pattern, std::span<int> order);

private:
    /// The work of a frontal elimination: the front's width squared, summed over the dofs.
    struct Front {
        int width = 0;
        int leaving = 0;  ///< the dofs that no later cell needs
        double work = 0;

        void eliminate() {
            work += static_cast<double>(std::int64_t{width} * width * leaving);
            width -= leaving;
            leaving = 0;
        }
    };

    using Piece = std::span<const int>;

    std::span<const int> cells_at(int block) const {
        return cells_.subspan(start_[block], start_[block + 1] - start_[block]);
    }
    std::span<const int> blocks_of(int cell) const {
        return blocks_.subspan(Pattern::max_cell_blocks * cell, sizes_[cell]);
    }
    int weight(int block) const { return counts_.block_dofs(block); }

    void index_blocks(const Pattern& pattern);
    int spread(int sources);
    int spread_from(int cell);
    int spread_back(int count);
    void reset(Piece piece);
    void raise(int cell, int amount);
    int pop();
    double sweep(Piece piece, int distance_weight, double limit);
    void take(int block, Front& front);
    double cost(Piece order);
    void order_piece(const Pattern& pattern, std::span<int> best, std::span<int> piece);

    Pattern::Counts counts_;
    std::span<std::uint8_t> sizes_;          ///< how many blocks each cell has
    std::span<int> start_, cells_, blocks_;  ///< the cells at each block, and the reverse
    std::span<int> remaining_;               ///< for each block, its cells that are yet to come
    std::span<int> queue_, distance_, visited_;
    int visit_ = 0;
    std::span<int> trial_, piece_;
    std::span<std::int64_t> priority_;
    std::span<int> heap_, heap_slot_;
    int heap_size_ = 0;
};

}  // namespace hhj::detail
