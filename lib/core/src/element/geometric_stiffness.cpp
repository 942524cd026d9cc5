// Σ stress × ∂²sample, in closed form. Each term is a 3 × 3 block between the displacements of nodes i and j.
// docs/method.md derives them.
#include <bit>

#include "element/kernel.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

struct Block {
    Real3 row[3] = {};

    static Block outer(const Real3& a, const Real3& b) { return {{a.x * b, a.y * b, a.z * b}}; }

    /// += a ⊗ b
    void add(const Real3& a, const Real3& b) {
        row[0] += a.x * b;
        row[1] += a.y * b;
        row[2] += a.z * b;
    }

    void add(const Real& scale, const Block& other) {
        row[0] += scale * other.row[0];
        row[1] += scale * other.row[1];
        row[2] += scale * other.row[2];
    }

    void add_identity(const Real& scale) {
        row[0].x += scale;
        row[1].y += scale;
        row[2].z += scale;
    }

    Block transposed() const {
        return {{{row[0].x, row[1].x, row[2].x}, {row[0].y, row[1].y, row[2].y}, {row[0].z, row[1].z, row[2].z}}};
    }
};

/// For i >= j.
[[gnu::always_inline]] inline void add_block(const ReferenceElement& e, Kernel& kernel, int i, int j,
                                             const Block& block) {
    const Triangle tangent = kernel.tangent();
    const bool whole = !microcontroller || i > j;
    const int row = e.node_dof(i);
    const int column = e.node_dof(j);
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
        Real* k = tangent[row + c] + column;
        k[0] += block.row[c].x;
        if (whole || c >= 1) k[1] += block.row[c].y;
        if (whole || c >= 2) k[2] += block.row[c].z;
    }
}

/// What node j brings to the interior terms, at one point.
struct NodeTerms {
    Real3 lever[2];  ///< v^α = -ℓ_j a^α - ½ (h·n)(a^α·∇N_j) n, where ℓ = s^αβ N,αβ - h·∇N and h = s^αβ x,αβ
    Real pull[2];  ///< ½ m^αβ N_j,β
};

/// The stresses at an interior point, s of κ and m of e, as the nodes' terms need them.
struct PointTerms {
    Real h_dual[2];  ///< h·a^α
    Real metric[3];  ///< ½ (h·n) a^α·a^β: 11, 22, 12
};

/// With s the stress of ψ and m that of e_tt at a side point, and with N,τ = N,t / |T|:
struct SideTerms {
    Real twist[6];  ///< xx, yy, zz, xy, yz, xz of -s (n ⊗ μ + μ ⊗ n)
    Real mixed;     ///< -s / |T|
    Block along;    ///< ½ H / |T|², H = s (2c b ⊗ τ - n ⊗ μ - (1 + 2c²) b ⊗ p) + m |T|² I
};

/// In the kernel's work array and its chunks.
struct StressTerms {
    PointTerms* points;
    NodeTerms* node;  ///< at each point, for the node in hand
    SideTerms* sides;
    Block* node_sides;    ///< at each side point, for the node in hand: (-s N_j,μ n ⊗ τ + ½ N_j,τ H) / |T|
    Rows<Real> along_mu;  ///< N,μ: [node][side point]
};

/// s^11, s^22 and s^12 at an interior point.
Real3 curvature_stress(const ReferenceElement& e, const Kernel& kernel, int q) {
    const auto s = [&](int c) {
        return c < e.first_curvature() ? Real{} : kernel.stresses[e.membrane.samples + e.curvature_sample(c, q)];
    };
    return {s(0), s(1), s(2)};
}

StressTerms prepare(const ReferenceElement& e, Kernel& kernel) {
    const int points = e.interior.count;
    StressTerms terms{.points = reinterpret_cast<PointTerms*>(kernel.geometric_work.data())};
    terms.node = reinterpret_cast<NodeTerms*>(terms.points + points);
    terms.sides = reinterpret_cast<SideTerms*>(terms.node + points);
    terms.node_sides = reinterpret_cast<Block*>(kernel.chunks.data());
    terms.along_mu = {reinterpret_cast<Real*>(terms.sides + e.boundary.count), e.boundary.count};
    const Real* s = kernel.stresses.data() + e.membrane.samples + e.turn_sample(0);

    for (int q = 0; q < points; ++q) {
        const InteriorFrame& f = kernel.interior[q];
        const Real3 stress = curvature_stress(e, kernel, q);
        Real3 h{};  // in the point's frame
#pragma GCC unroll 3
        for (int c = InteriorFrame::first_bend; c < 3; ++c) {
            h += stress[c] * Real3{f.bend(c).christoffel[0], f.bend(c).christoffel[1], f.bend(c).curvature};
        }
        const Real half = 0.5 * h.z;
        terms.points[q] = {
            {h.x, h.y},
            {half * dot(f.dual[0], f.dual[0]), half * dot(f.dual[1], f.dual[1]), half * dot(f.dual[0], f.dual[1])}};
    }
    for (int p = 0; p < e.boundary.count; ++p) {
        const SideFrame& f = kernel.boundary[p];
        const Real3 n = -s[p] * f.normal;
        Real* twist = terms.sides[p].twist;
        twist[0] = 2.0 * n.x * f.mu.x;
        twist[1] = 2.0 * n.y * f.mu.y;
        twist[2] = 2.0 * n.z * f.mu.z;
        twist[3] = n.x * f.mu.y + n.y * f.mu.x;
        twist[4] = n.y * f.mu.z + n.z * f.mu.y;
        twist[5] = n.x * f.mu.z + n.z * f.mu.x;
        const Real half = 0.5 * s[p] * f.per_length * f.per_length;
        Block h = Block::outer(half * f.binormal, 2.0 * f.lean * f.tau - (1.0 + 2.0 * f.lean * f.lean) * f.director);
        h.add(-half * f.normal, f.mu);
        if (e.method.membrane == Membrane::regge) h.add_identity(0.5 * kernel.stresses[3 * points + p]);
        terms.sides[p].along = h;
        terms.sides[p].mixed = -s[p] * f.per_length;
        for (int i = 0; i < e.last_node(); ++i) {
            const Slope& shape = e.boundary.shapes(p)[i];
            terms.along_mu[i][p] = shape.d1 * f.mu_components[0] + shape.d2 * f.mu_components[1];
        }
    }
    return terms;
}

void prepare_node(const ReferenceElement& e, const Kernel& kernel, const StressTerms& terms, int j) {
    const int points = e.interior.count;
    const Real* m = kernel.stresses.data();
    for (int q = 0; q < points; ++q) {
        const InteriorFrame& f = kernel.interior[q];
        const PointTerms& at = terms.points[q];
        const Jet n = e.interior.shapes(q)[j];
        const Real3 s = curvature_stress(e, kernel, q);
        const Real minus_l = n.d1 * at.h_dual[0] + n.d2 * at.h_dual[1] - n.d11 * s.x - n.d22 * s.y - n.d12 * s.z;
        NodeTerms& node = terms.node[q];
        node.lever[0] = minus_l * f.dual[0] - (n.d1 * at.metric[0] + n.d2 * at.metric[2]) * f.normal;
        node.lever[1] = minus_l * f.dual[1] - (n.d1 * at.metric[2] + n.d2 * at.metric[1]) * f.normal;
        node.pull[0] = 0.5 * n.d1 * m[q] + 0.25 * n.d2 * m[2 * points + q];
        node.pull[1] = 0.25 * n.d1 * m[2 * points + q] + 0.5 * n.d2 * m[points + q];
    }
    for (int side = 0, p = 0; side < e.sides; ++side) {
        const bool on_side = (e.sides_of_node[j] >> side & 1) != 0;
        for (int q = 0; q < e.side_points; ++q, ++p) {
            const SideFrame& f = kernel.boundary[p];
            Block block = Block::outer(terms.along_mu[j][p] * terms.sides[p].mixed * f.normal, f.tau);
            if (on_side) block.add(broadcast(e.slope_along(side, p, j)), terms.sides[p].along);
            terms.node_sides[p] = block;
        }
    }
}

/// Half of the interior terms between node i and the node in hand; the other half is this with the nodes exchanged,
/// transposed. Together they are
///   strain      m^αβ N_i,α N_j,β I
///   curvature   -ℓ_j n ⊗ ∇N_i - ℓ_i ∇N_j ⊗ n - (h·n)(∇N_i·∇N_j) n ⊗ n
Block interior_block(const ReferenceElement& e, const Kernel& kernel, const StressTerms& terms, int i) {
    Block block;
    Real stretch{};
    for (int q = 0; q < e.interior.count; ++q) {
        const NodeTerms& node = terms.node[q];
        const Jet& shape = e.interior.shapes(q)[i];
        stretch += shape.d1 * node.pull[0] + shape.d2 * node.pull[1];
        block.add(kernel.interior[q].normal, shape.d1 * node.lever[0] + shape.d2 * node.lever[1]);
    }
    block.add_identity(stretch);
    return block;
}

/// The turn's term -s N_i,μ N_j,μ (n ⊗ μ + μ ⊗ n), which couples every pair of nodes.
void add_twist(const ReferenceElement& e, const StressTerms& terms, int i, int j, Block& block) {
    Real sum[6] = {};
    for (int p = 0; p < e.boundary.count; ++p) {
        const Real product = terms.along_mu[i][p] * terms.along_mu[j][p];
#pragma GCC unroll 6
        for (int c = 0; c < 6; ++c) sum[c] += product * terms.sides[p].twist[c];
    }
    block.row[0] += {sum[0], sum[3], sum[5]};
    block.row[1] += {sum[3], sum[1], sum[4]};
    block.row[2] += {sum[5], sum[4], sum[2]};
}

/// Half of the terms with a derivative along a side, which only that side's own nodes have. As the transpose is
/// added, H need not be symmetric.
void add_sides(const ReferenceElement& e, const StressTerms& terms, int i, Block& block) {
    for (unsigned sides = e.sides_of_node[i]; sides != 0; sides &= sides - 1) {
        const int side = std::countr_zero(sides);
        for (int p = side * e.side_points; p < (side + 1) * e.side_points; ++p) {
            block.add(broadcast(e.slope_along(side, p, i)), terms.node_sides[p]);
        }
    }
}

}  // namespace

int geometric_work_size(const ReferenceElement& e) {
    constexpr int per_point = (sizeof(PointTerms) + sizeof(NodeTerms)) / sizeof(Real);
    return per_point * e.interior.count +
           (static_cast<int>(sizeof(SideTerms) / sizeof(Real)) + e.last_node()) * e.boundary.count;
}

void add_geometric_stiffness(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    const StressTerms terms = prepare(e, kernel);
    for (int j = 0; j < e.last_node(); ++j) {
        prepare_node(e, kernel, terms, j);
        for (int i = 0; i < e.last_node(); ++i) {
            kernel.fetch_ahead(12);
            Block block = interior_block(e, kernel, terms, i);
            add_sides(e, terms, i, block);
            if (i == j) add_block(e, kernel, i, j, block.transposed());
            if (i >= j) {
                add_twist(e, terms, i, j, block);
                add_block(e, kernel, i, j, block);
            } else {
                add_block(e, kernel, j, i, block.transposed());
            }
        }
    }
}

}  // namespace hhj::detail::HHJ_WIDE
