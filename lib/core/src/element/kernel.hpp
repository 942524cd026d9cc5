// The element kernel: one for all shapes, orders and variants, on `lanes` cells at a time. It never allocates.
//
//   measure        unknowns, directors  →  frames and samples          (samples.cpp)
//   set_weights    undeformed frames    →  the map W, with ε = W samples   (cell_weights.cpp)
//   differentiate  samples              →  energy, residual, tangent   (kernel.cpp, geometric_stiffness.cpp)
#pragma once

#include "element/reference_element.hpp"
#include "section/wall.hpp"
#include "support/lookahead.hpp"

namespace hhj::detail::HHJ_WIDE {

struct WallLanes;

/// Undeformed cells of one shape, one in each lane.
struct Cells {
    const ReferenceElement* element = nullptr;
    const Real3* position = nullptr;  ///< of each node, from the first corner

    const SectionLanes* section = nullptr;
    const Real* rest = nullptr;  ///< bending's samples in the undeformed cell, N·X,αβ and θ̂; null if all are 0

    /// The values of the membrane's weights and then of bending's, if they are kept; else null.
    const Real* weights = nullptr;

    [[no_unique_address]] Extra<const WallLanes*> wall = {};  ///< in place of the section, unless the wall is plain
};

/// The geometry at a point inside a cell.
struct InteriorFrame {
    Real3 undeformed[2];  ///< A_α
    Real3 tangent[2];     ///< a_α
    Real3 dual[2];        ///< a^α
    Real3 normal;

    /// x,αβ in that frame: Γ^γ_αβ along the tangents, and the curvature along the normal.
    struct Bend {
        Real christoffel[2];
        Real curvature;
    };
    /// Of the component 11, 22 or 12. A build for order 1 has the last alone.
    Bend& bend(int c) { return bends[c - first_bend]; }
    const Bend& bend(int c) const { return bends[c - first_bend]; }
    static constexpr int first_bend = highest_order > 1 ? 0 : 2;
    Bend bends[3 - first_bend];
};

/// The geometry at a point of a side.
struct SideFrame {
    Real length;  ///< |T|
    Real per_length;
    Real3 tau, mu, normal;
    Real mu_components[2];  ///< μ·a^α
    Real3 director;         ///< p: the unit part of d across τ
    Real3 binormal;         ///< b = τ × p
    Real lean;              ///< c = (d·τ) / (d·p), which only a held director has
};

/// What the kernel has besides for general walls.
struct WallKernel {
    Real shear_signs[4 * highest_order + 4] = {};  ///< in: a side's own shear dof over that of its edge
    std::span<Real> work;
    std::span<Real> shear_samples;
    std::span<Real> coupled;
    std::span<Real> samples[2];  ///< for the caller, who takes off the heat's
    Real heat_energy = {};       ///< likewise

    void carve(Arena& arena, const ReferenceElement& first, const ReferenceElement& second);
};

/// One thread's inputs, intermediates and outputs.
struct Kernel {
    std::span<Real> unknowns;    ///< in: ordered as in `ReferenceElement`
    Real3* directors = nullptr;  ///< in: along each side in the cell's own direction. The matrix overwrites them

    Real orientation[4] = {};  ///< in: 1 for a side along its mesh edge, -1 against it

    std::span<InteriorFrame> interior;
    std::span<SideFrame> boundary;
    std::span<Real> samples;
    std::span<Real> stresses;  ///< conjugate to the samples
    std::span<Real> formed_weights;
    const Real* membrane_values = nullptr;  ///< in `formed_weights`, or in those that the cells keep
    const Real* bending_values = nullptr;
    std::span<Real> work;
    std::span<Real> geometric_work;  ///< lies over `formed_weights` and `work`, which have been used by then
    std::span<Real> chunks;          ///< two halves, for a few columns on their way through the weights

    std::span<Real> residual;  ///< out
    std::span<Real> matrix;    ///< out: the lower triangle, see `tangent`
    int stride = 0;

    [[no_unique_address]] Extra<WallKernel*> wall;

    /// In: null, or what to bring into the cache while the tangent is formed.
    [[no_unique_address]] Extra<Lookahead*> ahead;
    void fetch_ahead(int lines) const {
        if (!microcontroller && ahead != nullptr) ahead->fetch(lines);
    }

    /// For the caller, between forming a batch and merging it.
    struct Totals {
        Real energy = {}, noise = {}, crushed = {};
    } totals;

    Triangle tangent() const { return {matrix.data(), stride}; }
    Columns columns(int count) const { return {chunks.data(), chunks.data() + chunks.size() / 2, count}; }

    /// Room for the shape functions at one point.
    Jet* jets() const { return reinterpret_cast<Jet*>(matrix.data()); }

    /// Enough for `ReferenceElement::build`.
    std::span<double> table_work() const { return {&lane(work[0], 0), work.size() * lanes}; }

    /// Takes room for the larger of two elements.
    void carve(Arena& arena, const ReferenceElement& first, const ReferenceElement& second);
};

/// A node's displacement among a cell's unknowns.
inline Real3 node_of(const ReferenceElement& element, const Real* unknowns, int node) {
    const Real* u = unknowns + element.node_dof(node);
    return {u[0], u[1], u[2]};
}

/// The derivative of a field of the nodes along a side, at one of its points.
inline Real3 along_side(const ReferenceElement& element, int side, int point, const Real3* field) {
    const Real3& start = field[element.side_node(side, 0)];
    Real3 sum{};
    for (int i = 1; i <= element.method.order; ++i) {
        const int node = element.side_node(side, i);
        sum += element.slope_along(side, point, node) * (field[node] - start);
    }
    return sum;
}

/// Sets the frames and samples from the unknowns and directors.
void measure(const Cells& cells, Kernel& kernel);

/// The same in less time, for cells whose unknowns are zero and whose directors have not turned. Not on a
/// microcontroller.
void measure_frames(const Cells& cells, Kernel& kernel);

/// Measures undeformed cells against the directors, and writes `rest` unless that is null. Clears the unknowns.
void measure_rest(const Cells& cells, Kernel& kernel, Real* rest);

/// Needs `measure`, unless the cells keep their weights. A plain wall can do with those of bending alone.
void set_weights(const Cells& cells, Kernel& kernel, bool of_membrane = true);

/// The strains of the membrane and then of bending: as samples, or if `weighed` as ε = W samples.
struct Strains {
    const Real* values = nullptr;
    bool weighed = false;

    bool are_weighed() const { return microcontroller && weighed; }
    int count(const ReferenceElement& e) const {
        return are_weighed() ? e.membrane.strains + e.bending.strains : e.samples();
    }
};

enum class Action { membrane, bending };

/// ε of the membrane or of bending, before any coupling, in the kernel's chunks. Needs `set_weights`.
Columns weigh(const Cells& cells, Kernel& kernel, Action action, const Strains& strains);

/// Writes the kernel's stresses Wᵀε, and returns the energy. Needs `set_weights`.
Real form_stresses(const Cells& cells, Kernel& kernel, const Strains& strains);

/// What `differentiate` is to form. With ε from `strains`, s from `iterate` and B = ∂ε/∂(α, u):
struct Derivatives {
    Strains strains;        ///< the residual Bᵀε
    bool material = false;  ///< BᵀB in the tangent
    Strains iterate;        ///< Σ s_a ∂²ε_a in the tangent, unless it has no values
};

/// Returns the energy ½ εᵀε. Needs `set_weights`, which must be called again after a tangent with stresses.
Real differentiate(const Cells& cells, Kernel& kernel, const Derivatives& wanted);

/// The samples after a step, to first order: the stresses of the mixed method. Needs `measure` only.
void extrapolate_samples(const Cells& cells, Kernel& kernel, const Real* increment, Real* result);

/// With primes for derivatives along `direction`: ε'·ε', and the energy's third derivative 3 ε'·ε'' + ε·ε'''. The
/// higher ones are differences over `step` times that direction. Needs `set_weights`, and leaves the frames and samples
/// undefined. `free` may have the samples that heat gives now, and those that it adds along with that direction.
std::array<Real, 2> energy_growth(const Cells& cells, Kernel& kernel, const Real* direction, double step,
                                  const std::span<Real>* free = nullptr);

/// 1 for a cell that has lost most of its area, or folds back on a neighbour; else 0. Needs `measure`.
Real crushed(const Cells& cells, const Kernel& kernel);

// The kernel's own stages.

/// Derivatives of the samples, a row for each: by the displacements of a few nodes, or by a few hinge rotations.
void membrane_rows(const Cells& cells, const Kernel& kernel, int first_node, int nodes, Rows<Real> rows);
void bending_rows(const Cells& cells, const Kernel& kernel, int first_node, int nodes, Rows<Real> rows);
void hinge_rows(const Cells& cells, const Kernel& kernel, int first_hinge, int hinges, Rows<Real> rows);

/// The transposes of those rows times the stresses, without forming them: the residual, for all nodes but the last.
void spread_forces(const Cells& cells, Kernel& kernel);

/// Adds Σ stress × ∂²sample to the tangent, for all nodes but the last.
void add_geometric_stiffness(const Cells& cells, Kernel& kernel);
int geometric_work_size(const ReferenceElement& element);

}  // namespace hhj::detail::HHJ_WIDE
