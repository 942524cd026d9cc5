#include "loads/loads.hpp"

#include <utility>

#include "discrete/edges.hpp"
#include "element/surface_loads.hpp"
#include "hhj/grid.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

void add_point_force(const Structure& s, int mesh_node, const Vector3& force, std::span<double> forces) {
    if (const int vertex = s.topology.vertex_at(mesh_node); vertex >= 0) {
        node_part(forces, vertex) += force;
        return;
    }
    const std::span<const int> offsets = s.model.mesh.cell_offsets;
    const int use = s.topology.use_of(mesh_node);
    const int given = static_cast<int>(std::upper_bound(offsets.begin(), offsets.end(), use) - offsets.begin()) - 1;
    const auto [cell, xi] =
        s.topology.own_location({given, reference_node(offsets[given + 1] - offsets[given], use - offsets[given])});
    const ReferenceElement& e = s.batch(s.seat(cell).batch).element();
    for (int i = 0; i < e.nodes; ++i) node_part(forces, s.dofs.cell_node(cell, i)) += e.basis.value(i, xi) * force;
}

/// Calls `visit(edge, curve, point, length)` for each quadrature point of the selected edges.
template <class Visit>
void integrate_edges(const Structure& s, const LineTable& table, const Selection& on, const Visit& visit) {
    s.topology.for_each_edge(on, [&](int edge) {
        const EdgeCurve curve(s, edge);
        for (const LineTable::Point& point : table.points) {
            visit(edge, curve, point, point.weight * curve.tangent(point).norm());
        }
    });
}

void add_line_force(const Structure& s, const Load& load, std::span<double> forces) {
    double total = 0;
    integrate_edges(s, s.load_points, load.on, [&](int, const auto&, const auto&, double length) { total += length; });
    const Vector3 intensity = vector_of(load.vector) / (load.type == LoadType::total_force ? total : 1);
    integrate_edges(s, s.load_points, load.on, [&](int, const EdgeCurve& curve, const auto& point, double length) {
        curve.distribute(point.shape, length * intensity, forces);
    });
}

void add_line_moment(const Structure& s, const Load& load, std::span<double> moments, std::span<double> forces) {
    integrate_edges(s, s.director_points, load.on, [&](int edge, const auto& curve, const auto& point, double length) {
        const double moment = curve.axial_component(load.vector).value_or(0);
        moments[edge] += point.weight * moment;
        for (int j = 0; j < s.method.order; ++j) {
            forces[s.dofs.hinge(edge, j)] += length * moment * point.hinge[j];
        }
    });
}

/// Calls `visit(cell, node, area)` with each node's share of the selected cells' areas.
template <class Visit>
void integrate_cells(const Structure& s, const Selection& on, const Visit& visit) {
    Real* areas = s.kernel(0).residual.data();
    int measured = -1;
    const auto visit_cell = [&](int cell) {
        const auto [index, l] = s.seat(cell);
        const Batch batch = s.batch(index);
        if (std::exchange(measured, index) != index) nodal_areas(batch.cells, areas);
        const ReferenceElement& e = batch.element();
        for (int i = 0; i < e.nodes; ++i) visit(cell, batch.node(l, i), lane(areas[i], l));
    };
    if (on.all_cells) {
        for (const int cell : s.cells) visit_cell(cell);
    } else {
        s.topology.for_each_cell(on, visit_cell);
    }
}

double mass_per_area(const Structure& s, int cell) {
    const Section section = s.section(cell);
    return section.density * section.thickness;
}

Status check_on_structure(const Structure& s, const Load& load) {
    Status status = s.topology.check_edges(load.on);
    if (!status) return status;
    for (const int node : load.on.nodes) {
        if (s.topology.vertex_at(node) < 0 && s.topology.use_of(node) < 0) {
            return {Code::invalid_model, "the node belongs to no cell", {.node = node}};
        }
    }
    if (load.type == LoadType::line_moment) {
        for (const Edge& ends : load.on.edges) {
            if (!EdgeCurve(s, s.topology.find_edge(ends)).axial_component(load.vector)) {
                return {Code::invalid_model,
                        "the moment must point along the edge; give one about the normal as a couple of forces",
                        {.node = ends[0]}};
            }
        }
    }
    if (load.type == LoadType::gravity) {
        bool heavy = false;
        s.topology.for_each_cell(load.on, [&](int cell) { heavy = heavy || mass_per_area(s, cell) > 0; });
        if (!heavy) return {Code::invalid_model, "gravity needs a density, and no selected cell has one"};
    }
    return {};
}

}  // namespace

void Loads::carve(Arena& arena, const Structure& s, std::size_t dofs) {
    const std::size_t edges = has_load(s.model, LoadType::line_moment) ? s.topology.edge_count() : 0;
    const std::size_t cells = has_load(s.model, LoadType::pressure) ? s.topology.cell_count() : 0;
    all = arena.take<double>(std::uint64_t{dofs} + edges + cells);
    if (all.empty()) return;
    forces = all.first(dofs);
    moments = all.subspan(dofs, edges);
    pressures = all.last(cells);
}

Status check_loads(const Structure& s) {
    for (int l = 0; l < length(s.model.loads); ++l) {
        Status status = check_on_structure(s, s.model.loads[l]);
        status.place.load = l;
        if (!status) return status;
    }
    return {};
}

std::uint64_t most_loaded_dofs(const Structure& s) {
    const std::uint64_t k = s.method.order;
    const std::uint64_t of_cell = 3 * (k + 1) * (k + 1);
    std::uint64_t count = 0;
    for (const Load& load : s.model.loads) {
        if (load.type == LoadType::pressure) continue;
        // A force at a node that is no corner is spread over its cell.
        const std::size_t cells =
            load.on.all_cells ? s.topology.cell_count() : load.on.cells.size() + load.on.nodes.size();
        count += of_cell * cells + 3 * (k + 1) * load.on.edges.size();
    }
    return count;
}

void read_loads(const Structure& s, Loads& loads, std::span<double> forces) {
    fill(loads.all, 0);
    fill(forces, 0);
    for (const Load& load : s.model.loads) {
        const Vector3 vector = vector_of(load.vector);
        switch (load.type) {
            case LoadType::force:
                for (const int node : load.on.nodes) add_point_force(s, node, vector, forces);
                break;
            case LoadType::line_force:
            case LoadType::total_force: add_line_force(s, load, forces); break;
            case LoadType::line_moment: add_line_moment(s, load, loads.moments, forces); break;
            case LoadType::pressure:
                s.topology.for_each_cell(load.on, [&](int cell) { loads.pressures[cell] += load.pressure; });
                break;
            case LoadType::area_force:
            case LoadType::gravity:
                integrate_cells(s, load.on, [&](int cell, int node, double area) {
                    const double scale = load.type == LoadType::gravity ? mass_per_area(s, cell) : 1;
                    node_part(forces, node) += scale * area * vector;
                });
                break;
        }
    }
}

double total_mass(const Structure& s) {
    double mass = 0;
    integrate_cells(s, {.all_cells = true}, [&](int cell, int, double area) { mass += mass_per_area(s, cell) * area; });
    return mass;
}

}  // namespace hhj::detail::HHJ_WIDE
