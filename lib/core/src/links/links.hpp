// Ties, equations, springs and masses on the undeformed structure: all that `bind` works out for them.
//
// Each is a set of rows, and a row is one function g of the dofs, in units of length. A spring has the energy ½ k g²,
// and a mass the inertia of g. A link's multiplier μ makes its row vanish, through the terms
//
//   ρ (μ g + ½ g² - ½ ε μ²)
//
// for a membrane stiffness ρ. The second term changes no solution, and keeps the matrix regular where links alone hold
// a part. The third makes a redundant link harmless, and lets any link yield by ε times what a spring of ρ would.
#pragma once

#include "discrete/edges.hpp"

namespace hhj::detail::HHJ_WIDE {

/// ε
inline constexpr double link_compliance = 1e-10;

/// A displacement as a blend of those of a few nodes.
struct Blending {
    int count = 0;
    int dofs[2 * max_nodes] = {};  ///< the first of each one's three
    double weights[2 * max_nodes] = {};
    Vector3 position = Vector3::Zero();

    void add(int dof, double weight) {
        dofs[count] = dof;
        weights[count++] = weight;
    }

    /// 0 if the vector is empty.
    Vector3 of(std::span<const double> vector) const;
};

/// With a weight for each of an edge's nodes. The position is from its first.
inline Blending along_edge(const EdgeCurve& curve, const double* weights) {
    Blending result;
    for (int i = 0; i < curve.count(); ++i) {
        result.add(Dofs::displacement(curve.node(i)), weights[i]);
        result.position += weights[i] * vector_of(curve.position(i));
    }
    return result;
}

struct RowTerm {
    int dof = 0;
    double slope = 0;
};

class Links {
public:
    /// What a distributing tie fits its motion with.
    struct Fit {
        Vector3 centre = Vector3::Zero();
        double weight = 0;
        Eigen::Matrix3d axes =
            Eigen::Matrix3d::Zero();  ///< L⁻¹, for the selection's moments of inertia L Lᵀ over its weight
    };

    /// Null for a structure without links, or an arena without the room.
    static Links* carve(Arena& arena, const Structure& structure);

    /// `directors` are those at rest.
    Status build(const Structure& structure, std::span<const Vec3> directors);

    const Structure& structure() const { return *structure_; }
    double stiffness() const { return stiffness_; }  ///< ρ

    /// The length by which a tie's rotations are scaled.
    double size(int tie) const { return sizes_[tie]; }
    /// What makes a dof a length: that size for a tie's rotation, and else 1.
    double arm_of(int dof) const;
    const Fit& fit(int tie) const { return fits_[tie]; }
    Vector3 rest_director(int edge, int point) const {
        return vector_of(directors_[edge * structure_->director_points.count + point]);
    }
    double thickness_at(int edge) const;

    Blending blending(const Site& site) const;

    /// The unit direction in which a support's link holds.
    Vector3 held_direction(const Link& link) const;

    /// Calls `visit(edge, weight per unit length)` for a distributing tie. A cell's area is shared among its sides.
    template <class Visit>
    void for_each_weighted_edge(const Selection& on, const Visit& visit) const {
        const Topology& topology = structure_->topology;
        for (const Edge& ends : on.edges) visit(topology.find_edge(ends), 1.0);
        topology.for_each_cell(on, [&](int cell) {
            for (int side = 0; side < topology.sides(cell); ++side)
                visit(topology.edge(cell, side), side_weight(cell, side));
        });
    }

    /// The stiffness of the springs under a cell at one of its loading points, with that point's share of the area.
    Eigen::Matrix3d bed_at(int cell, int point) const;
    bool has_beds() const { return !beds_.empty(); }

    /// The first cell that each of the masses' places is attached to, in their order.
    std::span<const int> mass_cells() const { return mass_cells_; }
    double total_mass() const;

    // Scratch for the terms of a row, and what the results keep.
    std::span<RowTerm> terms;
    std::span<Vec3> held_moments;   ///< for each edge: what it takes to hold its hinge against the links
    std::span<Vec3> point_moments;  ///< for each tie: what supports and springs exert on its point

    Vector3 held_moment(int edge) const { return vector_of(held_moments[edge]); }

private:
    struct Bed {
        Eigen::Matrix3d along_axes;
        double along_normal;
    };

    double side_weight(int cell, int side) const;
    Status build_fit(int tie);
    void build_beds();
    void find_mass_cells();
    Status check_geometry() const;

    const Structure* structure_ = nullptr;
    double stiffness_ = 0;
    std::span<double> sizes_;
    std::span<Fit> fits_;
    std::span<Vec3> directors_;
    std::span<Bed> beds_;  ///< for each cell; empty if none has one
    std::span<int> mass_cells_;
    std::span<int> vertex_cells_;
};

}  // namespace hhj::detail::HHJ_WIDE
