#include "mesh/numbering.hpp"

#include "mesh/cell_order.hpp"

namespace hhj::detail {
namespace {

/// When the front takes up an entity or a dof and when it lets go of it, counted in cells.
struct Stay {
    int first = -1;
    int last = 0;
    int dof = 0;
};

/// Calls `visit(dof)` for an entity's dofs that are not held.
template <class Visit>
void for_each_free_dof(const Topology& topology, const Constraints& constraints, int entity, const Visit& visit) {
    const auto visit_node = [&](int node) {
        const HeldNode* held = constraints.at(node);
        for (int a = held != nullptr ? held->held : 0; a < 3; ++a) visit(3 * node + a);
    };
    const int edge = entity - topology.vertex_count();
    if (edge < 0) return visit_node(entity);
    for (int i = 1; i < topology.order(); ++i) visit_node(topology.edge_node(edge, i));
    for (int j = 0; j < topology.order() && !constraints.holds_hinge(edge); ++j) visit(topology.hinge_dof(edge, j));
}

/// Numbers the dofs that the front has left. A panel of the skyline is as tall as its tallest row, so rows wait
/// here for others of like height. A group goes once its padding is small beside the time that it has waited.
class WaitingRoom {
public:
    WaitingRoom(int group, std::span<int> equation) : group_(group), equation_(equation) {}

    void enter(const Stay& row) {
        if (size_ == capacity) release_best(row.last, true);
        int at = size_++;
        for (; at > 0 && rows_[at - 1].first > row.first; --at) rows_[at] = rows_[at - 1];
        rows_[at] = row;
    }

    void release(int time) {
        while (size_ >= group_ && release_best(time, false)) {
        }
    }

    /// Returns the number of equations.
    int finish() {
        number(0, size_);
        return count_;
    }

private:
    static constexpr int capacity = 48;

    bool release_best(int time, bool forced) {
        int best = 0;
        std::int64_t least = 0;
        for (int start = 0; start + group_ <= size_; ++start) {
            std::int64_t cost = 0;
            for (const Stay& row : std::span(rows_ + start, group_))
                cost += (row.first - rows_[start].first) - 4 * (time - row.last);
            if (start == 0 || cost < least) {
                best = start;
                least = cost;
            }
        }
        if (least > 0 && !forced) return false;
        number(best, group_);
        return true;
    }

    void number(int start, int rows) {
        for (int i = start; i < start + rows; ++i) equation_[rows_[i].dof] = count_++;
        std::copy(rows_ + start + rows, rows_ + size_, rows_ + start);
        size_ -= rows;
    }

    int group_;
    std::span<int> equation_;
    Stay rows_[capacity];  ///< in the order in which the front took them up
    int size_ = 0;
    int count_ = 0;
};

int number_dofs(const Topology& topology, const Constraints& constraints, std::span<const int> cells,
                std::span<Stay> stays, std::span<int> equation) {
    fill(stays, {});
    for (int time = 0; time < length(cells); ++time) {
        for_each_entity(topology, cells[time], [&](int entity) {
            if (stays[entity].first < 0) stays[entity].first = time;
            stays[entity].last = time;
        });
    }
    // Groups are of 8 rows on every target, so that all number alike. A narrow front gains nothing from them.
    std::int64_t total = 0;
    for (const Stay& stay : stays) total += stay.last - stay.first;
    WaitingRoom room(total < std::int64_t{2} * length(stays) ? 1 : 8, equation);
    fill(equation, -1);
    for (int time = 0; time < length(cells); ++time) {
        for_each_entity(topology, cells[time], [&](int entity) {
            if (stays[entity].last != time) return;
            for_each_free_dof(topology, constraints, entity, [&](int dof) {
                room.enter({stays[entity].first, time, dof});
            });
        });
        room.release(time);
    }
    return room.finish();
}

/// The multiplications and additions that factorising a profile takes. `work` has an entry for each row.
double factor_flops(std::span<const int> first_column, std::span<int> work) {
    // Eliminating column k updates the triangle of the w rows that reach back to it.
    fill(work, 0);
    for (const int first : first_column) ++work[first];
    double flops = 0;
    double w = 0;
    for (int k = 0; k < length(first_column); ++k) {
        w += work[k] - 1;
        flops += w * (w + 2);
    }
    return flops;
}

}  // namespace

void Numbering::plan(Arena& arena, const Topology& topology, const Constraints& constraints) {
    const int k = topology.order();
    cells = arena.take<int>(topology.cell_count());
    equation = arena.take<int>(topology.dof_count());
    first_column = arena.take<int>(3 * topology.vertex_count() + (4 * k - 3) * topology.edge_count());

    const std::uint64_t mark = arena.mark();
    CellOrder sweep;
    sweep.carve(arena, topology);
    const std::span<int> order = arena.take<int>(topology.cell_count());
    const std::span<Stay> stays = arena.take<Stay>(topology.vertex_count() + topology.edge_count());
    const std::span<int> starts = arena.take<int>(3 * topology.vertex_count() + (4 * k - 3) * topology.edge_count());
    arena.release(mark);
    if (!arena.fits()) return;

    sweep.build(topology, constraints, order);
    const int count = number_dofs(topology, constraints, order, stays, equation);
    first_column = first_column.first(count);
    fill(first_column, count);
    int next[2] = {0, topology.cell_count(Shape::triangle)};
    for (const int cell : order) {
        cells[next[static_cast<int>(topology.shape(cell))]++] = cell;
        const auto for_each_row = [&](const auto& visit) {
            for_each_entity(topology, cell, [&](int entity) {
                for_each_free_dof(topology, constraints, entity, [&](int dof) { visit(equation[dof]); });
            });
        };
        int lowest = count;
        for_each_row([&](int row) { lowest = std::min(lowest, row); });
        for_each_row([&](int row) { first_column[row] = std::min(first_column[row], lowest); });
    }
    flops = factor_flops(first_column, starts.first(count));
}

}  // namespace hhj::detail
