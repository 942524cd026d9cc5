// Turns a deck's rigid and distributing elements, equations, springs and masses into ties and what acts on them.
//
// The shell has no rotations at its nodes, and no nodes off its cells. So a tie stands for each that the deck uses: a
// node off the shell is a tie's point, and a node's rotation is the mean one of the edges around it.
#pragma once

#include "deck/directions.hpp"
#include "description/nodal_model.hpp"
#include "prepare/selector.hpp"

namespace hhj::io {

/// Makes one node of those that rigid links hold at one place, if they are off the shell or along a seam. Returns for
/// each node the one that stands for it.
std::vector<int> weld_linked_nodes(NodalModel& deck);

/// The name, or else the first of "name (2)", "name (3)" and so on that is not taken. Adds it to those.
std::string untaken_name(const std::string& name, std::set<std::string>& taken);

class DeckLinks {
public:
    DeckLinks(NodalModel& deck, std::vector<int> welded, const Surface& surface, const NodePatches& patches,
              Description& model);

    /// The other calls take nodes after welding.
    int welded(int node) const { return welded_[node]; }

    /// Whether it is on the shell, or anything links it.
    bool is_connected(int node) const { return surface_.used[node] || body_of_[node] >= 0 || points_.contains(node); }

    /// The tie whose point has the node's displacement or its rotation. It is -1 if the shell has that, or nothing
    /// does.
    int tie_of(int node, bool turns);

    /// The tie for the rotation of the edges around a node of the shell.
    int patch_tie(int node, const Origin& origin);

    Scope scope_of(int tie, const Origin& origin) const { return {origin, TieName{model_.ties[tie].name}}; }

    /// Nothing if it only sets a drilling rotation, which the shell lacks.
    std::optional<EquationEntry> equation_of(const NodalEquation& given);

    /// What the links give a stiffness to, for each tie.
    const std::vector<HeldDofs>& stiff_dofs() const { return stiff_; }

    /// Tells the description what has become of the nodes that are on no cell.
    void list_other_nodes();

private:
    /// Nodes that move as one.
    struct Body {
        Origin origin;
        std::vector<int> nodes = {};
        std::vector<int> hinged = {};  ///< nodes of the shell that follow it, but do not turn with it
        int point = -1;                ///< the node that its tie is at
        int tie = -1;
    };

    void settle_partial_links();
    void find_bodies();
    std::vector<int> used_nodes() const;
    void add_body_tie(Body& body, const std::vector<int>& uses);
    void turn_with(const Body& body, const std::vector<int>& loose_nodes, bool needs_drilling);
    void add_mean_link(const MeanLink& link);
    void add_mean_equations(const MeanLink& link, const std::vector<int>& nodes);
    void add_spring(const NodalSpring& spring);
    void add_mass(const NodalMass& mass);
    bool is_ground(const Dof& dof) const;
    void find_grounds();

    int add_tie(TieEntry tie, bool is_stiff);
    int point_of(int node, const Origin& origin);
    bool is_drilling(const Dof& dof) const;
    EquationEntry::Part term_of(const Dof& dof, const Origin& origin);
    EquationEntry::Part term_at(int tie, const Dof& dof, const Origin& origin);
    Scope place_of(int node, const Origin& origin);
    Selected spanned_by(const std::vector<int>& nodes) const;
    std::string name_of(int node) const { return std::to_string(deck_.mesh.node_ids[node]); }

    NodalModel& deck_;
    const std::vector<int> welded_;
    const Surface& surface_;
    const NodePatches& patches_;
    Description& model_;
    std::vector<Body> bodies_;
    std::vector<int> body_of_;
    std::map<int, int> points_;                  ///< the tie at a node that is off the shell
    std::map<std::vector<int>, int> mean_ties_;  ///< by their nodes
    std::map<std::vector<int>, int> edge_ties_;  ///< by their edges
    std::map<int, HeldDofs> grounds_;            ///< what every step holds at 0, of the nodes off the shell
    std::vector<HeldDofs> stiff_;
    std::set<std::string> spring_names_;
};

}  // namespace hhj::io
