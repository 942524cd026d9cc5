// Which dofs the supports hold.
#pragma once

#include "discrete/dofs.hpp"
#include "discrete/model_check.hpp"

namespace hhj::detail {

/// A node with orthonormal axes of its own, of which the first `held` are held. In the equations its dofs are the
/// components along those axes.
struct HeldNode {
    std::array<Vec3, 3> axes = {};
    int node = 0;
    int held = 0;
};

/// Calls `visit(m)` with each unit direction in which a support holds the displacement.
template <class Visit>
void for_each_direction(const Support& support, const Visit& visit) {
    for (int c = 0; c < 3; ++c) {
        if (holds(support.hold, Hold{1U << c})) visit(Vector3::Unit(c));
    }
    if (holds(support.hold, Hold::along_normal)) visit(unit_of(support.normal));
}

/// The displacements of the supports that have scales.
class VaryingDisplacements {
public:
    virtual Vector3 at(const Support& support, int node) const = 0;

    /// The largest of them, beside which two that should be zero agree.
    double size = 0;

protected:
    ~VaryingDisplacements() = default;
};

class Constraints {
public:
    void carve(Arena& arena, const Model& model, const Dofs& dofs);

    /// Finds the held dofs. Unless `prescribed` is empty, also writes the nodes' displacements at load factor 1 to
    /// that vector of dofs, and fails if two supports disagree on one.
    Status build(const Model& model, std::span<double> prescribed, const VaryingDisplacements* varying = nullptr);

    std::span<const HeldNode> nodes() const { return nodes_.first(count_); }

    /// Null for a node that no support touches.
    const HeldNode* at(int node) const { return slots_[node] < 0 ? nullptr : &nodes_[slots_[node]]; }

    /// A held node's place in `nodes`.
    int index_of(int node) const { return slots_[node]; }

    bool holds_hinge(int edge) const { return (edges_[edge] & hinge_bit) != 0; }

    /// How many of an edge's shear dofs are held, from the first.
    int held_shears(int edge) const {
        return dofs_->shears() > 0 && (edges_[edge] & shear_bit) != 0 ? dofs_->order() : 0;
    }

    /// Takes a vector of dofs from global axes to the nodes' own, and back.
    void to_local(std::span<double> dofs) const;
    void to_global(std::span<double> dofs) const;

    /// Clears all that is not held, in global axes.
    void keep_held(std::span<double> dofs) const;

    /// Clears all that is held, in global axes.
    void keep_free(std::span<double> dofs) const {
        to_local(dofs);
        clear_held(dofs);
        to_global(dofs);
    }

    /// Clears all that is held, in the nodes' own axes.
    void clear_held(std::span<double> dofs) const;

private:
    static constexpr std::uint8_t hinge_bit = 1;
    static constexpr std::uint8_t shear_bit = 2;

    Status hold(int node, const Support& support, std::span<double> prescribed, const VaryingDisplacements* varying);

    const Dofs* dofs_ = nullptr;
    std::span<Index> slots_;
    std::span<HeldNode> nodes_;
    std::span<std::uint8_t> edges_;
    int count_ = 0;
};

}  // namespace hhj::detail
