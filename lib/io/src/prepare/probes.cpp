// Puts the probes that name a node or a tie, and the nodes whose displacements are printed, on the mesh.
#include "prepare/stages.hpp"

namespace hhj::io {

std::vector<Probe> place_probes(const Description& given, Selector& selector, const ModelData& data) {
    std::vector<Probe> probes = given.request.probes;
    for (const auto& [index, on] : given.probe_places) {
        Probe& probe = probes[index];
        if (const std::optional<Selection> point = tie_selection(on, data)) {
            probe.tie = point->tie;
            probe.point = data.ties.entries[probe.tie].point;
            continue;
        }
        const int node = selector.one_node(on);
        probe.point = data.mesh.nodes[node];
        probe.location = selector.patches().location_of(node);
    }
    return probes;
}

std::vector<PrintedNode> place_printed(const std::optional<Scope>& on, Selector& selector) {
    std::vector<PrintedNode> printed;
    for (const int node : on ? selector.select(*on, Target::nodes).nodes : std::vector<int>{})
        printed.push_back({selector.surface().mesh.node_ids[node], selector.patches().location_of(node)});
    std::ranges::stable_sort(printed, {}, &PrintedNode::id);
    return printed;
}

}  // namespace hhj::io
