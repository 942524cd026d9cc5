#include "description/nodal_model.hpp"

#include "mesh/topology.hpp"

namespace hhj::io {

std::array<Affine, 3> Acceleration::of_spin(const Vec3& centre, const Vec3& spin, const Vec3& spin_rate) {
    std::array<Affine, 3> components;
    for (int j = 0; j < 3; ++j) {
        const Vec3 column = cross(spin_rate, global_triad[j]) - cross(spin, cross(spin, global_triad[j]));
        for (int i = 0; i < 3; ++i) components[i].slope[j] = column[i];
    }
    for (Affine& component : components) component.constant = -dot(component.slope, centre);
    return components;
}

int NodalModel::add_node(const Vec3& point) {
    if (next_id_ < 0) next_id_ = std::ranges::max(mesh.node_ids) + 1;
    return mesh.add_node(next_id_++, point);
}

std::vector<Dof> NodalModel::carried_by(int node, const Vec3& point, bool turns, const Vec3& direction) const {
    std::vector<Dof> terms{{node, turns, direction}};
    if (const Vec3 lever = cross(point - mesh.nodes[node], direction); !turns && lever != Vec3{})
        terms.push_back({node, true, lever});
    return terms;
}

void NodalModel::link_rigidly(const Origin& said, int leader, int follower, Components components, const Triad& triad) {
    if (leader == follower) return;
    if ((components & translations) == translations) {
        rigid_links.push_back({said, leader, follower});
        for (int c = 3; c < 6; ++c) {
            if ((components >> c & 1) != 0) rigid_links.back().axes.push_back(triad[c - 3]);
        }
        return;
    }
    for (int c = 0; c < 6; ++c) {
        if ((components >> c & 1) == 0) continue;
        const Dof own = Dof::of(follower, c, triad);
        equations.push_back({said, carried_by(leader, mesh.nodes[follower], own.turns, own.direction)});
        equations.back().terms.push_back(own.times(-1));
    }
    partial_leaders.emplace(leader, said);
}

Restraint NodalModel::restraint(const Origin& said, const std::string& label, int node, int component, const Axes& axes,
                                double value) const {
    Restraint result{said, label, Dof::of(node, component, axes.at(mesh.nodes[node])), value, {}, component % 3};
    if (axes.kind == Axes::cylindrical && result.component < 2 && !axes.is_on_axis(mesh.nodes[node]))
        result.cylinder = {axes.origin, axes.triad[2]};
    return result;
}

int NodalModel::corners_of(int cell) const { return detail::side_count(shape_of_cell(mesh.view(), cell)); }

Vec3 NodalModel::centre_of(int cell) const {
    Vec3 sum{};
    for (const int node : detail::nodes_of(mesh.view(), cell).first(corners_of(cell))) sum = sum + mesh.nodes[node];
    return 1.0 / corners_of(cell) * sum;
}

Vec3 NodalModel::normal_of(int cell) const {
    const auto x = [&](int i) { return mesh.nodes[detail::nodes_of(mesh.view(), cell)[i % corners_of(cell)]]; };
    return unit(cross(x(2) - x(0), x(3) - x(1)));
}

}  // namespace hhj::io
