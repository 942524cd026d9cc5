// Loads that the core would take as given, and that are probably not what was meant.
#include "prepare/stages.hpp"

namespace hhj::io {
namespace {

std::string between(const FileMesh& mesh, const detail::CellSide& a, const detail::CellSide& b) {
    return "between " + mesh.cell_name(a.cell) + " and " + mesh.cell_name(b.cell);
}

void check_pressure(const Origin& entry, const Load& load, const Surface& surface, const Orientation& orientation,
                    ModelData& data) {
    std::vector<bool> loaded(data.mesh.cell_count());
    for (const int cell : load.on.cells) {
        loaded[cell] = true;
        if (orientation.ambiguous[cell]) {
            entry.fail("the pressure's direction is ambiguous: around " + data.mesh.cell_name(cell) +
                       " about as many cells face one way as the other, or the surface has one side; orient the mesh");
        }
    }
    bool warned = false;
    for (int edge = 0; edge < surface.topology.edge_count(); ++edge) {
        std::vector<detail::CellSide> sides;
        for (const detail::CellSide& side : surface.topology.sides_on(edge)) {
            if (loaded[side.cell]) sides.push_back(side);
        }
        if (sides.size() < 2) continue;
        if (surface.topology.sides_on(edge).size() > 2) {
            surface.for_each_pair(edge, [&](const detail::CellSide& a, const detail::CellSide& b) {
                if (!loaded[a.cell] || !loaded[b.cell] || !surface.opposed(a, b)) return;
                entry.fail("the pressure's direction is ambiguous: the wall's normals reverse at the junction " +
                           between(data.mesh, a, b) + "; orient the mesh, or give each part a pressure of its own");
            });
        }
        if (warned || sides.size() != 2 || !surface.opposed(sides[0], sides[1])) continue;
        data.warnings.push_back(entry.place + ": across the kink " + between(data.mesh, sides[0], sides[1]) +
                                " the normals are flipped, so the pressure changes sides; check them in the VTU file");
        warned = true;
    }
}

/// Pressures of one sign, from different entries, on a wall whose normals reverse between them.
void check_pressures_together(const Surface& surface, ModelData& data) {
    std::vector<double> total(data.mesh.cell_count());
    std::vector<int> last_load(total.size(), -1);
    for (int index = 0; index < detail::length(data.loads); ++index) {
        if (data.loads[index].type != LoadType::pressure) continue;
        for (const int cell : data.loads[index].on.cells) {
            total[cell] += data.loads[index].pressure;
            last_load[cell] = index;
        }
    }
    std::string place;
    for (int edge = 0; edge < surface.topology.edge_count() && place.empty(); ++edge) {
        surface.for_each_pair(edge, [&](const detail::CellSide& a, const detail::CellSide& b) {
            if (last_load[a.cell] != last_load[b.cell] && total[a.cell] * total[b.cell] > 0 && surface.opposed(a, b))
                place = between(data.mesh, a, b);
        });
    }
    if (place.empty()) return;
    data.warnings.push_back("the normals are flipped " + place +
                            ", so their pressures of one sign push from opposite sides; check them in the VTU file");
}

}  // namespace

void check_pressures(const Surface& surface, const Orientation& orientation, const std::vector<bool>& is_clear,
                     ModelData& data) {
    int count = 0;
    for (int index = 0; index < detail::length(data.loads); ++index) {
        if (data.loads[index].type != LoadType::pressure || is_clear[index]) continue;
        check_pressure(data.load_origins[index], data.loads[index], surface, orientation, data);
        ++count;
    }
    if (count > 1 && std::ranges::count(is_clear, true) == 0) check_pressures_together(surface, data);
}

void check_line_moments(const Surface& surface, const std::vector<bool>& is_clear, ModelData& data) {
    // An entry's components are loads of their own. For each entry and edge, their sum at the edge's two ends.
    std::map<std::pair<std::string, Edge>, std::pair<Vec3, const Origin*>> sums;
    double largest = 0;
    for (std::size_t index = 0; index < data.loads.size(); ++index) {
        const Load& load = data.loads[index];
        if (load.type != LoadType::line_moment || load.scale == nullptr || is_clear[index]) continue;
        for (const Edge& ends : load.on.edges) {
            auto& [sum, origin] = sums[{data.load_origins[index].place, ends}];
            origin = &data.load_origins[index];
            for (const int node : ends)
                sum = sum + load.scale->function({surface.mesh.nodes[node], node}, load.scale->context) * load.vector;
            largest = std::max(largest, norm(sum));
        }
    }
    for (const auto& [key, entry] : sums) {
        // A chord is off its curve's mean tangent by a few degrees.
        constexpr double widest_sine = 0.1;
        const auto [a, b] = key.second;
        if (norm(cross(entry.first, unit(surface.mesh.nodes[b] - surface.mesh.nodes[a]))) > widest_sine * largest)
            entry.second->fail("a \"line_moment\" must point along the edge, and does not at " +
                               surface.mesh.node_name(a) + "; any other needs a \"moment\"");
    }
}

void check_nodal_forces(const Surface& surface, const std::vector<bool>& is_clear, ModelData& data) {
    // At order 1 the nodes' forces are all that a spread load comes to.
    if (data.options.method.order == 1) return;
    struct Force {
        Vec3 vector = {};
        int load = 0;
    };
    std::unordered_map<int, Force> forces;
    for (int index = 0; index < detail::length(data.loads); ++index) {
        if (is_clear[index]) continue;
        for (const int node : data.loads[index].on.nodes)
            forces[node] = {forces[node].vector + data.loads[index].vector, index};
    }
    std::set<int> chained;
    for (int edge = 0; edge < surface.topology.edge_count() && forces.size() > 1; ++edge) {
        const std::vector<int> nodes = surface.nodes_on(edge);
        const auto first = forces.find(nodes.front());
        const auto last = forces.find(nodes.back());
        // Opposite forces at the ends of an edge are a couple.
        if (first == forces.end() || last == forces.end() || dot(first->second.vector, last->second.vector) <= 0)
            continue;
        std::copy_if(nodes.begin(), nodes.end(), std::inserter(chained, chained.end()),
                     [&](int n) { return forces.contains(n); });
    }
    if (chained.empty()) return;
    const int node = *chained.begin();
    data.warnings.push_back(data.load_origins[forces[node].load].place + ": forces act at " +
                            counted(chained.size(), "neighbouring node") + ", such as " + data.mesh.node_name(node) +
                            "; each is a point load with a stress peak of its own, so give a load that is spread as " +
                            R"("total_force", "line_force", "area_force" or "nodal_forces")");
}

}  // namespace hhj::io
