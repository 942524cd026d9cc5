#include "element/weight_tables.hpp"

#include <cmath>

namespace hhj::detail::HHJ_WIDE {
namespace {

using Kind = Term::Kind;

constexpr int linear_quad_strains = 5;

/// At most four runs of nonzero blocks for each of three components.
constexpr int table_terms = 12;

struct Counts {
    int strains = 0;
    int values = 0;  ///< besides the factor
    int factor = 0;
    int table = 0;
    int terms = 0;
    int widest = 0;
};

void carve(Arena& arena, const ReferenceElement& e, Weights& weights, int samples, Counts counts) {
    if (e.first_order() && counts.factor > 0)
        counts = {.strains = counts.strains,
                  .values = counts.strains * samples,
                  .factor = counts.factor,
                  .table = counts.table,
                  .terms = 1};
    weights.samples = samples;
    weights.strains = counts.strains;
    weights.factor_size = counts.factor;
    weights.value_count = counts.values + counts.factor * counts.factor;
    weights.widest = std::max({samples, counts.strains, counts.widest});
    weights.table = arena.take<double>(counts.table);
    weights.terms = arena.take<Term>(counts.terms);
}

/// A stage from the table, as the runs of its blocks that are not zero.
void add_table_stage(Weights& weights, const ReferenceElement& e, const TensorSpace& space) {
    const int points = e.interior.count;
    const int groups = 3 + e.sides;
    const auto start = [&](int group) { return group < 3 ? group * points : 3 * points + (group - 3) * e.side_points; };
    weights.begin_stage(weights.samples);
    for (int c = 0; c < 3; ++c) {
        const int row = space.first(c);
        const int rows = space.first(c + 1) - row;
        constexpr double round_off = 1e-13;
        const auto used = [&](int group) {
            for (int a = row; a < row + rows; ++a) {
                for (int s = start(group); s < start(group + 1); ++s) {
                    if (std::abs(weights.table[a * weights.samples + s]) > round_off) return true;
                }
            }
            return false;
        };
        bool add = false;
        for (int group = 0; group < groups; ++group) {
            if (!used(group)) continue;
            const int in = start(group);
            while (group + 1 < groups && used(group + 1)) ++group;
            weights.add_term(Kind::table, {.rows = rows,
                                           .columns = start(group + 1) - in,
                                           .out = row,
                                           .in = in,
                                           .offset = row * weights.samples + in,
                                           .stride = weights.samples,
                                           .add = add});
            add = true;
        }
    }
}

/// One triangular factor of size n.
void add_factor_stage(Weights& weights, int n) {
    weights.begin_stage(n);
    weights.add_term(Kind::lower, {.rows = n, .columns = n, .offset = weights.value_count - n * n, .stride = n});
}

/// At each point a matrix from the three strain components to `rows` others.
void add_pointwise_stage(Weights& weights, int points, int rows) {
    weights.begin_stage(weights.samples);
    weights.add_term(Kind::pointwise, {.rows = rows, .columns = 3, .copies = points});
}

void add_dense_stage(Weights& weights) {
    weights.begin_stage(weights.samples);
    weights.add_term(Kind::dense, {.rows = weights.strains, .columns = weights.samples, .stride = weights.samples});
}

/// b_a = ∫ S_a : κ / J - Σ ∫ (S_a)_nn ψ / J_b, once the samples have been divided by J or J_b.
void build_bending(ReferenceElement& e) {
    Weights& weights = e.bending;
    const int points = e.interior.count;
    for (int a = 0; a < e.moments.size; ++a) {
        double* row = &weights.table[static_cast<std::size_t>(a) * weights.samples];
        for (int c = e.first_curvature(); c < 3; ++c) {
            const double twice_for_shear = c < 2 ? 1 : 2;
            for (int q = 0; q < points; ++q) {
                row[e.curvature_sample(c, q)] =
                    twice_for_shear * e.interior.points[q].weight * e.moments.values[(3 * a + c) * points + q];
            }
        }
        for (int p = 0; p < e.boundary.count; ++p) {
            const auto [t1, t2] = side_tangent(e.shape, p / e.side_points);
            const Components s = e.moments.space.evaluate(a, e.boundary.points[p].xi);
            row[e.turn_sample(p)] =
                -e.boundary.points[p].weight * (s[0] * t2 * t2 + s[1] * t1 * t1 - 2 * s[2] * t1 * t2);
        }
    }
    if (e.first_order()) return add_dense_stage(weights);
    weights.begin_stage(weights.samples);
    weights.add_term(Kind::diagonal, {.rows = weights.samples});
    add_table_stage(weights, e, e.moments.space);
    add_factor_stage(weights, e.moments.size);
}

/// The Regge interpolant's coefficients are (moments of the basis)⁻¹ × (moments of the samples).
void build_regge(ReferenceElement& e, std::span<double> work) {
    Weights& weights = e.membrane;
    const int n = e.strains.size;
    const int k = e.method.order;
    const int points = e.interior.count;
    const Rows<double> moments{work.data(), weights.samples};
    const Rows<double> of_basis{moments[n], n};
    fill(work, 0);

    for (int p = 0; p < e.boundary.count; ++p) {
        for (int j = 0; j < k; ++j) {
            moments[p / e.side_points * k + j][3 * points + p] =
                e.boundary.points[p].weight * e.hinge_shapes[p % e.side_points * k + j];
        }
    }
    const TensorSpace tests = regge_interior_space(e.shape, k);
    for (int a = 0; a < tests.size(); ++a) {
        for (int q = 0; q < points; ++q) {
            const Components test = tests.evaluate(a, e.interior.points[q].xi);
            for (int c = 0; c < 3; ++c) moments[e.hinges + a][c * points + q] = e.interior.points[q].weight * test[c];
        }
    }

    for (int a = 0; a < n; ++a) {
        for (int s = 0; s < weights.samples; ++s) {
            double sample = 0;
            if (const int p = s - 3 * points; p < 0) {
                sample = e.strains.values[3 * points * a + s];
            } else {
                const auto [t1, t2] = side_tangent(e.shape, p / e.side_points);
                const Components v = e.strains.space.evaluate(a, e.boundary.points[p].xi);
                sample = v[0] * t1 * t1 + v[1] * t2 * t2 + 2 * v[2] * t1 * t2;
            }
            for (int m = 0; m < n; ++m) of_basis[m][a] += moments[m][s] * sample;
        }
    }
    invert(of_basis.data, n);

    fill(weights.table, 0);
    for (int a = 0; a < n; ++a) {
        for (int m = 0; m < n; ++m) {
            for (int s = 0; s < weights.samples; ++s) {
                weights.table[a * weights.samples + s] += of_basis[a][m] * moments[m][s];
            }
        }
    }
    if (e.first_order()) return add_dense_stage(weights);
    add_table_stage(weights, e, e.strains.space);
    add_factor_stage(weights, n);
}

/// Each of the six Cartesian components is tested against the same scalar space.
void build_l2(ReferenceElement& e) {
    Weights& weights = e.membrane;
    const int n = e.strains.size;
    const int points = e.interior.count;
    for (int a = 0; a < n; ++a) {
        for (int q = 0; q < points; ++q) weights.table[a * points + q] = e.strains.values[3 * points * a + q];
    }
    if (e.first_order()) return add_dense_stage(weights);
    add_pointwise_stage(weights, points, 6);
    weights.begin_stage(6 * points);
    // The table and the factor are small, and serve six times, so their product is formed.
    weights.add_term(Kind::dense, {.rows = n, .columns = points, .copies = 6, .offset = 18 * points, .stride = points});
}

}  // namespace

void carve_weights(Arena& arena, ReferenceElement& e) {
    const int points = e.interior.count;
    const int samples = 3 * points + e.boundary.count;
    const int bends = e.turn_sample(e.boundary.count);
    const auto linear_quad = [](int count) {
        return Counts{.strains = linear_quad_strains, .values = linear_quad_strains * count, .terms = 1};
    };

    const int m = e.moments.size;
    carve(arena, e, e.bending, bends,
          e.linear_quad_bending
              ? linear_quad(bends)
              : Counts{.strains = m, .values = bends, .factor = m, .table = m * bends, .terms = table_terms + 2});

    const int n = e.strains.size;
    if (e.method.membrane == Membrane::regge) {
        carve(arena, e, e.membrane, samples,
              e.linear_quad_membrane
                  ? linear_quad(samples)
                  : Counts{.strains = n, .factor = n, .table = n * samples, .terms = table_terms + 1});
    } else if (e.method.membrane == Membrane::l2) {
        carve(arena, e, e.membrane, 3 * points,
              {.strains = 6 * n,
               .values = (18 + n) * points,
               .factor = n,
               .table = n * points,
               .terms = 2,
               .widest = 6 * points});
    } else {
        carve(arena, e, e.membrane, 3 * points, {.strains = 3 * points, .values = 9 * points, .terms = 1});
    }
}

void build_weights(ReferenceElement& e, std::span<double> work) {
    if (e.linear_quad_bending) {
        add_dense_stage(e.bending);
    } else {
        build_bending(e);
    }

    if (e.linear_quad_membrane) {
        add_dense_stage(e.membrane);
    } else if (e.method.membrane == Membrane::regge) {
        build_regge(e, work.first(e.build_work()));
    } else if (e.method.membrane == Membrane::l2) {
        build_l2(e);
    } else {
        add_pointwise_stage(e.membrane, e.interior.count, 3);
    }
}

}  // namespace hhj::detail::HHJ_WIDE
