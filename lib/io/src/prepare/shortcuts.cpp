#include "prepare/shortcuts.hpp"

#include <map>

namespace hhj::io {
namespace {

class Tracing {
public:
    Tracing(const Surface& surface, const Selected& selected) : surface_(surface), topology_(surface.topology) {
        for (const Edge& ends : selected.edges) {
            const int edge = topology_.find_edge(ends);
            for (const int node : ends) {
                edges_at_[node].push_back(edge);
                if (surface_.is_outline(edge)) on_outline_.insert(node);
            }
        }
        find_islands(selected.cells);
    }

    bool is_cut_off(int cell) const { return !islands_.at(island_of_.at(cell)).is_area(); }

    /// Whether a cell is in a part one cell wide, all of whose nodes a line along the outline would have too.
    bool is_doubtful(int cell) const {
        const Island& island = islands_.at(island_of_.at(cell));
        return island.is_area() && island.on_a_line && island.on_outline;
    }

    bool is_shortcut(const Edge& ends) const {
        const int edge = topology_.find_edge(ends);
        if (surface_.is_outline(edge)) return false;
        const int island = island_at(edge);
        if (island >= 0 && islands_.at(island).is_area()) return false;
        if (on_outline_.contains(ends[0]) && on_outline_.contains(ends[1])) return true;
        return island >= 0 && !continues_a_line(edge, ends[0]) && !continues_a_line(edge, ends[1]);
    }

private:
    /// Selected cells that hang together by their edges.
    struct Island {
        int cells = 0;
        bool of_triangles = true;
        bool on_outline = true;  ///< all of its nodes are
        bool on_a_line = false;  ///< selected edges lead away from it

        /// Where it bends, a line can enclose a triangle or two by accident.
        bool is_area() const { return !on_a_line || !of_triangles || cells > 2; }
    };

    int island_at(int edge) const {
        for (const detail::CellSide& side : topology_.sides_on(edge)) {
            if (const auto found = island_of_.find(side.cell); found != island_of_.end()) return found->second;
        }
        return -1;
    }

    void find_islands(const std::vector<int>& cells) {
        for (int i = 0; i < detail::length(cells); ++i) island_of_[cells[i]] = i;
        DisjointSets sets(detail::length(cells));
        for (int i = 0; i < detail::length(cells); ++i) {
            for (int side = 0; side < topology_.sides(cells[i]); ++side)
                sets.join(i, island_at(topology_.edge(cells[i], side)));
        }
        for (auto& [cell, island] : island_of_) island = sets.set_of(island);
        for (const int cell : cells) {
            Island& island = islands_[island_of_[cell]];
            ++island.cells;
            island.of_triangles = island.of_triangles && topology_.sides(cell) == 3;
        }
        for (const auto& [node, edges] : edges_at_) {
            const auto differs = [&, first = island_at(edges[0])](int edge) { return island_at(edge) != first; };
            const bool leads_away = std::any_of(edges.begin(), edges.end(), differs);
            for (const int edge : edges) {
                if (island_at(edge) < 0) continue;
                Island& island = islands_[island_at(edge)];
                island.on_outline = island.on_outline && on_outline_.contains(node);
                island.on_a_line = island.on_a_line || leads_away;
            }
        }
    }

    /// Whether, for some selected edge that comes to the node from outside the island, this is the straightest way on.
    bool continues_a_line(int edge, int node) const {
        const auto away = [&](int e) {
            return surface_.mesh.nodes[surface_.other_end(e, node)] - surface_.mesh.nodes[node];
        };
        const std::vector<int>& edges = edges_at_.at(node);
        return std::any_of(edges.begin(), edges.end(), [&](int incoming) {
            const auto is_straighter = [&](int a, int b) {
                return degrees_between(away(a), away(incoming)) > degrees_between(away(b), away(incoming));
            };
            return island_at(incoming) != island_at(edge) &&
                   *std::min_element(edges.begin(), edges.end(), is_straighter) == edge;
        });
    }

    const Surface& surface_;
    const detail::Topology& topology_;
    std::unordered_map<int, std::vector<int>> edges_at_;
    std::set<int> on_outline_;
    std::unordered_map<int, int> island_of_;  ///< for each selected cell
    std::map<int, Island> islands_;
};

}  // namespace

Shortcuts drop_shortcuts(const Surface& surface, Selected& selected) {
    // An edge of a higher order has inner nodes, which say whether it is meant.
    const auto is_linear = [&](int cell) { return surface.nodes_of(cell).size() <= 4; };
    const Tracing tracing(surface, selected);
    std::erase_if(selected.cells, [&](int cell) { return is_linear(cell) && tracing.is_cut_off(cell); });
    Shortcuts result;
    for (const int cell : selected.cells) {
        if (is_linear(cell) && tracing.is_doubtful(cell)) result.doubtful_cell = cell;
    }
    result.dropped = std::erase_if(selected.edges, [&](const Edge& ends) {
        const detail::CellSide& side = surface.topology.owner(surface.topology.find_edge(ends));
        return is_linear(side.cell) && tracing.is_shortcut(ends);
    });
    return result;
}

}  // namespace hhj::io
