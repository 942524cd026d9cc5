// Writes a rebuilt surface into the nodes of the cells.
#include "hhj/grid.hpp"
#include "prepare/smoothing.hpp"

namespace hhj::io {
namespace {

/// The second-order cell with straight sides between the given corners, at ξ, plus the sags and the bulge.
Vec3 curved_point(std::span<const Vec3> corners, const Vec3* sags, const Vec3& bulge, const detail::Xi& xi) {
    const auto [a, b] = xi;
    Vec3 point{};
    if (corners.size() == 3) {
        const double share[] = {1 - a - b, a, b, 1 - a - b};
        for (int s = 0; s < 3; ++s) point = point + share[s] * corners[s] + 4 * share[s] * share[s + 1] * sags[s];
        return point;
    }
    const double share[] = {(1 - a) * (1 - b), a * (1 - b), a * b, (1 - a) * b};
    const double along[] = {a, b, 1 - a, 1 - b};
    for (int s = 0; s < 4; ++s)
        point = point + share[s] * corners[s] + 4 * along[s] * (1 - along[s]) * along[(s + 3) % 4] * sags[s];
    return point + 16 * a * (1 - a) * b * (1 - b) * bulge;
}

}  // namespace

FileMesh rebuilt_mesh(const Surface& surface, const Rebuilding& plan) {
    FileMesh mesh = surface.mesh;
    if (plan.edge_sags.empty()) return mesh;
    mesh.cell_offsets = {0};
    mesh.cell_nodes.clear();
    std::vector<int> new_middle(plan.edge_sags.size(), -1);
    std::vector<int> nodes;
    std::vector<Vec3> corners;
    for (int cell = 0; cell < surface.mesh.cell_count(); ++cell) {
        const std::span<const int> given = surface.nodes_of(cell);
        const auto [shape, given_order] = detail::cell_type(detail::length(given));
        const int sides = detail::side_count(shape);
        nodes.assign(given.begin(), given.end());
        corners.clear();
        Vec3 sags[4] = {};
        for (int s = 0; s < sides; ++s) {
            corners.push_back(mesh.nodes[given[s]]);
            sags[s] = plan.edge_sags[surface.topology.edge(cell, s)];
        }
        if (std::any_of(sags, sags + sides, [](const Vec3& sag) { return sag != Vec3{}; })) {
            const int order = std::max(given_order, 2);
            const int count = detail::node_count(shape, order);
            // The sides that keep their nodes shape the inside as well.
            Vec3 all_sags[4] = {};
            for (int s = 0; s < sides; ++s)
                all_sags[s] = sags[s] != Vec3{} ? sags[s] : surface.sag(surface.topology.edge(cell, s));
            for (int i = sides; i < count; ++i) {
                const int side = i < sides * order ? (i - sides) / (order - 1) : -1;
                const Vec3 point = curved_point(corners, all_sags, plan.cell_bulges[cell], reference_node(count, i));
                if (i < detail::length(given)) {
                    if (side < 0 || sags[side] != Vec3{}) mesh.nodes[given[i]] = point;
                } else if (side < 0) {
                    nodes.push_back(mesh.add_node(-1, point));
                } else {
                    int& middle = new_middle[surface.topology.edge(cell, side)];
                    if (middle < 0) middle = mesh.add_node(-1, point);
                    nodes.push_back(middle);
                }
            }
        }
        mesh.cell_nodes.insert(mesh.cell_nodes.end(), nodes.begin(), nodes.end());
        mesh.cell_offsets.push_back(detail::length(mesh.cell_nodes));
    }
    return mesh;
}

}  // namespace hhj::io
