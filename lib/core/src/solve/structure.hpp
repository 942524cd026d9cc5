// The undeformed, discretised shell: all that `bind` sets up and no solve changes.
#pragma once

#include "element/kernel.hpp"
#include "mesh/geometry.hpp"
#include "mesh/plan.hpp"

namespace hhj::detail {

/// Up to `lanes` cells of one shape that go through the kernel together. Spare lanes repeat the last cell.
struct Batch {
    Cells cells;
    int index = 0;
    int count = 0;
    const int* cell = nullptr;
    const int* all_dofs = nullptr;
    bool constrained = false;  ///< a support touches one of the cells

    /// Where this batch's share starts, in an array with `per_batch(element)` entries for each batch.
    template <class PerBatch>
    std::size_t offset(const PerBatch& per_batch) const {
        return (triangles != nullptr ? std::size_t{1} * triangle_batches * per_batch(*triangles) : 0) +
               std::size_t{1} * (index - triangle_batches) * per_batch(*cells.element);
    }
    const ReferenceElement* triangles = nullptr;  ///< if their batches come before this one
    int triangle_batches = 0;

    const ReferenceElement& element() const { return *cells.element; }

    /// The global dofs of the cell in a lane.
    const int* dofs(int index_of_lane) const {
        return all_dofs + std::ptrdiff_t{cells.element->dofs} * std::min(index_of_lane, count - 1);
    }
};

/// The nodes of an edge, from its first end.
using EdgeNodes = std::array<Vec3, max_order + 1>;

class Structure : public Plan {
public:
    LineTable director_points;
    LineTable load_points;

    void carve(Arena& arena, int threads);
    void carve_kernels(Arena& arena);

    /// Sets up every cell, and writes the directors of the undeformed state.
    Status build(std::span<Vec3> directors);

    int batch_count() const { return groups_[0].batches + groups_[1].batches; }
    Batch batch(int index) const;

    /// The batch and the lane that hold a cell.
    struct Seat {
        int batch, lane;
    };
    Seat seat(int cell) const;

    /// The length of an array with `per_batch(element)` entries for each batch.
    template <class PerBatch>
    std::uint64_t total(const PerBatch& per_batch) const {
        std::uint64_t sum = 0;
        for (const Group& g : groups_) sum += g.batches > 0 ? std::uint64_t{1} * g.batches * per_batch(g.element) : 0;
        return sum;
    }

    int threads() const { return threads_; }
    Kernel& kernel(int member) const { return kernels_[member]; }

    int dof_count() const { return topology.dof_count(); }
    int director_count() const { return topology.edge_count() * director_points.count; }
    Membrane membrane() const { return groups_[groups_[0].batches > 0 ? 0 : 1].element.method.membrane; }

    /// Undeformed positions: of a node, of one of a cell's nodes, and of an edge's nodes relative to its first.
    Vec3 node_position(int node) const;
    Vec3 position(int cell, int node) const;
    EdgeNodes edge_nodes(int edge) const;

private:
    /// The cells of one shape.
    struct Group {
        ReferenceElement element;
        int first = 0;  ///< in the order of assembly
        int cells = 0;
        int batches = 0;
        std::span<Real3> positions;

        std::span<SectionLanes> sections;  ///< for each batch, or one for all
        std::span<Real> rest;
        std::span<int> dofs;
        std::span<bool> constrained;
    };

    Status build_cell(Group& group, int slot, std::span<Vec3> directors);
    Status check_edge(int edge) const;
    bool lies_in_plane(const EdgeNodes& x, const Vector3& normal) const;
    void set_guided_director(int edge, std::span<Vec3> directors) const;
    Status set_symmetry_directors(std::span<Vec3> directors) const;

    Geometry geometry_;
    Group groups_[2];
    std::span<int> slots_;  ///< each cell's place in the order of assembly
    int threads_ = 1;
    std::span<Kernel> kernels_;
};

/// Fills the kernel's inputs. Hinge rotations are zero, having gone into the directors. An empty `displacement`
/// stands for the undeformed state.
void gather_state(const Structure& structure, const Batch& batch, std::span<const double> displacement,
                  std::span<const Vec3> directors, Kernel& kernel);

/// A batch's part of a vector of dofs, and the reverse: global += scale × local.
void gather(const Batch& batch, std::span<const double> global, Real* local);
void scatter(const Batch& batch, const Real* local, double scale, std::span<double> global);

}  // namespace hhj::detail
