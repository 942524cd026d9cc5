// Forces and moments that were written for nodal elements become the loads that their author meant.
#include "prepare/cell_shapes.hpp"
#include "prepare/stages.hpp"

namespace hhj::io {
namespace {

/// Beside the largest, a value that is round-off.
constexpr double no_load = 1e-12;

double largest_of(const NodeVectors& values) {
    double largest = 0;
    for (const auto& [node, value] : values) largest = std::max(largest, norm(value));
    return largest;
}

void drop_zeros(NodeVectors& values, double size) {
    std::erase_if(values, [&](const auto& entry) { return norm(entry.second) <= no_load * size; });
}

class NodalLoads {
public:
    NodalLoads(const Origin& origin, Selector& selector, ModelData& data)
        : origin_(origin), selector_(selector), surface_(selector.surface()), data_(data) {}

    std::vector<Load> loads;

    void add_forces(NodeVectors forces, bool says_so) {
        const std::size_t count = forces.size();
        std::vector<LoadedPiece> pieces = find_loaded_pieces(surface_, forces);
        const NodeVectors across = take_pairs_across(pieces, forces);
        NodeVectors lone = spread(forces, pieces, [&](int c, const SpreadLoad& load) {
            add_load(LoadType::line_force, c, load);
            add_load(LoadType::area_force, c, load);
        });
        for (const auto& [node, force] : across) lone[node] = lone[node] + force;
        for (const auto& [node, force] : lone)
            loads.push_back(
                {.on = data_.parts->selections.emplace_back(Selected{.nodes = {node}}).view(), .vector = force});
        if (says_so) say("force", count, pieces, lone.size(), "as point loads");
    }

    /// The part about an edge bends the shell there. The rest is Kirchhoff's couple of forces.
    void add_moments(NodeVectors moments) {
        drop_drilling(moments);
        const std::vector<LoadedPiece> pieces = find_loaded_pieces(surface_, moments);
        std::map<std::pair<int, int>, Vec3> totals;
        const NodeVectors lone = spread(moments, pieces, [&](int c, SpreadLoad& load) {
            add_load(LoadType::line_moment, c, load);
            load.fit(surface_.mesh.view());
            for (int i = 0; i < detail::length(load.pieces()); ++i)
                totals[{load.pieces()[i].cell, load.pieces()[i].side}][c] = load.total_of(i);
        });
        NodeVectors couples;
        double size = 0;
        for (const auto& [piece, moment] : totals) {
            size = std::max(size, norm(moment) / std::sqrt(norm(surface_.area(piece.first))));
            piece.second >= 0 ? add_side_couple(piece.first, piece.second, moment, couples)
                              : add_cell_couple(piece.first, moment, couples);
        }
        // A deck's numbers have about this many digits.
        constexpr double printed_round_off = 1e-6;
        drop_zeros(couples, printed_round_off / no_load * size);
        if (!couples.empty()) add_forces(couples, false);
        for (const auto& [node, moment] : lone) {
            const TieEntry tie{.origin = origin_,
                               .type = TieType::distributing,
                               .on = Scope{origin_, edges_around(surface_, selector_.patches(), node)}};
            loads.push_back(
                {.on = place_tie(tie, Target::edges, selector_, data_), .type = LoadType::moment, .vector = moment});
        }
        say("moment", moments.size(), pieces, lone.size(), "on the edges around each");
    }

private:
    /// Two nodes are no chain. But a point force in the wall's plane has no finite displacement, so that part alone is
    /// spread. Returns the other.
    NodeVectors take_pairs_across(std::vector<LoadedPiece>& pieces, NodeVectors& forces) const {
        const std::map<int, int> uses = count_uses(pieces);
        const double largest = largest_of(forces);
        NodeVectors across;
        for (const LoadedPiece& piece : pieces) {
            for (const int node : is_lone_pair(piece, uses) ? piece.nodes : std::vector<int>{}) {
                const Vec3 normal = selector_.patches().normal_at(node).value_or(Vec3{});
                across[node] = dot(forces[node], normal) * normal;
                forces[node] = forces[node] - across[node];
            }
        }
        drop_zeros(across, largest);
        drop_zeros(forces, largest);
        std::erase_if(pieces, [&](const LoadedPiece& piece) {
            return std::ranges::none_of(piece.nodes, [&](int node) { return forces.contains(node); });
        });
        return across;
    }

    /// Calls `visit(component, load)`, and returns what stays at single nodes.
    template <class Visit>
    NodeVectors spread(const NodeVectors& values, const std::vector<LoadedPiece>& pieces, const Visit& visit) {
        NodeVectors lone = values;
        for (int c = 0; c < 3; ++c) {
            std::map<int, double> component;
            for (const auto& [node, value] : values) {
                if (std::abs(value[c]) > no_load * norm(value)) component[node] = value[c];
            }
            std::vector<LoadedPiece> own = pieces_with(surface_, pieces, component);
            for (const LoadedPiece& piece : own) {
                for (const int node : piece.nodes) lone[node][c] = 0;
            }
            if (!own.empty()) visit(c, data_.parts->spread_loads.emplace_back(surface_, std::move(own), component));
        }
        drop_zeros(lone, largest_of(values));
        return lone;
    }

    void add_load(LoadType type, int component, const SpreadLoad& spread) {
        const bool on_cells = type == LoadType::area_force;
        Selected on;
        for (const LoadedPiece& piece : spread.pieces()) {
            if (piece.is_side() && !on_cells)
                on.edges.push_back({std::min(piece.nodes.front(), piece.nodes.back()),
                                    std::max(piece.nodes.front(), piece.nodes.back())});
            if (!piece.is_side() && on_cells) on.cells.push_back(piece.cell);
        }
        if (on.edges.empty() && on.cells.empty()) return;
        loads.push_back({.on = data_.parts->selections.emplace_back(std::move(on)).view(),
                         .type = type,
                         .scale = on_cells ? spread.on_cells() : spread.on_sides()});
        loads.back().vector[component] = 1;
    }

    void drop_drilling(NodeVectors& moments) {
        const double largest = largest_of(moments);
        double dropped = 0;
        for (auto& [node, moment] : moments) {
            const Vec3 normal = selector_.patches().normal_at(node).value_or(Vec3{});
            dropped = std::max(dropped, std::abs(dot(moment, normal)));
            moment = moment - dot(moment, normal) * normal;
        }
        drop_zeros(moments, largest);
        constexpr double notable_share = 0.01;
        if (dropped > notable_share * largest)
            data_.warnings.push_back(origin_.with_place("a moment about the shell's normal, of up to " +
                                                        rounded_text(dropped) +
                                                        " at a node, is dropped: a shell cannot carry one at a point"));
    }

    void add_side_couple(int cell, int side, const Vec3& moment, NodeVectors& couples) const {
        const int a = surface_.topology.corner_node(cell, side);
        const int b = surface_.topology.corner_node(cell, (side + 1) % surface_.topology.sides(cell));
        const Vec3 arm = surface_.mesh.nodes[b] - surface_.mesh.nodes[a];
        const Vec3 force = 1 / dot(arm, arm) * cross(moment, arm);
        couples[b] = couples[b] + force;
        couples[a] = couples[a] - force;
    }

    /// Forces along the normal that vary linearly from corner to corner.
    void add_cell_couple(int cell, const Vec3& moment, NodeVectors& couples) const {
        const Vec3 normal = unit(surface_.area(cell));
        const auto arm = [&](int i) { return surface_.topology.corner_point(cell, i) - surface_.centre(cell); };
        const Vec3 u = unit(cross(arm(0), normal));
        const Vec3 v = cross(normal, u);
        double uu = 0;
        double uv = 0;
        double vv = 0;
        for (int i = 0; i < surface_.topology.sides(cell); ++i) {
            uu += dot(arm(i), u) * dot(arm(i), u);
            uv += dot(arm(i), u) * dot(arm(i), v);
            vv += dot(arm(i), v) * dot(arm(i), v);
        }
        const Vec3 first_moment = cross(normal, moment);
        const Vec3 slope = 1 / (uu * vv - uv * uv) *
                           ((vv * dot(first_moment, u) - uv * dot(first_moment, v)) * u +
                            (uu * dot(first_moment, v) - uv * dot(first_moment, u)) * v);
        for (int i = 0; i < surface_.topology.sides(cell); ++i) {
            Vec3& force = couples[surface_.topology.corner_node(cell, i)];
            force = force + dot(slope, arm(i)) * normal;
        }
    }

    void say(const std::string& noun, std::size_t nodes, const std::vector<LoadedPiece>& pieces, std::size_t lone,
             const std::string& fate) {
        const auto sides = static_cast<std::size_t>(std::ranges::count_if(pieces, &LoadedPiece::is_side));
        std::string text = sides > 0 ? " along " + counted(sides, "edge") : "";
        if (pieces.size() > sides)
            text += (sides > 0 ? " and over " : " over ") + counted(pieces.size() - sides, "cell");
        if (!pieces.empty())
            text = "as a smooth load" + text + (lone > 0 ? ", and at " + counted(lone, "node") + ' ' : "");
        text = origin_.with_place("the " + noun + "s at " + counted(nodes, "node") + " act " + text +
                                  (lone > 0 ? fate : ""));
        if (nodes > 0) add_once(data_.notes, text);
    }

    const Origin& origin_;
    Selector& selector_;
    const Surface& surface_;
    ModelData& data_;
};

}  // namespace

std::vector<Load> place_nodal_loads(const LoadEntry& entry, Selector& selector, ModelData& data) {
    NodeVectors values;
    for (const auto& [id, value] : entry.at_nodes) {
        Vec3& sum = values[selector.used_node_of(id, entry.origin)];
        sum = sum + value;
    }
    drop_zeros(values, largest_of(values));
    NodalLoads nodal(entry.origin, selector, data);
    entry.load.type == LoadType::moment ? nodal.add_moments(values) : nodal.add_forces(values, true);
    return nodal.loads;
}

}  // namespace hhj::io
