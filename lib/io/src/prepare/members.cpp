// Nodes, edges and cells by the file's numbers.
#include "prepare/selector.hpp"

namespace hhj::io {
namespace {

/// `index` is built at the first call.
int find_id(const std::vector<std::int64_t>& ids, std::unordered_map<std::int64_t, int>& index, std::int64_t id,
            const std::string& noun, const Origin& origin) {
    const bool is_built = !index.empty();
    for (int i = 0; !is_built && i < detail::length(ids); ++i) {
        const auto [at, added] = index.emplace(ids[i], i);
        if (!added) at->second = -1;
    }
    const auto found = index.find(id);
    if (found == index.end()) origin.fail("the mesh has no " + noun + ' ' + std::to_string(id));
    if (found->second < 0) origin.fail("several instances have a " + noun + " of this number; use a set");
    return found->second;
}

}  // namespace

int Selector::node_of(std::int64_t id, const Origin& origin) {
    return after_welding(find_id(surface_.mesh.node_ids, node_of_id_, id, "node", origin));
}

int Selector::used_node_of(std::int64_t id, const Origin& origin) {
    const int node = node_of(id, origin);
    if (!surface_.used[node]) origin.fail(surface_.mesh.node_name(node) + " belongs to no cell");
    return node;
}

Selected Selector::select_members(const Origin& origin, const Members& members, Target target) {
    const detail::Topology& topology = surface_.topology;
    Selected selected;
    for (const std::int64_t id : members.nodes) selected.nodes.push_back(used_node_of(id, origin));
    for (const std::int64_t id : members.cells)
        selected.cells.push_back(find_id(surface_.mesh.cell_ids, cell_of_id_, id, "cell", origin));
    std::vector<int> edges;
    for (const auto& [a, b] : members.edges) {
        edges.push_back(topology.find_edge({used_node_of(a, origin), used_node_of(b, origin)}));
        if (edges.back() < 0)
            origin.fail("the nodes " + std::to_string(a) + " and " + std::to_string(b) +
                        " are not the ends of an edge");
    }
    const std::size_t count = selected.nodes.size() + edges.size() + selected.cells.size();
    if (count == 0) origin.fail("the selection is empty");
    if (target == Target::support)
        topology.for_each_edge({.cells = selected.cells}, [&](int edge) { edges.push_back(edge); });
    if (target == Target::nodes && selected.nodes.size() < count) origin.fail("this acts on nodes alone");
    if (target == Target::edges && edges.size() < count) origin.fail("this acts on edges alone");
    if (takes_cells(target) && selected.cells.size() < count) origin.fail("this acts on cells alone");
    selected.nodes = sorted_once(std::move(selected.nodes));
    selected.cells = sorted_once(std::move(selected.cells));
    for (const int edge : sorted_once(std::move(edges))) selected.edges.push_back(surface_.ends_of(edge));
    return selected;
}

Members members_of(const FileMesh& mesh, const Selected& selected) {
    Members members;
    for (const int node : selected.nodes) members.nodes.push_back(mesh.node_ids[node]);
    for (const auto& [a, b] : selected.edges) members.edges.push_back({mesh.node_ids[a], mesh.node_ids[b]});
    for (const int cell : selected.cells) members.cells.push_back(mesh.cell_ids[cell]);
    return members;
}

Members edges_around(const Surface& surface, const NodePatches& patches, int node) {
    Selected selected;
    for (const int edge : patches.turning_edges_at(node)) selected.edges.push_back(surface.ends_of(edge));
    return members_of(surface.mesh, selected);
}

}  // namespace hhj::io
