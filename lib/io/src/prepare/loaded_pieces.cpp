#include "prepare/loaded_pieces.hpp"

#include "prepare/shortcuts.hpp"

namespace hhj::io {
namespace {

/// Three nodes are in line if their angle is wider.
constexpr double in_line_degrees = 150;

/// Those within the sides, which a piece of first order lacks. A spread load has most of its weight there, and may have
/// none at the corners.
std::span<const int> inner_nodes(const Surface& surface, const LoadedPiece& piece) {
    const std::span<const int> nodes = piece.nodes;
    if (piece.is_side()) return nodes.subspan(1, nodes.size() - 2);
    const int sides = surface.topology.sides(piece.cell);
    return nodes.subspan(sides, sides * (detail::cell_type(detail::length(nodes)).order - 1));
}

class PieceFinder {
public:
    PieceFinder(const Surface& surface, const NodeVectors& values)
        : surface_(surface), topology_(surface.topology), values_(values), loaded_(surface.mesh.nodes.size()) {
        for (const auto& [node, value] : values) loaded_[node] = true;
    }

    std::vector<LoadedPiece> find() {
        bridge_zeros();
        Selected selected = candidates();
        drop_shortcuts(surface_, selected);
        std::set<int> covered;
        const std::set<int> narrow = narrow_cells(selected.cells);
        for (const int cell : selected.cells) {
            for (int side = 0; side < topology_.sides(cell); ++side) {
                if (!narrow.contains(cell) || !surface_.is_outline(topology_.edge(cell, side)))
                    covered.insert(topology_.edge(cell, side));
            }
            if (!narrow.contains(cell)) pieces_.push_back(cell_piece(cell));
        }
        for (const Edge& ends : selected.edges) {
            if (const int edge = topology_.find_edge(ends); !covered.contains(edge))
                pieces_.push_back(side_piece(edge));
        }
        add_corner_chains();
        drop_couples();
        return std::move(pieces_);
    }

private:
    Vec3 value_at(int node) const { return values_.contains(node) ? values_.at(node) : Vec3{}; }
    bool are_loaded(std::span<const int> nodes) const {
        return std::ranges::all_of(nodes, [&](int node) { return loaded_[node]; });
    }
    LoadedPiece cell_piece(int cell) const {
        return {cell, -1, {surface_.nodes_of(cell).begin(), surface_.nodes_of(cell).end()}};
    }
    LoadedPiece side_piece(int edge) const {
        return {topology_.owner(edge).cell, static_cast<int>(topology_.owner(edge).side), surface_.nodes_on(edge)};
    }

    bool is_in_line(int a, int middle, int b) const {
        const std::vector<Vec3>& x = surface_.mesh.nodes;
        return degrees_between(x[a] - x[middle], x[b] - x[middle]) > in_line_degrees;
    }

    /// A load that changes its sign at a node leaves that node out.
    void bridge_zeros() {
        std::map<int, std::vector<int>> neighbours;
        for (int edge = 0; edge < topology_.edge_count(); ++edge) {
            const std::vector<int> nodes = surface_.nodes_on(edge);
            for (std::size_t i = 1; i < nodes.size(); ++i) {
                if (!loaded_[nodes[i - 1]] && !loaded_[nodes[i]]) continue;
                neighbours[nodes[i - 1]].push_back(nodes[i]);
                neighbours[nodes[i]].push_back(nodes[i - 1]);
            }
        }
        // Else it is a lone force, of a couple.
        const auto goes_on = [&](int from, int node) {
            const std::vector<int>& around = neighbours.at(node);
            return std::ranges::any_of(around, [&](int next) { return values_.contains(next); }) ||
                   std::ranges::none_of(around, [&](int next) { return is_in_line(from, node, next); });
        };
        for (const auto& [node, around] : neighbours) {
            for (std::size_t i = 0; i < around.size() && !loaded_[node]; ++i) {
                for (const int other : std::span(around).first(i)) {
                    if (dot(value_at(around[i]), value_at(other)) < 0 && is_in_line(around[i], node, other) &&
                        goes_on(node, around[i]) && goes_on(node, other))
                        loaded_[node] = true;
                }
            }
        }
    }

    Selected candidates() const {
        Selected selected;
        for (int cell = 0; cell < topology_.cell_count(); ++cell) {
            const LoadedPiece piece = cell_piece(cell);
            const std::span<const int> inner = inner_nodes(surface_, piece);
            if (are_loaded(inner.empty() ? piece.nodes : inner)) selected.cells.push_back(cell);
        }
        for (int edge = 0; edge < topology_.edge_count(); ++edge) {
            const LoadedPiece piece = side_piece(edge);
            const std::span<const int> inner = inner_nodes(surface_, piece);
            const int ends = (loaded_[piece.nodes.front()] ? 1 : 0) + (loaded_[piece.nodes.back()] ? 1 : 0);
            if (are_loaded(inner) && ends >= (inner.empty() ? 2 : 1)) selected.edges.push_back(surface_.ends_of(edge));
        }
        return selected;
    }

    /// In a part that is one cell wide, loads on the rim reach every node. If they pull in different directions, the
    /// rim is meant.
    std::set<int> narrow_cells(const std::vector<int>& cells) const {
        std::set<int> on_outline;
        std::map<int, int> first_at;
        DisjointSets islands(detail::length(cells));
        for (int i = 0; i < detail::length(cells); ++i) {
            for (const int node : surface_.nodes_of(cells[i]))
                islands.join(i, first_at.try_emplace(node, i).first->second);
            for (int side = 0; side < topology_.sides(cells[i]); ++side) {
                const int edge = topology_.edge(cells[i], side);
                for (const int node : surface_.is_outline(edge) ? surface_.nodes_on(edge) : std::vector<int>{})
                    on_outline.insert(node);
            }
        }
        struct Island {
            Vec3 sum = {};
            double size = 0;
            bool has_inside = false;
        };
        std::map<int, Island> found;
        for (const auto& [node, first] : first_at) {
            Island& island = found[islands.set_of(first)];
            // The corners of a second-order cell have negative shares.
            const bool counts = surface_.nodes_of(cells[first]).size() <= 4 || topology_.vertex_at(node) < 0;
            island = {island.sum + (counts ? value_at(node) : Vec3{}),
                      island.size + (counts ? norm(value_at(node)) : 0),
                      island.has_inside || !on_outline.contains(node)};
        }
        std::set<int> narrow;
        for (int i = 0; i < detail::length(cells); ++i) {
            constexpr double one_way = 0.9;
            const Island& island = found[islands.set_of(i)];
            if (!island.has_inside && norm(island.sum) < one_way * island.size) narrow.insert(cells[i]);
        }
        return narrow;
    }

    /// A load along a rim of second order may have been put on its corners alone.
    void add_corner_chains() {
        std::set<int> taken;
        for (const LoadedPiece& piece : pieces_) taken.insert(piece.nodes.begin(), piece.nodes.end());
        std::vector<LoadedPiece> found;
        std::map<int, std::vector<int>> neighbours;
        for (int edge = 0; edge < topology_.edge_count(); ++edge) {
            const auto [a, b] = surface_.ends_of(edge);
            if (!loaded_[a] || !loaded_[b] || taken.contains(a) || taken.contains(b) ||
                dot(value_at(a), value_at(b)) <= 0 || !surface_.is_outline(edge))
                continue;
            LoadedPiece& piece = found.emplace_back(side_piece(edge));
            piece.nodes = {piece.nodes.front(), piece.nodes.back()};
            neighbours[a].push_back(b);
            neighbours[b].push_back(a);
        }
        const auto is_within_chain = [&](int node) {
            return neighbours[node].size() == 2 && is_in_line(neighbours[node][0], node, neighbours[node][1]);
        };
        std::ranges::copy_if(found, std::back_inserter(pieces_), [&](const LoadedPiece& piece) {
            return std::ranges::any_of(piece.nodes, is_within_chain);
        });
    }

    /// Opposite forces at the ends of a single edge.
    void drop_couples() {
        const std::map<int, int> uses = count_uses(pieces_);
        std::erase_if(pieces_, [&](const LoadedPiece& piece) {
            return is_lone_pair(piece, uses) && dot(value_at(piece.nodes[0]), value_at(piece.nodes[1])) <= 0;
        });
    }

    const Surface& surface_;
    const detail::Topology& topology_;
    const NodeVectors& values_;
    std::vector<bool> loaded_;
    std::vector<LoadedPiece> pieces_;
};

}  // namespace

std::map<int, int> count_uses(const std::vector<LoadedPiece>& pieces) {
    std::map<int, int> uses;
    for (const LoadedPiece& piece : pieces) {
        for (const int node : piece.nodes) ++uses[node];
    }
    return uses;
}

std::vector<LoadedPiece> find_loaded_pieces(const Surface& surface, const NodeVectors& values) {
    return PieceFinder(surface, values).find();
}

std::vector<LoadedPiece> pieces_with(const Surface& surface, const std::vector<LoadedPiece>& pieces,
                                     const std::map<int, double>& component) {
    const auto has = [&](int node) { return component.contains(node); };
    // A single zero is a change of sign. A run of them is beyond the load's end.
    std::set<int> beyond;
    for (const LoadedPiece& piece : pieces) {
        if (std::ranges::none_of(piece.nodes, has)) beyond.insert(piece.nodes.begin(), piece.nodes.end());
    }
    std::vector<LoadedPiece> kept;
    std::ranges::copy_if(pieces, std::back_inserter(kept), [&](const LoadedPiece& piece) {
        const bool is_within = std::ranges::none_of(piece.nodes, [&](int node) { return beyond.contains(node); });
        return is_within || std::ranges::any_of(inner_nodes(surface, piece), has);
    });
    return kept;
}

}  // namespace hhj::io
