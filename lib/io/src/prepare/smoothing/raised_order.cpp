#include "prepare/smoothing/raised_order.hpp"

#include <deque>

#include "hhj/grid.hpp"
#include "prepare/smoothing/smoothing.hpp"

namespace hhj::io {
namespace {

/// The four quarters of a second-order cell, by its nodes.
constexpr int triangle_quarters[4][3] = {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}};
constexpr int square_quarters[4][4] = {{0, 4, 8, 7}, {4, 1, 5, 8}, {8, 5, 2, 6}, {7, 8, 6, 3}};

std::span<const int> quarter_of(int sides, int index) {
    return sides == 3 ? std::span<const int>(triangle_quarters[index]) : square_quarters[index];
}

/// The mesh of the quarters, with the model's hints carried over to it.
struct Quarters {
    FileMesh mesh;
    std::vector<int> edge_middles;
    std::vector<int> sections;
    std::vector<Support> supports;
    std::deque<std::vector<Edge>> held_edges;

    Quarters(const Surface& surface, const Model& model)
        : mesh{.nodes = surface.mesh.nodes,
               .node_ids = surface.mesh.node_ids,
               .node_kinds = surface.mesh.node_kinds,
               .has_solid_model = surface.mesh.has_solid_model} {
        for (int edge = 0; edge < surface.topology.edge_count(); ++edge) {
            const detail::CellSide& side = surface.topology.owner(edge);
            edge_middles.push_back(
                mesh.add_node(-1, 0.5 * (mesh.nodes[side.low] + mesh.nodes[side.high]) + surface.sag(edge)));
        }
        for (int cell = 0; cell < surface.mesh.cell_count(); ++cell) add_quarters(surface, cell, model);
        for (Support support : model.supports) {
            if (!support.on.cells.empty() || support.on.all_cells) continue;
            std::vector<Edge>& halves = held_edges.emplace_back();
            for (const Edge& ends : support.on.edges) {
                for (const int end : ends) halves.push_back({end, edge_middles[surface.topology.find_edge(ends)]});
            }
            support.on = {.edges = halves};
            supports.push_back(support);
        }
    }

    void add_quarters(const Surface& surface, int cell, const Model& model) {
        const std::span<const int> given = surface.nodes_of(cell);
        const int sides = surface.topology.sides(cell);
        std::vector<int> nodes(given.begin(), given.begin() + sides);
        for (int s = 0; s < sides; ++s) nodes.push_back(edge_middles[surface.topology.edge(cell, s)]);
        if (sides == 4) {
            Vec3 centre{};
            for (int i = 0; i < 4; ++i) centre = centre + 0.5 * mesh.nodes[nodes[4 + i]] - 0.25 * mesh.nodes[nodes[i]];
            nodes.push_back(given.size() == 9 ? given[8] : mesh.add_node(-1, centre));
        }
        for (int index = 0; index < 4; ++index) {
            std::vector<int> corners;
            for (const int i : quarter_of(sides, index)) corners.push_back(nodes[i]);
            mesh.add_cell(cell, corners);
            if (!model.cell_sections.empty()) sections.push_back(model.cell_sections[cell]);
            if (!surface.mesh.cell_surfaces.empty()) mesh.cell_surfaces.push_back(surface.mesh.cell_surfaces[cell]);
        }
    }
};

/// Where a fourth-order cell has the node `index` of one of its quarters, taken as a second-order cell.
int place_in_whole(Shape shape, int quarter, int index) {
    const int sides = detail::side_count(shape);
    // The node lies midway between two of the quarter's corners.
    int first = index % sides;
    int second = index < sides ? first : (first + 1) % sides;
    if (index == 2 * sides) {
        first = 0;
        second = 2;
    }
    const auto a = detail::lattice_node(shape, 2, quarter_of(sides, quarter)[first]);
    const auto b = detail::lattice_node(shape, 2, quarter_of(sides, quarter)[second]);
    int place = 0;
    while (detail::lattice_node(shape, 4, place) != std::array{a[0] + b[0], a[1] + b[1]}) ++place;
    return place;
}

/// A node of a cell that smoothing may have left flat, taken as a second-order cell.
Vec3 node_of_quarter(const FileMesh& mesh, int cell, int sides, int index) {
    const std::span<const int> nodes = detail::nodes_of(mesh.view(), cell);
    const auto x = [&](int i) { return mesh.nodes[nodes[i % sides]]; };
    if (index < detail::length(nodes)) return mesh.nodes[nodes[index]];
    return index < 2 * sides ? 0.5 * (x(index) + x(index + 1)) : 0.25 * (x(0) + x(1) + x(2) + x(3));
}

}  // namespace

FileMesh with_raised_order(const FileMesh& mesh, const Model& model) {
    int highest = 1;
    for (int cell = 0; cell < mesh.cell_count(); ++cell)
        highest = std::max(highest, detail::cell_type(detail::length(detail::nodes_of(mesh.view(), cell))).order);
    if (highest != 2) return mesh;

    const Surface surface(mesh);
    const Quarters quarters(surface, model);
    const Surface fine(quarters.mesh);
    const FileMesh curved = rebuilt_mesh(
        fine, plan_rebuilding(fine, {.supports = quarters.supports, .cell_sections = quarters.sections}, {}));

    FileMesh result{.nodes = mesh.nodes, .node_ids = mesh.node_ids, .cut_distorted = mesh.cut_distorted};
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        const Shape shape = surface.topology.shape(cell);
        const int sides = detail::side_count(shape);
        const std::span<const int> given = surface.nodes_of(cell);
        std::vector<int> nodes(detail::node_count(shape, 4), -1);
        for (int quarter = 0; quarter < 4; ++quarter) {
            for (int i = 0; i < detail::node_count(shape, 2); ++i) {
                int& node = nodes[place_in_whole(shape, quarter, i)];
                // The cell's own nodes stay, since loads may act at them.
                if (i < sides && quarter_of(sides, quarter)[i] < detail::length(given))
                    node = given[quarter_of(sides, quarter)[i]];
                if (node < 0) node = result.add_node(-1, node_of_quarter(curved, 4 * cell + quarter, sides, i));
            }
        }
        result.add_cell(mesh.cell_ids[cell], nodes);
    }
    return result;
}

}  // namespace hhj::io
