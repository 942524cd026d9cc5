#include "discrete/structure.hpp"

#include <utility>

#include "discrete/symmetry.hpp"
#include "element/cell_check.hpp"
#include "support/team.hpp"

namespace hhj::detail::HHJ_WIDE {

void Structure::carve(Arena& arena, int threads, bool keep_weights) {
    director_points.make(arena, method.order, side_point_count(method));
    load_points = director_points;
    if (load_points.count != method.order + 1) load_points.make(arena, method.order, method.order + 1);
    geometry_.carve(arena, model.mesh, method.order);
    slots_ = arena.take<int>(topology.cell_count());
    int first = 0;
    for (const Shape shape : {Shape::triangle, Shape::quadrilateral}) {
        Group& g = groups_[static_cast<int>(shape)];
        g.first = first;
        g.cells = topology.cell_count(shape);
        g.batches = (g.cells + lanes - 1) / lanes;
        first += g.cells;
        if (g.cells == 0) continue;
        const std::uint64_t batches = g.batches;
        g.element.carve(arena, shape, method);
        g.positions = arena.take<Real3>(batches * g.element.nodes);

        g.sections = arena.take<SectionLanes>(model.sections.size() == 1 ? 1 : batches);
        g.rest = arena.take<Real>(batches * g.element.rest_samples());
        g.weights = arena.take<Real>(keep_weights ? batches * g.element.weight_values() : 0);
        g.dofs = arena.take<int>(std::uint64_t{1} * g.cells * g.element.dofs);
        g.constrained = arena.take<bool>(batches);
    }
    team_ = Team(threads);
    kernels_ = arena.take<Kernel>(team_.desks());
}

void Structure::carve_kernels(Arena& arena) {
    for (int desk = 0; desk < team_.desks(); ++desk) {
        Kernel kernel;
        kernel.carve(arena, groups_[0].cells > 0 ? &groups_[0].element : nullptr,
                     groups_[1].cells > 0 ? &groups_[1].element : nullptr);
        if (arena.fits()) kernels_[desk] = kernel;
    }
}

Batch Structure::batch(int index) const {
    const bool second = index >= groups_[0].batches;
    const Group& g = groups_[second ? 1 : 0];
    const ReferenceElement& e = g.element;
    const int before = second ? groups_[0].batches : 0;
    const std::size_t b = index - before;
    return {.cells = {&e, &g.positions[b * e.nodes], &g.sections[g.sections.size() == 1 ? 0 : b],
                      &g.rest[b * e.rest_samples()], g.weights.empty() ? nullptr : &g.weights[b * e.weight_values()]},
            .index = index,
            .count = std::min(lanes, g.cells - (index - before) * lanes),
            .cell = &cells[g.first + b * lanes],
            .all_dofs = &g.dofs[b * lanes * e.dofs],
            .constrained = g.constrained[b],
            .triangles = before > 0 ? &groups_[0].element : nullptr,
            .triangle_batches = before};
}

Structure::Seat Structure::seat(int cell) const {
    const bool second = topology.shape(cell) == Shape::quadrilateral;
    const int slot = slots_[cell] - (second ? groups_[1].first : 0);
    return {(second ? groups_[0].batches : 0) + slot / lanes, slot % lanes};
}

Section Structure::section(int cell) const {
    const auto [index, l] = seat(cell);
    return batch(index).cells.section->get(l);
}

Vec3 Structure::position(int cell, int node) const {
    const auto [index, l] = seat(cell);
    return array_of(vector_of(topology.corner_point(cell, 0)) + vector_of(lane(batch(index).cells.position[node], l)));
}

Vec3 Structure::node_position(int node) const {
    if (node < topology.vertex_count()) return model.mesh.nodes[topology.mesh_node(node)];
    const auto [cell, index] = dofs.home_of(node);
    return position(cell, index);
}

EdgeNodes Structure::edge_nodes(int edge) const {
    EdgeNodes result{};
    for_each_edge_node(edge, [&](int i, const Vector3& x) { result[i] = array_of(x); });
    return result;
}

Status Structure::build_cell(Group& g, int slot, std::span<Vec3> directors) {
    const ReferenceElement& e = g.element;
    const int cell = cells[g.first + slot];
    slots_[cell] = g.first + slot;
    Vec3 x[max_nodes];
    geometry_.positions(topology, cell, x);
    if (const Status status = check_cell(e, x); !status)
        return {status.code, status.cause, {.cell = topology.given_cell(cell)}};

    const std::size_t b = slot / lanes;
    const Section& section = section_of(model, topology.given_cell(cell));
    SectionLanes& sections = g.sections[g.sections.size() == 1 ? 0 : b];
    const int last_lane = slot + 1 == g.cells ? lanes - 1 : slot % lanes;
    for (int l = slot % lanes; l <= last_lane; ++l) {
        for (int i = 0; i < e.nodes; ++i) {
            for (int c = 0; c < 3; ++c) lane(g.positions[b * e.nodes + i][c], l) = x[i][c];
        }
        sections.set(l, section);
    }

    dofs.of_cell(cell, &g.dofs[std::size_t{1} * slot * e.dofs]);
    for (int s = 0; s < e.sides; ++s) {
        const int edge = topology.edge(cell, s);
        if (constraints.holds_hinge(edge)) g.constrained[b] = true;
        if (topology.owner(edge).cell != cell) continue;
        for (int q = 0; q < e.side_points; ++q) {
            directors[edge * e.side_points + q] = normal_at(e, x, e.boundary.shapes(s * e.side_points + q));
        }
    }
    for (int i = 0; i < e.nodes; ++i) {
        if (constraints.at(dofs.cell_node(cell, i)) != nullptr) g.constrained[b] = true;
    }
    return {};
}

/// Cells are joined by their corners alone, so their curves between those must be checked to agree.
Status Structure::check_edge(int edge) const {
    const int k = method.order;
    const EdgeNodes own = edge_nodes(edge);
    for (const CellSide& side : topology.sides_on(edge).subspan(1)) {
        const auto [index, l] = seat(side.cell);
        const Batch other = batch(index);
        const auto at = [&, l = l](int i) {
            const int position = topology.reversed(side.cell, side.side) ? k - i : i;
            return vector_of(lane(other.cells.position[other.element().side_node(side.side, position)], l));
        };
        for (int i = 1; i < k; ++i) {
            if ((at(i) - at(0) - vector_of(own[i])).norm() > geometric_tolerance * vector_of(own[k]).norm()) {
                return {Code::invalid_model,
                        "the side from this node shares its ends with another cell's side, but not its curve",
                        {.cell = topology.given_cell(side.cell), .node = side.low}};
            }
        }
    }
    return {};
}

Status Structure::build(std::span<Vec3> directors) {
    geometry_.build();
    for (Group& g : groups_) {
        if (g.cells == 0) continue;
        g.element.build(kernel(0).table_work());
        fill(g.constrained, false);
        for (int slot = 0; slot < g.cells; ++slot) {
            if (const Status status = build_cell(g, slot, directors); !status) return status;
        }
    }
    for (int edge = 0; edge < topology.edge_count() && method.order > 1; ++edge) {
        if (const Status status = check_edge(edge); !status) return status;
    }
    if (const Status status = set_symmetry_directors(*this, directors); !status) return status;

    for_each_item(team(), batch_count(), [&](int index, int desk) {
        Batch b = batch(index);
        Group& g = groups_[static_cast<int>(b.element().shape)];
        gather_state(*this, b, {}, directors, kernel(desk));
        measure_rest(b.cells, kernel(desk), &g.rest[b.cells.rest - g.rest.data()]);
        if (const Real* kept = std::exchange(b.cells.weights, nullptr)) {
            set_weights(b.cells, kernel(desk));
            std::copy_n(kernel(desk).membrane_values, b.element().weight_values(), &g.weights[kept - g.weights.data()]);
        }
    });
    return {};
}

void gather_state(const Structure& structure, const Batch& batch, std::span<const double> displacement,
                  std::span<const Vec3> directors, Kernel& kernel) {
    const ReferenceElement& e = batch.element();
    if (!displacement.empty()) gather(batch, displacement, kernel.unknowns.data());
    std::fill_n(kernel.unknowns.data(), displacement.empty() ? e.dofs : e.hinges, Real{});
    const int points = e.side_points;
    for (int l = 0; l < lanes; ++l) {
        const int cell = batch.cell[std::min(l, batch.count - 1)];
        Real3* to = kernel.directors.data();
        for (int s = 0; s < e.sides; ++s) {
            const int direction = structure.topology.reversed(cell, s) ? -1 : 1;
            const Vec3* from = &directors[structure.topology.edge(cell, s) * points + (direction < 0 ? points - 1 : 0)];
            lane(kernel.orientation[s], l) = direction;
#pragma GCC unroll 1
            for (int q = 0; q < points; ++q) set_lane(*to++, l, from[q * direction]);
        }
    }
}

}  // namespace hhj::detail::HHJ_WIDE
