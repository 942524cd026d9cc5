// The element kernel: one for all shapes, orders and variants, on `lanes` cells at a time. It never allocates.
//
//   measure        unknowns, directors  →  frames and samples          (samples.cpp)
//   set_weights    undeformed frames    →  the map W, with ε = W samples   (cell_weights.cpp)
//   differentiate  samples              →  energy, residual, tangent   (kernel.cpp, geometric_stiffness.cpp)
#pragma once

#include "element/reference_element.hpp"

namespace hhj::detail {

struct SectionLanes {
    Real thickness, young, poisson, density;
};

/// Undeformed cells of one shape, one in each lane.
struct Cells {
    const ReferenceElement* element = nullptr;
    const Real3* position = nullptr;    ///< of each node, from the first corner
    const Real* orientation = nullptr;  ///< of each side: 1 along its mesh edge, -1 against it
    const SectionLanes* section = nullptr;
    const Real* rest = nullptr;  ///< the bending samples of the undeformed cell, N·X,αβ and θ̂
};

/// The geometry at a point inside a cell.
struct InteriorFrame {
    Real3 undeformed[2];  ///< A_α
    Real3 tangent[2];     ///< a_α
    Real3 dual[2];        ///< a^α
    Real3 normal;
    Real3 second[3];  ///< x,11  x,22  x,12
};

/// The geometry at a point of a side.
struct SideFrame {
    Real undeformed_length;  ///< J_b
    Real length;             ///< |T|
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

    std::span<InteriorFrame> interior;
    std::span<SideFrame> boundary;
    std::span<Real> samples;
    std::span<Real> stresses;  ///< conjugate to the samples
    std::span<Real> membrane_values;
    std::span<Real> bending_values;
    std::span<Real> buffers[2];

    std::span<Real> residual;  ///< out
    std::span<Real> matrix;    ///< out: the lower triangle, see `tangent`
    int stride = 0;

    Rows<Real> tangent() const { return {matrix.data(), stride}; }

    /// Enough for `ReferenceElement::build`.
    std::span<double> table_work() const { return {&lane(buffers[0][0], 0), buffers[0].size() * lanes}; }

    /// Takes room for the larger of two elements; either may be null.
    void carve(Arena& arena, const ReferenceElement* first, const ReferenceElement* second);
};

/// A node's displacement among a cell's unknowns.
inline Real3 node_of(const ReferenceElement& element, const Real* unknowns, int node) {
    const Real* u = unknowns + element.hinges + 3 * node;
    return {u[0], u[1], u[2]};
}

/// Sets the frames and samples from the unknowns and directors.
void measure(const Cells& cells, Kernel& kernel);

/// Writes `rest` for cells that lack it, from the directors. Clears the unknowns.
void measure_rest(const Cells& cells, Kernel& kernel, Real* rest);

/// Needs `measure`.
void set_weights(const Cells& cells, Kernel& kernel);

/// What `differentiate` is to form. With ε = W `samples`, s = W `iterate` and B = ∂ε/∂(α, u):
struct Derivatives {
    const Real* samples = nullptr;  ///< the residual Bᵀε
    bool material = false;          ///< BᵀB in the tangent
    const Real* iterate = nullptr;  ///< Σ s_a ∂²ε_a in the tangent, unless null
};

/// Returns the energy ½ εᵀε. Needs `set_weights`.
Real differentiate(const Cells& cells, Kernel& kernel, const Derivatives& wanted);

/// The samples after a step, to first order: the stresses of the mixed method. Needs `measure` only.
void extrapolate_samples(const Cells& cells, Kernel& kernel, const Real* increment, Real* result);

// The kernel's own stages.

/// ∂(membrane samples)/∂u, and ∂(bending samples)/∂(α, u), a row for each sample.
void membrane_rows(const Cells& cells, const Kernel& kernel, Rows<Real> rows);
void bending_rows(const Cells& cells, const Kernel& kernel, Rows<Real> rows);

/// Adds Σ stress × ∂²sample to the tangent.
void add_geometric_stiffness(const Cells& cells, Kernel& kernel);

}  // namespace hhj::detail
