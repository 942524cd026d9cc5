#include "singular_points.hpp"

#include "prepare/model_data.hpp"

namespace hhj::job {
namespace {

using namespace io;

/// Second-order cells meet at a few degrees on a coarse curve.
constexpr double corner_degrees = 8;

/// A line that leaves the node, with all that sets it apart from the plain surface.
struct Line {
    Vec3 direction;
    std::vector<int> traits;
};

/// Whether the lines that leave a node are one smooth line, or none.
bool run_smoothly(const std::vector<Line>& lines, std::span<const Vec3> planes) {
    if (lines.size() == 1) {
        // It goes on in its mirror image if it meets a symmetry plane at a right angle.
        return std::any_of(planes.begin(), planes.end(), [&](const Vec3& normal) {
            return norm(cross(normal, lines[0].direction)) * degrees_per_radian < corner_degrees / 2;
        });
    }
    return lines.empty() || (lines.size() == 2 && lines[0].traits == lines[1].traits &&
                             degrees_between(lines[0].direction, -1 * lines[1].direction) <= corner_degrees);
}

bool has_point_action(const Model& model, const Vec3& place, double reach) {
    const auto is_near = [&](int node) { return norm(model.mesh.nodes[node] - place) <= reach; };
    const auto acts_here = [&](const auto& entry) {
        return std::any_of(entry.on.nodes.begin(), entry.on.nodes.end(), is_near);
    };
    return std::any_of(model.loads.begin(), model.loads.end(), acts_here) ||
           std::any_of(model.supports.begin(), model.supports.end(), acts_here) ||
           std::ranges::any_of(model.ties, acts_here) || std::ranges::any_of(model.springs, acts_here);
}

std::vector<int> traits_of(const Surface& surface, const Model& model, int edge) {
    const auto sides = surface.topology.sides_on(edge);
    std::vector<int> traits;
    for (const detail::CellSide& side : sides) traits.push_back(model.cell_sections[side.cell]);
    std::sort(traits.begin(), traits.end());
    if (sides.size() == 2 && traits[0] == traits[1] && surface.turn(sides[0], sides[1]) < corner_degrees)
        traits.clear();
    const auto acts_along = [&](const Selection& on) {
        return on.cells.empty() && std::ranges::find(on.edges, surface.ends_of(edge)) != on.edges.end();
    };
    // Negative numbers tell supports and loads from sections.
    for (const Support& support : model.supports) {
        if (acts_along(support.on)) traits.push_back(-static_cast<int>(support.hold));
    }
    for (const Tie& tie : model.ties) {
        if (acts_along(tie.on))
            traits.push_back(tie.type == TieType::distributing
                                 ? -100
                                 : -static_cast<int>(tie.type == TieType::rigid ? Hold::clamped : Hold::pinned));
    }
    for (const Load& load : model.loads) {
        if (acts_along(load.on)) traits.push_back(-100 - static_cast<int>(load.type));
    }
    return traits;
}

}  // namespace

SingularPoints::SingularPoints(const ModelFile& file)
    : model_(file.model()), surface_(data_of(file).mesh), held_(surface_, model_) {}

Singularity SingularPoints::at(const Vec3& place) const {
    const detail::Topology& topology = surface_.topology;
    const auto distance = [&](int node) { return norm(model_.mesh.nodes[node] - place); };
    int nearest = topology.mesh_node(0);
    for (int v = 1; v < topology.vertex_count(); ++v) {
        if (distance(topology.mesh_node(v)) < distance(nearest)) nearest = topology.mesh_node(v);
    }

    std::vector<Line> lines;
    double shortest = HUGE_VAL;
    int edges = 0;
    for (int edge = 0; edge < topology.edge_count(); ++edge) {
        const detail::CellSide& side = topology.owner(edge);
        if (side.low != nearest && side.high != nearest) continue;
        const Vec3 chord = model_.mesh.nodes[surface_.other_end(edge, nearest)] - model_.mesh.nodes[nearest];
        ++edges;
        shortest = std::min(shortest, norm(chord));
        Line line{unit(chord + 4 * surface_.sag(edge)), traits_of(surface_, model_, edge)};
        if (!line.traits.empty() && held_.plane_of(edge) == nullptr) lines.push_back(std::move(line));
    }
    const bool at_node = distance(nearest) <= 0.3 * shortest;
    if (has_point_action(model_, place, 0.3 * shortest)) {
        const bool convex_corner = at_node && lines.size() == 2 && edges <= 3 && held_.planes_at(nearest).empty() &&
                                   degrees_between(lines[0].direction, lines[1].direction) < 90 + corner_degrees;
        return convex_corner ? Singularity::weak : Singularity::possible;
    }
    return at_node && !run_smoothly(lines, held_.planes_at(nearest)) ? Singularity::possible : Singularity::none;
}

bool SingularPoints::touch(int cell) const {
    for (int i = 0; i < surface_.topology.sides(cell); ++i) {
        if (at(surface_.topology.corner_point(cell, i)) != Singularity::none) return true;
    }
    return false;
}

}  // namespace hhj::job
