#include "loads/loads.hpp"

#include <utility>

#include "discrete/edges.hpp"
#include "discrete/field_check.hpp"
#include "discrete/field_values.hpp"
#include "element/surface_loads.hpp"
#include "loads/link_loads.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

void add_point_force(const Structure& s, int mesh_node, const Vector3& force, std::span<double> forces) {
    if (const int vertex = s.topology.vertex_at(mesh_node); vertex >= 0) {
        node_part(forces, vertex) += force;
        return;
    }
    const auto [cell, xi] = Site{Site::mesh_node, mesh_node}.in_cell(s.topology);
    const ReferenceElement& e = s.element_of(cell);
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

/// Calls `visit(edge, curve, point, force)` with the share of each quadrature point.
template <class Visit>
void integrate_line_force(const Structure& s, const Load& load, const Visit& visit) {
    double total = 0;
    integrate_edges(s, s.load_points, load.on, [&](int, const auto&, const auto&, double length) { total += length; });
    const Vector3 intensity = vector_of(load.vector) / (load.type == LoadType::total_force ? total : 1);
    integrate_edges(s, s.load_points, load.on, [&](int edge, const EdgeCurve& curve, const auto& point, double length) {
        visit(edge, curve, point,
              (varies(load) ? value_along(s, *load.scale, edge, point) * length : length) * intensity);
    });
}

void add_line_moment(const Structure& s, const Load& load, std::span<double> moments, std::span<double> forces) {
    integrate_edges(s, s.director_points, load.on, [&](int edge, const auto& curve, const auto& point, double length) {
        const double moment = varies(load) ? value_along(s, *load.scale, edge, point) *
                                                 vector_of(load.vector).dot(curve.tangent(point).normalized())
                                           : curve.axial_component(load.vector).value_or(0);
        const bool by_points = with_extras && detail::length(moments) > s.topology.edge_count();
        moments[moment_index(s, moments, edge, static_cast<int>(&point - s.director_points.points.data()))] +=
            by_points ? moment : point.weight * moment;
        for (int j = 0; j < s.method.order; ++j) {
            forces[s.dofs.hinge(edge, j)] += length * moment * point.hinge[j];
        }
    });
}

/// Calls `visit(node, share)` with each node's share of the selected cells.
template <class Visit>
void integrate_cells(const Structure& s, const Selection& on, Share of, const Field* field, const Visit& visit) {
    OverCell scale{.values = {broadcast(1)}};
    Real* shares = s.kernel(0).residual.data();
    int measured = -1;
    const auto visit_cell = [&](int cell) {
        const auto [index, l] = s.seat(cell);
        const Batch batch = s.batch(index);
        const ReferenceElement& e = batch.element();
        if (with_extras && field != nullptr) {
            scale.count = e.loading.count;
            for (int q = 0; q < scale.count; ++q) scale.values[q] = broadcast(value_at_point(s, *field, cell, q));
            measured = -1;
        }
        if (std::exchange(measured, index) != index) nodal_shares(batch.cells, of, scale, shares);
        for (int i = 0; i < e.nodes; ++i) visit(batch.node(l, i), lane(shares[i], l));
    };
    if (on.all_cells) {
        for (const int cell : s.cells) visit_cell(cell);
    } else {
        s.topology.for_each_cell(on, visit_cell);
    }
}

/// Calls `visit(place, scale)` for the places in a cell at which a load is kept.
template <class Visit>
void for_each_place(const Structure& s, const Load& load, int cell, const Visit& visit) {
    const ReferenceElement& e = s.element_of(cell);
    const bool at_nodes = is_heat(load.type);
    for (int i = 0; i < (at_nodes ? e.nodes : e.loading.count); ++i)
        visit(i, load.scale == nullptr
                     ? 1
                     : (at_nodes ? value_at_node(s, *load.scale, cell, i) : value_at_point(s, *load.scale, cell, i)));
}

void add_on_cells(const Structure& s, const Load& load, double value, std::span<double> values) {
    const int count = values_per_cell(s, values);
    s.topology.for_each_cell(load.on, [&](int cell) {
        if (!with_extras || count == 1) {
            values[cell] += value;
        } else {
            for_each_place(s, load, cell, [&](int i, double scale) { values[cell * count + i] += scale * value; });
        }
    });
}

/// The length of an array of `Loads`, for those loads that are of its kind.
template <class IsOfKind>
std::uint64_t cell_value_count(const Structure& s, const IsOfKind& is_of_kind) {
    int count = 0;
    for (const Load& load : s.model.loads) {
        if (is_of_kind(load.type))
            count = std::max(count, varies(load) ? node_count(Shape::quadrilateral, s.method.order) : 1);
    }
    return std::uint64_t{1} * count * s.topology.cell_count();
}

Status check_scale(const Structure& s, const Load& load) {
    int bad_cell = -1;
    const auto check = [&](int cell, double value) {
        if (!is_usable(value)) bad_cell = s.topology.given_cell(cell);
    };
    s.topology.for_each_cell(load.on, [&](int cell) {
        for_each_place(s, load, cell, [&](int /*place*/, double scale) { check(cell, scale); });
    });
    for (const Edge& ends : load.on.edges) {
        const int edge = s.topology.find_edge(ends);
        for (const LineTable::Point& point : s.load_points.points)
            check(s.topology.owner(edge).cell, value_along(s, *load.scale, edge, point));
    }
    for (const int node : load.on.nodes) {
        if (!is_usable(value_at_mesh_node(s, *load.scale, node)))
            return {Code::invalid_model, "the load is not finite", {.node = node}};
    }
    return bad_cell < 0 ? Status{} : Status{Code::invalid_model, "the load is not finite", {.cell = bad_cell}};
}

void read_cut_forces(const Structure& s, const Cut& cut, std::span<double> values) {
    const auto add = [&](int node, const Vector3& force) {
        if (const int place = place_on_cut(s, cut, node); place >= 0) node_part(values, place) += force;
    };
    const auto is_own = [&](const CellSide& side) {
        return std::ranges::count(cut.cells, s.topology.given_cell(side.cell)) > 0;
    };
    for (const Load& load : s.model.loads) {
        if (is_nothing(load)) continue;
        if (load.type == LoadType::line_force || load.type == LoadType::total_force) {
            integrate_line_force(
                s, load, [&](int edge, const EdgeCurve& curve, const auto& point, const Vector3& force) {
                    if (!std::ranges::any_of(s.topology.sides_on(edge), is_own) || is_on_cut(s, cut, edge)) return;
                    for (int i = 0; i < curve.count(); ++i) add(curve.node(i), point.shape[i] * force);
                });
        }
        if (load.type != LoadType::area_force && load.type != LoadType::gravity) continue;
        for (const int& cell : cut.cells) {
            if (!has_cell(load.on, cell)) continue;
            integrate_cells(s, {.cells = {&cell, 1}}, load.type == LoadType::gravity ? Share::mass : Share::area,
                            load.scale, [&](int node, double share) { add(node, share * vector_of(load.vector)); });
        }
    }
}

bool has_mass(const Structure& s, int cell) {
    return (s.walls != nullptr ? s.wall_law(cell)->mass : s.section(cell).density) > 0;
}

Status check_on_structure(const Structure& s, const Load& load) {
    Status status = s.topology.check_edges(load.on);
    if (!status) return status;
    for (const int node : load.on.nodes) {
        if (s.topology.vertex_at(node) < 0 && s.topology.use_of(node) < 0) {
            return {Code::invalid_model, "the node belongs to no cell", {.node = node}};
        }
    }
    if (load.type == LoadType::line_moment && !varies(load)) {
        for (const Edge& ends : load.on.edges) {
            if (!EdgeCurve(s, s.topology.find_edge(ends)).axial_component(load.vector)) {
                return {
                    Code::invalid_model,
                    "the moment has a part about the normal or across the edge; give that as a \"moment\", on a tie",
                    {.node = ends[0]}};
            }
        }
    }
    if (load.type == LoadType::gravity) {
        bool heavy = with_extras && !s.model.masses.empty();
        s.topology.for_each_cell(load.on, [&](int cell) { heavy = heavy || has_mass(s, cell); });
        if (!heavy) return {Code::invalid_model, "gravity needs a density, and no selected cell has one"};
    }
    if (is_heat(load.type)) {
        bool expands = false;
        s.topology.for_each_cell(
            load.on, [&](int cell) { expands = expands || (s.walls != nullptr && s.wall_law(cell)->expands()); });
        if (!expands) return {Code::invalid_model, "heat needs an expansion, and no selected cell has one"};
    }
    return varies(load) && !is_nothing(load) ? check_scale(s, load) : Status{};
}

}  // namespace

void Loads::carve(Arena& arena, const Structure& s, std::size_t dofs) {
    const bool moments_vary = std::ranges::any_of(
        s.model.loads, [](const Load& load) { return load.type == LoadType::line_moment && varies(load); });
    const std::size_t edges =
        has_load(s.model, LoadType::line_moment) ? (moments_vary ? s.director_count() : s.topology.edge_count()) : 0;
    if (with_extras) cut_values = first_cut_value(s, length(s.model.cuts));
    const std::uint64_t cells = cell_value_count(s, [](LoadType type) { return type == LoadType::pressure; });
    all = arena.take<double>(std::uint64_t{dofs} + edges + cells +
                             (with_extras ? 2 * cell_value_count(s, is_heat) + cut_values : 0));
    if (all.empty()) return;
    forces = all.first(dofs);
    moments = all.subspan(dofs, edges);
    pressures = all.subspan(dofs + edges, cells);
}

std::span<double> Loads::heat(int which) const {
    const std::span<double> both =
        all.first(all.size() - cut_values).subspan(forces.size() + moments.size() + pressures.size());
    return both.subspan(which * both.size() / 2, both.size() / 2);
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
    std::uint64_t count = s.link_plan != nullptr ? s.dofs.count() : 0;
    for (const Load& load : s.model.loads) {
        if (load.type == LoadType::pressure || is_heat(load.type)) continue;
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
        if (with_extras && is_nothing(load)) continue;
        const Vector3 vector = vector_of(load.vector);
        switch (load.type) {
            case LoadType::force:
                for (const int node : load.on.nodes)
                    add_point_force(s, node, (varies(load) ? value_at_mesh_node(s, *load.scale, node) : 1) * vector,
                                    forces);
                break;
            case LoadType::line_force:
            case LoadType::total_force:
                integrate_line_force(s, load,
                                     [&](int, const EdgeCurve& curve, const auto& point, const Vector3& force) {
                                         curve.distribute(point.shape, force, forces);
                                     });
                break;
            case LoadType::moment: break;
            case LoadType::line_moment: add_line_moment(s, load, loads.moments, forces); break;
            case LoadType::pressure: add_on_cells(s, load, load.pressure, loads.pressures); break;
            case LoadType::area_force:
            case LoadType::gravity:
                integrate_cells(s, load.on, load.type == LoadType::gravity ? Share::mass : Share::area, load.scale,
                                [&](int node, double share) { node_part(forces, node) += share * vector; });
                break;
            case LoadType::temperature:
            case LoadType::temperature_gradient:
                if (with_extras)
                    add_on_cells(s, load, load.temperature, loads.heat(load.type == LoadType::temperature ? 0 : 1));
                break;
        }
    }
    if (s.links == nullptr) return;
    add_link_loads(*s.links, forces);
    for (int cut = 0; cut < length(s.model.cuts); ++cut)
        read_cut_forces(s, s.model.cuts[cut], loads.cut_forces().subspan(first_cut_value(s, cut)));
}

double total_mass(const Structure& s) {
    double mass = 0;
    integrate_cells(s, {.all_cells = true}, Share::mass, nullptr, [&](int, double share) { mass += share; });
    return mass;
}

}  // namespace hhj::detail::HHJ_WIDE
