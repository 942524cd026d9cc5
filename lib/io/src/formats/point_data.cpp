#include "formats/point_data.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "basis/reference_cell.hpp"
#include "description/file_mesh.hpp"
#include "hhj/grid.hpp"
#include "results/sampling.hpp"

namespace hhj::io {
namespace {

using Xi = std::array<double, 2>;

/// The points of a cell in VTK's order. For triangles that is Gmsh's.
std::vector<Xi> cell_points(bool triangle, int order) {
    std::vector<Xi> points;
    if (triangle) {
        const int count = (order + 1) * (order + 2) / 2;
        for (int i = 0; i < count; ++i) points.push_back(reference_node(count, i));
        return points;
    }
    points = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    const auto at = [&](int i) { return static_cast<double>(i) / order; };
    for (int side = 0; side < 4; ++side) {
        const double fixed = side == 1 || side == 2 ? 1 : 0;
        for (int i = 1; i < order; ++i) points.push_back(side % 2 == 0 ? Xi{at(i), fixed} : Xi{fixed, at(i)});
    }
    for (int j = 1; j < order; ++j) {
        for (int i = 1; i < order; ++i) points.push_back({at(i), at(j)});
    }
    return points;
}

void add_sharp_edges(const DrawnMesh& drawn, const PointLayout& layout, const PointSink& sink) {
    if (drawn.sharp_edges.empty()) return;
    const Mesh& mesh = drawn.mesh;
    std::vector<Edge> sharp;
    for (const auto& [a, b] : drawn.sharp_edges) sharp.push_back({std::min(a, b), std::max(a, b)});
    std::ranges::sort(sharp);
    std::vector<double> marks;
    marks.reserve(layout.locations.size());
    for (const auto& [cell, xi] : layout.locations) {
        const int* nodes = &mesh.cell_nodes[mesh.cell_offsets[cell]];
        const Shape shape = shape_of_cell(mesh, cell);
        bool marked = false;
        for (int side = 0; side < detail::side_count(shape); ++side) {
            const Xi start = detail::side_point(shape, side, 0);
            const Xi tangent = detail::side_tangent(shape, side);
            const auto [low, high] = std::minmax(nodes[side], nodes[(side + 1) % detail::side_count(shape)]);
            marked = marked || (std::abs((xi[0] - start[0]) * tangent[1] - (xi[1] - start[1]) * tangent[0]) <
                                    detail::side_tolerance &&
                                std::binary_search(sharp.begin(), sharp.end(), Edge{low, high}));
        }
        marks.push_back(marked ? 1 : 0);
    }
    sink({"sharp_edge", 1, std::move(marks)});
}

void add_numbers(const DrawnMesh& drawn, const PointLayout& layout, const PointSink& sink) {
    if (drawn.node_numbers.empty()) return;
    const Mesh& mesh = drawn.mesh;
    std::vector<std::int64_t> nodes;
    std::vector<std::int64_t> cells;
    for (const auto& [cell, xi] : layout.locations) {
        const int count = mesh.cell_offsets[cell + 1] - mesh.cell_offsets[cell];
        nodes.push_back(-1);
        cells.push_back(drawn.cell_numbers[cell]);
        for (int i = 0; i < count; ++i) {
            const Xi at = reference_node(count, i);
            if (std::hypot(at[0] - xi[0], at[1] - xi[1]) < detail::side_tolerance)
                nodes.back() = drawn.node_numbers[mesh.cell_nodes[mesh.cell_offsets[cell] + i]];
        }
    }
    sink({"node_number", 1, std::move(nodes)});
    sink({"cell_number", 1, std::move(cells)});
}

/// The point data in the walls' terms. An array stays empty unless some point has it, and is 0 where one does not.
class WallArrays {
public:
    WallArrays(std::size_t points, bool with_axes) : points_(points), with_axes_(with_axes) {}

    void take(std::int64_t index, const WallResult& wall) {
        const auto put = [&](std::vector<double>& array, std::span<const double> values) {
            array.resize(points_ * values.size());
            std::ranges::copy(values, &array[index * values.size()]);
        };
        if (wall.shear_force) put(shear_force_, *wall.shear_force);
        if (wall.tsai_wu) put(tsai_wu_, {&*wall.tsai_wu, 1});
        if (!with_axes_) return;
        put(axis_, wall.axis_1);
        put(force_, wall.membrane_force);
        put(moment_, wall.moment);
    }

    void hand_to(const PointSink& sink) {
        for (const auto& [name, values] : {std::pair{"shear_force", &shear_force_},
                                           {"wall_axis_1", &axis_},
                                           {"wall_membrane_force", &force_},
                                           {"wall_moment", &moment_},
                                           {"tsai_wu", &tsai_wu_}}) {
            if (!values->empty()) sink({name, static_cast<int>(values->size() / points_), std::move(*values), true});
        }
    }

private:
    std::size_t points_;
    bool with_axes_;
    std::vector<double> shear_force_, axis_, force_, moment_, tsai_wu_;
};

std::vector<PointResult> evaluate(const Analysis& analysis, const PointLayout& layout, WallArrays* walls = nullptr) {
    std::vector<PointResult> results(layout.locations.size());
    const auto take = [](std::int64_t index, const WallResult& wall, void* arrays) {
        static_cast<WallArrays*>(arrays)->take(index, wall);
    };
    const Status status = detail::sample(analysis, {layout.points[1], layout.points[0], layout.offsets, results,
                                                    walls != nullptr ? +take : nullptr, walls});
    if (!status) throw Error(status.message().text);
    return results;
}

template <class T>
PointArray array_of(const char* name, T PointResult::*field, const std::vector<PointResult>& results,
                    bool may_round = true) {
    constexpr int components = sizeof(T) / 8;
    std::vector<double> values(components * results.size());
    double* next = values.data();
    for (const PointResult& result : results)
        next = std::ranges::copy(std::bit_cast<std::array<double, components>>(result.*field), next).out;
    return {name, components, std::move(values), may_round};
}

void add_motion(const std::vector<PointResult>& results, const PointSink& sink) {
    sink(array_of("position", &PointResult::position, results, false));
    sink(array_of("displacement", &PointResult::displacement, results, false));
    sink(array_of("normal", &PointResult::normal, results));
}

}  // namespace

PointLayout::PointLayout(const DrawnMesh& drawn)
    : points{cell_points(false, drawn.order), cell_points(true, drawn.order)} {
    constexpr std::uint8_t linear_types[2] = {9, 5};
    constexpr std::uint8_t lagrange_types[2] = {70, 69};
    for (int cell = 0; cell < drawn.mesh.cell_count(); ++cell) {
        const int triangle = shape_of_cell(drawn.mesh, cell) == Shape::triangle ? 1 : 0;
        for (const Xi& xi : points[triangle]) locations.push_back({cell, xi});
        offsets.push_back(static_cast<std::int64_t>(locations.size()));
        types.push_back(drawn.order == 1 ? linear_types[triangle] : lagrange_types[triangle]);
    }
}

void sample_state(const Analysis& analysis, const DrawnMesh& drawn, const PointLayout& layout, const PointSink& sink) {
    WallArrays walls(layout.locations.size(), detail::has_walls(analysis));
    const std::vector<PointResult> results = evaluate(analysis, layout, &walls);
    add_motion(results, sink);
    sink(array_of("membrane_force", &PointResult::membrane_force, results));
    sink(array_of("moment", &PointResult::moment, results));
    sink(array_of("stress_top", &PointResult::stress_top, results));
    sink(array_of("stress_bottom", &PointResult::stress_bottom, results));
    sink(array_of("von_mises", &PointResult::von_mises, results));
    sink(array_of("principal_top", &PointResult::principal_top, results));
    sink(array_of("principal_bottom", &PointResult::principal_bottom, results));
    walls.hand_to(sink);
    add_sharp_edges(drawn, layout, sink);
    add_numbers(drawn, layout, sink);
}

void sample_shape(const Analysis& analysis, const std::function<Vec3(const Location&)>& shape, const DrawnMesh& drawn,
                  const PointLayout& layout, const PointSink& sink) {
    std::vector<PointResult> results = evaluate(analysis, layout);
    for (std::size_t i = 0; i < results.size(); ++i) results[i].displacement = shape(layout.locations[i]);
    add_motion(results, sink);
    add_sharp_edges(drawn, layout, sink);
    add_numbers(drawn, layout, sink);
}

}  // namespace hhj::io
