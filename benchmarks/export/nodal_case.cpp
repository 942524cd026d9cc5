#include "export/nodal_case.hpp"

#include "basis/quadrature.hpp"
#include "discrete/model_check.hpp"
#include "prepare/cell_shapes.hpp"

namespace hhj::bench {
namespace {

using io::cross, io::dot, io::norm, io::unit, io::operator+, io::operator-, io::operator*;

double scale_at(const Field* field, const Vec3& point) {
    return field != nullptr ? field->function({point}, field->context) : 1;
}

/// The directions in which a node's displacement, or its rotation, is given.
struct HeldSpace {
    std::vector<Vec3> axes;  ///< orthonormal
    Vec3 value = {};

    /// The part of a direction that is free.
    Vec3 rest_of(Vec3 direction) const {
        for (const Vec3& axis : axes) direction = direction - dot(direction, axis) * axis;
        return direction;
    }

    void add(const Vec3& direction, const Vec3& motion = {}) {
        constexpr double same_direction = 1e-3;
        const Vec3 rest = rest_of(unit(direction));
        if (norm(rest) < same_direction) return;
        value = value + dot(motion - value, unit(direction)) / dot(rest, rest) * rest;
        axes.push_back(unit(rest));
    }

    bool holds(const Vec3& axis) const { return norm(rest_of(axis)) < 0.5; }

    bool fits(const io::Triad& frame) const {
        // The normals of curved cells are off by less than this.
        constexpr double askew = 1e-3;
        return std::ranges::all_of(
            frame, [&](const Vec3& axis) { return norm(holds(axis) ? rest_of(axis) : axis - rest_of(axis)) < askew; });
    }
};

using HeldNode = std::array<HeldSpace, 2>;

void hold_displacement(const Support& support, const Vec3& point, HeldSpace& held) {
    Vec3 motion = support.displacement;
    for (int c = 0; c < 3; ++c) motion[c] *= scale_at(support.scales[c], point);
    for (int c = 0; c < 3; ++c) {
        if (detail::holds(support.hold, Hold{1U << c})) held.add(io::global_triad[c], motion);
    }
    if (detail::holds(support.hold, Hold::along_normal)) held.add(support.normal, motion);
}

void hold_rotation(const Support& support, const NodalCase& c, const Vec3& tangent, const Vec3& normal,
                   HeldSpace& held) {
    const auto has = [&](Hold hold) { return (support.hold | hold) == support.hold; };
    if (has(Hold::symmetry) && c.drilling == Drilling::free && (c.problem.linear || c.script.modes > 0)) {
        held.add(cross(support.normal, normal));
    } else if (has(Hold::clamped) || has(Hold::symmetry)) {
        for (const Vec3& axis : io::global_triad) {
            const Vec3 about = has(Hold::clamped) ? axis : cross(axis, unit(support.normal));
            if (norm(about) > 0.5) held.add(about, support.rotation);
        }
    } else if (has(Hold::rotation)) {
        held.add(tangent, support.rotation);
    }
    if (!c.shears || !has(Hold::shear)) return;
    if (support.displacement != Vec3{}) throw NotStated{"its fibres follow the tilt of a driven edge"};
    held.add(cross(normal, tangent));
}

void place_node(int node, const HeldNode& held, NodalCase& c) {
    io::Triad frame = io::global_triad;
    if (!held[0].fits(frame) || !held[1].fits(frame)) {
        HeldSpace all = held[0].axes.size() < 3 ? held[0] : HeldSpace{};
        for (const Vec3& axis : held[1].axes) all.add(axis);
        for (const Vec3& axis : io::global_triad) all.add(axis);
        frame = {all.axes[0], all.axes[1], cross(all.axes[0], all.axes[1])};
        if (!held[0].fits(frame) || !held[1].fits(frame)) throw NotStated{"a node is held along axes that are askew"};
        c.node_frames[node] = static_cast<int>(std::ranges::find(c.frames, frame) - c.frames.begin());
        if (c.node_frames[node] == std::ssize(c.frames)) c.frames.push_back(frame);
    }
    for (int dof = 0; dof < 6; ++dof) {
        if (held[dof / 3].holds(frame[dof % 3])) c.held[node][dof] = dot(held[dof / 3].value, frame[dof % 3]);
    }
}

void place_supports(NodalCase& c) {
    const std::span<const Vec3> x = c.mesh.view().nodes;
    std::map<int, HeldNode> nodes;
    for (const Support& support : c.problem.model.supports) {
        for (const int corner : support.on.nodes)
            hold_displacement(support, x[c.mesh.node_at(corner)], nodes[c.mesh.node_at(corner)][0]);
        for (const Edge& edge : support.on.edges) {
            const std::vector<int> chain = c.mesh.nodes_along(edge);
            for (const int node : chain) {
                hold_displacement(support, x[node], nodes[node][0]);
                hold_rotation(support, c, x[chain.back()] - x[chain[0]], c.mesh.normal(node), nodes[node][1]);
            }
        }
    }
    for (const auto& [node, held] : nodes) place_node(node, held, c);
}

/// ∫ Nᵢ ds over the selected edges, by node.
std::map<int, double> line_shares(const DeckMesh& mesh, const Load& load) {
    constexpr int points = 3;
    std::map<int, double> shares;
    for (const Edge& edge : load.on.edges) {
        const std::vector<int> chain = mesh.nodes_along(edge);
        for (std::size_t first = 0; first + 1 < chain.size(); first += mesh.order()) {
            for (int q = 0; q < points; ++q) {
                const auto [r, weight] = detail::gauss_point(points, q);
                const bool is_curved = mesh.order() == 2;
                const Vec3 shapes =
                    is_curved ? Vec3{(1 - r) * (1 - 2 * r), 4 * r * (1 - r), r * (2 * r - 1)} : Vec3{1 - r, r};
                const Vec3 slopes = is_curved ? Vec3{4 * r - 3, 4 - 8 * r, 4 * r - 1} : Vec3{-1, 1};
                io::Triad x{};
                for (int i = 0; i <= mesh.order(); ++i) x[i] = mesh.view().nodes[chain[first + i]];
                const double length = weight * norm(x * slopes) * scale_at(load.scale, x * shapes);
                for (int i = 0; i <= mesh.order(); ++i) shares[chain[first + i]] += shapes[i] * length;
            }
        }
    }
    return shares;
}

void add_line_load(const Load& load, NodalCase& c) {
    const std::map<int, double> shares = line_shares(c.mesh, load);
    double length = 0;
    for (const auto& [node, share] : shares) length += share;
    for (const auto& [node, share] : shares) {
        Vec3& sum = c.loads[node][load.type == LoadType::line_moment ? 1 : 0];
        sum = sum + share / (load.type == LoadType::total_force ? length : 1) * load.vector;
    }
}

/// As the consistent nodal forces of the undeformed shell.
void add_varying_pressure(const Load& load, NodalCase& c) {
    constexpr int rule = 3;
    const Mesh mesh = c.mesh.view();
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
        const std::span<const int> nodes = detail::nodes_of(mesh, cell);
        const int count = static_cast<int>(nodes.size());
        const Shape shape = detail::cell_type(count).shape;
        for (int q = 0; q < detail::cell_point_count(shape, rule); ++q) {
            const auto [xi, weight] = detail::cell_point(shape, rule, q);
            const Vec3 force = -load.pressure * scale_at(load.scale, io::position_at(mesh, {cell, xi})) * weight *
                               io::area_vector_at(mesh, cell, xi);
            const auto shapes = io::shapes_at(count, xi);
            for (int i = 0; i < count; ++i) c.loads[nodes[i]][0] = c.loads[nodes[i]][0] + shapes[i].value * force;
        }
    }
}

void place_load(const Load& load, NodalCase& c) {
    const bool is_uniform = load.on.all_cells && load.scale == nullptr;
    Section& section = c.sections[0];
    if (load.type == LoadType::force) {
        for (const int corner : load.on.nodes) {
            Vec3& sum = c.loads[c.mesh.node_at(corner)][0];
            sum = sum + load.vector;
        }
    } else if (!load.on.edges.empty()) {
        add_line_load(load, c);
    } else if (load.type == LoadType::pressure && is_uniform) {
        c.pressure += load.pressure;
    } else if (load.type == LoadType::pressure && load.on.all_cells && c.problem.linear) {
        add_varying_pressure(load, c);
    } else if (load.type == LoadType::temperature && is_uniform) {
        c.temperature += load.temperature;
    } else if (load.type == LoadType::area_force && is_uniform && c.sections.size() == 1 && section.wall == nullptr) {
        if (section.density == 0) section.density = 1;
        c.gravity = c.gravity + 1 / (section.density * section.thickness) * load.vector;
    } else {
        throw NotStated{"one of its loads is of a kind that is not written"};
    }
}

std::vector<int> nodes_of_probes(const DeckMesh& mesh, const Mesh& given, const Script& script) {
    std::vector<int> nodes;
    for (const Gauge& gauge : script.probes) {
        const int cell = gauge.location.cell;
        nodes.push_back(mesh.node_near(cell < 0 ? gauge.point : io::position_at(given, gauge.location), cell));
    }
    return nodes;
}

}  // namespace

DeckMesh mesh_with_probes(const Mesh& given, int order, ElementKind kind, const Script& script) {
    for (int pieces = order == 4 ? 2 : 1; pieces <= 4; ++pieces) {
        DeckMesh mesh(given, kind, pieces);
        if (std::ranges::count(nodes_of_probes(mesh, given, script), -1) == 0) return mesh;
    }
    throw NotStated{"a result is read between the nodes"};
}

NodalCase::NodalCase(const Problem& of, const Method& method, const Script& asked, DeckMesh on, Drilling at_mirrors)
    : problem(of),
      script(asked),
      shears(method.transverse_shear),
      drilling(at_mirrors),
      mesh(std::move(on)),
      probe_nodes(nodes_of_probes(mesh, of.model.mesh, asked)),
      sections(of.model.sections.begin(), of.model.sections.end()) {
    place_supports(*this);
    for (const Load& load : of.model.loads) place_load(load, *this);
}

DeckWall::DeckWall(const Section& section)
    : wall(section.wall != nullptr ? *section.wall : Wall{}),
      plies(wall.plies.begin(), wall.plies.end()),
      is_layered(!plies.empty()) {
    if (!is_layered) {
        const Material material{.young_1 = section.young,
                                .poisson_12 = section.poisson,
                                .expansion_1 = wall.expansion,
                                .density = section.density};
        plies.push_back({material, section.thickness});
    }
    for (const Ply& ply : plies) thickness += ply.thickness;
}

io::Triad DeckWall::axes() const {
    HeldSpace all;
    if (wall.direction != Vec3{}) all.add(wall.direction);
    for (const Vec3& axis : io::global_triad) all.add(axis);
    return {all.axes[0], all.axes[1], cross(all.axes[0], all.axes[1])};
}

}  // namespace hhj::bench
