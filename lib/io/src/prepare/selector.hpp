// Finds the nodes, edges and cells that a scope stands for.
#pragma once

#include "description/scope.hpp"
#include "prepare/node_patches.hpp"

namespace hhj::io {

/// What the entry acts on. A section takes cells, and a support whatever there is.
enum class Target { nodes, edges, cells, section, support };

constexpr bool takes_cells(Target target) { return target == Target::cells || target == Target::section; }

/// Without repeats, and in the order of the mesh.
struct Selected {
    std::vector<int> nodes;
    std::vector<Edge> edges;
    std::vector<int> cells;

    Selection view() const { return {nodes, edges, cells}; }
};

Members members_of(const FileMesh& mesh, const Selected& selected);

/// Those that stand for a node's rotation.
Members edges_around(const Surface& surface, const NodePatches& patches, int node);

class Selector {
public:
    /// `welded` gives for each node the one that stands for it, or is empty.
    Selector(const Surface& surface, std::vector<int> welded, std::vector<std::string>& warnings,
             std::vector<std::string>& notes)
        : surface_(surface), welded_(std::move(welded)), warnings_(warnings), notes_(notes) {}

    /// Fails if the selection holds nothing of the target's kind.
    Selected select(const Scope& on, Target target);

    /// Where one node or a tie is expected, and the scope is no tie.
    int one_node(const Scope& on);

    /// The normal of the plane that a selection of edges lies in. Fails if that is not one plane.
    Vec3 plane_normal(const Scope& on, const Selected& selected) const;

    const Surface& surface() const { return surface_; }
    const NodePatches& patches() { return patches_ ? *patches_ : patches_.emplace(surface_); }

    /// The node that stands for one of the file's: by its number, or by its index.
    int node_of(std::int64_t id, const Origin& origin);
    int used_node_of(std::int64_t id, const Origin& origin);
    int after_welding(int node) const { return welded_.empty() ? node : welded_[node]; }

private:
    /// Marks for each node, edge and cell. Those of edges and cells are empty if they follow from the nodes.
    struct Marks {
        std::vector<bool> nodes, edges, cells;
        bool listed = false;  ///< the nodes were named one by one, not by where they are
    };

    void mark_all(const Scope& on, Target target, Marks& marks);
    void mark_group(const Scope& on, Target target, Marks& marks);
    void mark_members(const Scope& on, const Group& group, Target target, Marks& marks);
    void mark_edge(int edge, Marks& marks) const;
    void mark_region(const Scope& on, const Region& region, Marks& marks);
    void mark_listed(const NodeList& list, Marks& marks);
    Selected gather(const Marks& marks) const;
    void check_box(const Scope& on, const Box& given, Target target, const Selected& selected);
    void trace_line(const Scope& on, Selected& selected);
    Selected keep_for(const Scope& on, Target target, Selected selected);
    Marks mark(const Scope& on, Target target);
    Selected select_members(const Origin& origin, const Members& members, Target target);
    void warn(const Scope& on, const std::string& text) { warnings_.push_back(on.origin.with_place(text)); }

    const Surface& surface_;
    std::vector<int> welded_;
    std::vector<std::string>& warnings_;
    std::vector<std::string>& notes_;
    std::optional<NodePatches> patches_;
    std::unordered_map<std::int64_t, int> node_of_id_, cell_of_id_;  ///< -1 for an id that several instances use
};

}  // namespace hhj::io
