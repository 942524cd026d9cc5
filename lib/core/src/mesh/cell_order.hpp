// The order in which a front sweeps the mesh. The skyline's height is the width of that front.
#pragma once

#include "mesh/constraints.hpp"

namespace hhj::detail {

/// Vertices and then edges, in one numbering: what cells share. Calls `visit(entity)` for those of a cell.
template <class Visit>
void for_each_entity(const Topology& topology, int cell, const Visit& visit) {
    for (int s = 0; s < topology.sides(cell); ++s) {
        visit(topology.corner(cell, s));
        visit(topology.vertex_count() + topology.edge(cell, s));
    }
}

/// Sloan's algorithm on cells: take next the cell that is furthest from the end and widens the front least.
/// Each connected piece gets the best of a few such sweeps and of the caller's own order.
class CellOrder {
public:
    void carve(Arena& arena, const Topology& topology);
    void build(const Topology& topology, const Constraints& constraints, std::span<int> order);

private:
    using Piece = std::span<const int>;

    std::span<const int> cells_at(int entity) const {
        return cells_.subspan(start_[entity], start_[entity + 1] - start_[entity]);
    }
    std::span<const int> entities_of(int cell) const { return entities_.subspan(8 * cell, 2 * topology_->sides(cell)); }
    int weight(int entity) const { return entity < topology_->vertex_count() ? 3 : 4 * topology_->order() - 3; }

    void index_entities();
    int spread(int sources);
    int spread_from(int cell);
    int spread_back(int count);
    void reset(Piece piece);
    void raise(int cell, int amount);
    int pop();
    void sweep(Piece piece, int distance_weight);
    double cost(Piece order);
    void order_piece(const Constraints& constraints, std::span<int> best, std::span<int> piece);

    const Topology* topology_ = nullptr;
    std::span<int> start_, cells_, entities_;  ///< the cells at each entity, and the reverse
    std::span<int> remaining_;                 ///< for each entity, its cells that are yet to come
    std::span<int> queue_, distance_, visited_;
    int visit_ = 0;
    std::span<int> trial_, piece_;
    std::span<std::int64_t> priority_;
    std::span<int> heap_, heap_slot_;
    int heap_size_ = 0;
};

}  // namespace hhj::detail
