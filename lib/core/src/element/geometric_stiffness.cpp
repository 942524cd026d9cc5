// Σ stress × ∂²sample, in closed form. Each term is a 3 × 3 block between the displacements of nodes i and j.
// docs/method.md derives them.
#include "element/kernel.hpp"

namespace hhj::detail {
namespace {

struct Block {
    Real3 row[3] = {};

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
void add_block(const ReferenceElement& e, Kernel& kernel, int i, int j, const Block& block) {
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
        Real* k = kernel.tangent()[e.hinges + 3 * i + c] + e.hinges + 3 * j;
        k[0] += block.row[c].x;
        k[1] += block.row[c].y;
        k[2] += block.row[c].z;
    }
}

/// What a node's shape function N contributes at an interior point. With the stresses s of κ and m of e:
struct NodeTerms {
    Real3 gradient;  ///< ∇N = N,α a^α
    Real hessian;    ///< ℓ = s^αβ N,αβ - h·∇N, where h = s^αβ x,αβ
    Real pull[2];    ///< m^αβ N,β
};

/// Per point and node, in the kernel's work array.
struct StressTerms {
    Rows<NodeTerms> interior;  ///< [node][point]
    Real* pressure;            ///< h·n at each interior point
    Rows<Real> along_mu;       ///< N,μ: [node][side point]
    Real* twist;  ///< at each side point xx, yy, zz, xy, yz, xz of -s (n ⊗ μ + μ ⊗ n), s the stress of ψ
};

StressTerms prepare(const ReferenceElement& e, Kernel& kernel) {
    const int points = e.interior.count;
    Real* spare = kernel.work.data() + 6 * e.nodes * points;
    const StressTerms terms{{reinterpret_cast<NodeTerms*>(kernel.work.data()), points},
                            spare,
                            {spare + points + 6 * e.boundary.count, e.boundary.count},
                            spare + points};
    const Real* m = kernel.stresses.data();
    const Real* s = m + e.membrane.samples;

    for (int q = 0; q < points; ++q) {
        const InteriorFrame& f = kernel.interior[q];
        const Real s11 = s[q], s22 = s[points + q], s12 = s[2 * points + q];
        const Real m11 = m[q], m22 = m[points + q], m12 = 0.5 * m[2 * points + q];
        const Real3 h = s11 * f.second[0] + s22 * f.second[1] + s12 * f.second[2];
        terms.pressure[q] = dot(h, f.normal);
        for (int i = 0; i < e.nodes; ++i) {
            const Jet& n = e.interior.shapes(q)[i];
            const Real3 gradient = n.d1 * f.dual[0] + n.d2 * f.dual[1];
            terms.interior[i][q] = {gradient,
                                    n.d11 * s11 + n.d22 * s22 + n.d12 * s12 - dot(h, gradient),
                                    {n.d1 * m11 + n.d2 * m12, n.d1 * m12 + n.d2 * m22}};
        }
    }
    for (int p = 0; p < e.boundary.count; ++p) {
        const SideFrame& f = kernel.boundary[p];
        const Real3 n = -s[3 * points + p] * f.normal;
        const Real twist[6] = {2.0 * n.x * f.mu.x,          2.0 * n.y * f.mu.y,          2.0 * n.z * f.mu.z,
                               n.x * f.mu.y + n.y * f.mu.x, n.y * f.mu.z + n.z * f.mu.y, n.x * f.mu.z + n.z * f.mu.x};
        std::copy_n(twist, 6, terms.twist + 6 * p);
        for (int i = 0; i < e.nodes; ++i) {
            const Slope& shape = e.boundary.shapes(p)[i];
            terms.along_mu[i][p] = shape.d1 * f.mu_components[0] + shape.d2 * f.mu_components[1];
        }
    }
    return terms;
}

/// The terms that couple every pair of nodes:
///   strain      m^αβ N_i,α N_j,β I
///   curvature   -ℓ_j n ⊗ ∇N_i - ℓ_i ∇N_j ⊗ n - (h·n)(∇N_i·∇N_j) n ⊗ n
///   turn        -s N_i,μ N_j,μ (n ⊗ μ + μ ⊗ n)
Block pair_block(const ReferenceElement& e, const Kernel& kernel, const StressTerms& terms, int i, int j) {
    Real sum[6] = {};
    for (int p = 0; p < e.boundary.count; ++p) {
        const Real product = terms.along_mu[i][p] * terms.along_mu[j][p];
#pragma GCC unroll 6
        for (int c = 0; c < 6; ++c) sum[c] += product * terms.twist[6 * p + c];
    }
    Block block{{{sum[0], sum[3], sum[5]}, {sum[3], sum[1], sum[4]}, {sum[5], sum[4], sum[2]}}};

    Block curvature;
    Real stretch{};
    for (int q = 0; q < e.interior.count; ++q) {
        const NodeTerms& a = terms.interior[i][q];
        const NodeTerms& b = terms.interior[j][q];
        const Real3& n = kernel.interior[q].normal;
        const Jet& shape = e.interior.shapes(q)[i];
        stretch += shape.d1 * b.pull[0] + shape.d2 * b.pull[1];
        curvature.add(n, b.hessian * a.gradient + terms.pressure[q] * dot(a.gradient, b.gradient) * n);
        curvature.add(a.hessian * b.gradient, n);
    }
    block.add(broadcast(-1), curvature);
    block.add_identity(stretch);
    return block;
}

/// The terms with a derivative along a side, which only the side's own nodes i have. They are
/// N_i,τ (-s N_j,μ n ⊗ τ + ½ N_j,τ H) and its transpose, where, with m the stress of e_tt,
///   H = s (2c sym(b ⊗ τ) - sym(n ⊗ μ) - (1 + 2c²) sym(b ⊗ p)) + m |T|² I.
void add_side(const ReferenceElement& e, Kernel& kernel, const StressTerms& terms, int side) {
    const auto [t1, t2] = side_tangent(e.shape, side);
    const int first = side * e.side_points;
    const Real* m = kernel.stresses.data() + 3 * e.interior.count;
    const Real* s = m + e.membrane.samples;

    // With N,τ = N,t / |T|. H need not be symmetrised, as the transpose is added.
    auto* mixed = reinterpret_cast<Block*>(kernel.chunks[0].data());
    Block* along = mixed + e.side_points;
    for (int q = 0; q < e.side_points; ++q) {
        const SideFrame& f = kernel.boundary[first + q];
        const Real scale = s[first + q] / f.length;
        const Real half = 0.5 * scale / f.length;
        mixed[q] = {};
        mixed[q].add(-scale * f.normal, f.tau);
        along[q] = {};
        along[q].add(half * f.binormal, 2.0 * f.lean * f.tau - (1.0 + 2.0 * f.lean * f.lean) * f.director);
        along[q].add(-half * f.normal, f.mu);
        if (e.method.membrane == Membrane::regge) along[q].add_identity(0.5 * m[first + q]);
    }

    const auto slope = [&, t1 = t1, t2 = t2](int q, int node) {
        const Slope& shape = e.boundary.shapes(first + q)[node];
        return t1 * shape.d1 + t2 * shape.d2;
    };
    const auto add_with_transpose = [&](int i, int j, const Block& block) {
        if (i >= j) add_block(e, kernel, i, j, block);
        if (j >= i) add_block(e, kernel, j, i, block.transposed());
    };
    for (int position = 0; position <= e.method.order; ++position) {
        const int i = e.side_node(side, position);
        for (int j = 0; j < e.nodes; ++j) {
            Block block;
            for (int q = 0; q < e.side_points; ++q) block.add(slope(q, i) * terms.along_mu[j][first + q], mixed[q]);
            add_with_transpose(i, j, block);
        }
        for (int other = 0; other <= e.method.order; ++other) {
            const int j = e.side_node(side, other);
            Block block;
            for (int q = 0; q < e.side_points; ++q) block.add(broadcast(slope(q, i) * slope(q, j)), along[q]);
            add_with_transpose(i, j, block);
        }
    }
}

}  // namespace

void add_geometric_stiffness(const Cells& cells, Kernel& kernel) {
    const ReferenceElement& e = *cells.element;
    const StressTerms terms = prepare(e, kernel);
    for (int i = 0; i < e.nodes; ++i) {
        for (int j = 0; j <= i; ++j) add_block(e, kernel, i, j, pair_block(e, kernel, terms, i, j));
    }
    for (int side = 0; side < e.sides; ++side) add_side(e, kernel, terms, side);
}

}  // namespace hhj::detail
