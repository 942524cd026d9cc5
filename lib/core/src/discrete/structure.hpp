// The undeformed, discretised shell: all that `bind` sets up and no solve changes.
#pragma once

#include "discrete/batch.hpp"
#include "discrete/geometry.hpp"
#include "discrete/walls.hpp"
#include "support/team.hpp"

namespace hhj::detail::HHJ_WIDE {

/// How far a node may be off a plane or a shared curve, as a share of its edge's length, and a vector off a direction.
/// Meshes are often written with five or six digits.
inline constexpr double geometric_tolerance = 1e-3;

/// The nodes of an edge, from its first end.
using EdgeNodes = std::array<Vec3, highest_order + 1>;

class Links;

class Structure : public Plan {
public:
    LineTable director_points;  ///< a straight edge turns as a whole, and has one
    LineTable load_points;
    [[no_unique_address]] Extra<Walls*> walls;  ///< null if all are plain
    [[no_unique_address]] Extra<Links*> links;  ///< null without a `link_plan`. The system sets it up

    /// `Plan::make`, and room for what `carve` works out.
    Status make(Arena& arena, const Model& of, const Method& by, LinearSolver& solver);

    void carve(Arena& arena, int threads, bool keep_weights);
    /// What need not outlast `bind`.
    void carve_setup(Arena& arena);
    void carve_kernels(Arena& arena);

    /// Sets up every cell, and writes the directors of the undeformed state.
    Status build(std::span<Vec3> directors);

    int batch_count() const { return groups_.back().first_batch + groups_.back().batches; }
    Batch batch(int index) const { return {*this, index}; }

    /// The batch and the lane that hold a cell.
    struct Seat {
        int batch, lane;
    };
    Seat seat(int cell) const;

    /// The length of an array with `per_batch(element)` entries for each batch.
    template <class PerBatch>
    std::uint64_t total(const PerBatch& per_batch) const {
        std::uint64_t sum = 0;
        for (const Group& g : groups_) sum += std::uint64_t{1} * g.batches * per_batch(g.element);
        return sum;
    }

    Team& team() const { return team_; }
    Kernel& kernel(int desk) const { return kernels_[desk]; }

    int director_count() const { return topology.edge_count() * director_points.count; }
    Membrane membrane() const { return groups_[0].element.method.membrane; }

    const ReferenceElement& element_of(int cell) const { return group_of(topology.shape(cell)).element; }
    int most_cell_dofs() const { return groups_.back().element.dofs; }

    /// As they were when the structure was built. The first is of a plain wall; the second is null for one.
    Section section(int cell) const;
    const WallLaw* wall_law(int cell) const;

    /// Above order 1. Once the structure is built it is there only if a load or a support varies.
    const Geometry& geometry() const { return geometry_; }

    /// Undeformed positions: of a node, of one of a cell's nodes, and of an edge's nodes relative to its first.
    Vec3 node_position(int node) const;
    Vec3 position(int cell, int node) const;
    EdgeNodes edge_nodes(int edge) const;

    /// The same as calls of `visit(position along the edge, x)`, for all but the first node.
    template <class Visit>
    void for_each_edge_node(int edge, const Visit& visit) const {
        const CellSide& owner = topology.owner(edge);
        const Group& g = group_of(topology.shape(owner.cell));
        const unsigned slot = slots_[owner.cell] - g.first;
        const Real3* x = g.positions.data() + (keeps_cells() ? std::size_t{1} * (slot / lanes) * g.element.nodes : 0);
        const auto at = [&](int i) {
            const int node = g.element.side_node(owner.side, i);
            return vector_of(keeps_cells() ? lane(x[node], slot % lanes) : from_first_corner(owner.cell, node));
        };
        for (int i = 1; i <= dofs.order(); ++i) visit(i, at(i) - at(0));
    }

private:
    friend struct Batch;

    /// The cells of one shape.
    struct Group {
        ReferenceElement element;
        int first = 0;  ///< in the order of assembly
        int cells = 0;
        int first_batch = 0;
        int batches = 0;
        std::span<Real3> positions;
        std::span<SectionLanes> sections;  ///< for each batch, or one for all
        std::span<Real> rest;              ///< empty for a plate
        std::span<Real> weights;           ///< empty unless they are kept
        std::span<int> dofs;
        std::span<bool> constrained;

        SectionLanes& sections_of(std::size_t batch) const { return sections[sections.size() == 1 ? 0 : batch]; }
    };

    Group& group_of(Shape shape) const { return shape == Shape::triangle ? groups_.front() : groups_.back(); }

    /// At order 1 a cell's positions and dofs are quickly found again.
    bool keeps_cells() const { return !microcontroller || !is_first_order(method.order); }
    Vec3 from_first_corner(int cell, int corner) const;

    Status build_cell(Group& group, int slot, std::span<Vec3> directors, int desk);
    Status build_cells(Group& group, std::span<Vec3> directors);
    Status check_edge(int edge) const;

    Geometry geometry_;
    std::span<Group> groups_;  ///< one for each shape that the mesh has
    std::span<Index> slots_;   ///< each cell's place in the order of assembly
    mutable Team team_;
    std::span<Kernel> kernels_;
};

/// Fills the kernel's inputs. Hinge rotations are zero, having gone into the directors. An empty `displacement`
/// stands for the undeformed state.
void gather_state(const Structure& structure, const Batch& batch, std::span<const double> displacement,
                  std::span<const Vec3> directors, Kernel& kernel);

}  // namespace hhj::detail::HHJ_WIDE
