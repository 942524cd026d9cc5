// The element kernel: one for all shapes, orders and variants, on `lanes` cells at a time. It never allocates.
//
//   measure        unknowns, directors  →  frames and samples          (samples.cpp)
//   set_weights    undeformed frames    →  the map W, with ε = W samples   (cell_weights.cpp)
//   differentiate  samples              →  energy, residual, tangent   (kernel.cpp, geometric_stiffness.cpp)
#pragma once

#include "element/reference_element.hpp"
#include "section/wall.hpp"

namespace hhj::detail::HHJ_WIDE {

/// Undeformed cells of one shape, one in each lane.
struct Cells {
    const ReferenceElement* element = nullptr;
    const Real3* position = nullptr;  ///< of each node, from the first corner

    const SectionLanes* section = nullptr;
    const Real* rest = nullptr;  ///< bending's samples in the undeformed cell, N·X,αβ and θ̂; null if all are 0

    /// The values of the membrane's weights and then of bending's, if they are kept; else null.
    const Real* weights = nullptr;
};

/// The geometry at a point inside a cell.
struct InteriorFrame {
    Real3 undeformed[2];  ///< A_α
    Real3 tangent[2];     ///< a_α
    Real3 dual[2];        ///< a^α
    Real3 normal;
    /// x,11, x,22 and x,12 in that frame: Γ^γ_αβ along the tangents, and the curvature along the normal.
    Real christoffel[3][2];
    Real curvature[3];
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

/// One thread's inputs, intermediates and outputs.
struct Kernel {
    std::span<Real> unknowns;    ///< in: ordered as in `ReferenceElement`
    std::span<Real3> directors;  ///< in: along each side in the cell's own direction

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

    /// For the caller, between forming a batch and merging it.
    struct Totals {
        Real energy = {}, noise = {}, crushed = {};
    } totals;

    Rows<Real> tangent() const { return {matrix.data(), stride}; }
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

/// Measures undeformed cells against the directors, and writes `rest` unless that is null. Clears the unknowns.
void measure_rest(const Cells& cells, Kernel& kernel, Real* rest);

/// Needs `measure`, unless the cells keep their weights.
void set_weights(const Cells& cells, Kernel& kernel);

/// What `differentiate` is to form. With ε = W `samples`, s = W `iterate` and B = ∂ε/∂(α, u):
struct Derivatives {
    const Real* samples = nullptr;  ///< the residual Bᵀε
    bool material = false;          ///< BᵀB in the tangent
    const Real* iterate = nullptr;  ///< Σ s_a ∂²ε_a in the tangent, unless null
};

/// Returns the energy ½ εᵀε. Needs `set_weights`, which must be called again after a tangent with stresses.
Real differentiate(const Cells& cells, Kernel& kernel, const Derivatives& wanted);

/// The samples after a step, to first order: the stresses of the mixed method. Needs `measure` only.
void extrapolate_samples(const Cells& cells, Kernel& kernel, const Real* increment, Real* result);

/// With primes for derivatives along `direction`: ε'·ε', and the energy's third derivative 3 ε'·ε'' + ε·ε'''. The
/// higher ones are differences over `step` times that direction. Needs `set_weights`, and leaves the frames and samples
/// undefined.
std::array<Real, 2> energy_growth(const Cells& cells, Kernel& kernel, const Real* direction, double step);

/// 1 for a cell that has lost most of its area, or folds back on a neighbour; else 0. Needs `measure`.
Real crushed(const Cells& cells, const Kernel& kernel);

// The kernel's own stages.

/// Derivatives of the samples, a row for each: by the displacements of a few nodes, or by a few hinge rotations.
void membrane_rows(const Cells& cells, const Kernel& kernel, int first_node, int nodes, Rows<Real> rows);
void bending_rows(const Cells& cells, const Kernel& kernel, int first_node, int nodes, Rows<Real> rows);
void hinge_rows(const Cells& cells, const Kernel& kernel, int first_hinge, int hinges, Rows<Real> rows);

/// Adds Σ stress × ∂²sample to the tangent.
void add_geometric_stiffness(const Cells& cells, Kernel& kernel);
int geometric_work_size(const ReferenceElement& element);

}  // namespace hhj::detail::HHJ_WIDE
