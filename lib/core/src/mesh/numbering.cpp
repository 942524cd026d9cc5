#include "mesh/numbering.hpp"

#include <tuple>

#include "mesh/cell_order.hpp"

namespace hhj::detail {
namespace {

/// When the front takes up an entity and when it lets go of it, counted in cells.
struct Stay {
    int entity = 0;
    int first = 0;
    int last = 0;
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

/// Entities are numbered as the front leaves them. Those that leave within a few cells of each other are sorted by
/// when they came, which puts rows of like height into one panel of the skyline.
void sort_entities(const Topology& topology, std::span<const int> cells, std::span<Stay> stays) {
    for (int e = 0; e < length(stays); ++e) stays[e] = {e, -1, 0};
    for (int time = 0; time < length(cells); ++time) {
        for_each_entity(topology, cells[time], [&](int entity) {
            if (stays[entity].first < 0) stays[entity].first = time;
            stays[entity].last = time;
        });
    }
    // On a narrow front the wait would cost more than the sorting gains.
    std::int64_t total = 0;
    for (const Stay& stay : stays) total += stay.last - stay.first;
    const auto window = static_cast<int>(std::clamp<std::int64_t>(total / length(stays), 1, 4));
    std::sort(stays.begin(), stays.end(), [window](const Stay& a, const Stay& b) {
        return std::tuple(a.last / window, a.first, a.entity) < std::tuple(b.last / window, b.first, b.entity);
    });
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
    sort_entities(topology, order, stays);
    fill(equation, -1);
    int count = 0;
    for (const Stay& stay : stays) {
        for_each_free_dof(topology, constraints, stay.entity, [&](int dof) { equation[dof] = count++; });
    }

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
