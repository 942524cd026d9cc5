#include "element/kernel.hpp"

#include "element/coupling.hpp"
#include "element/linear_quad.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// B is formed a few columns at a time, so that the stages of the weights stay in the cache, or in a small memory.
constexpr int chunk_nodes = lanes == 1 ? 1 : std::min(4, 16 / lanes);
constexpr int chunk_columns = 3 * chunk_nodes;

/// Membrane or bending: the two differ in their samples and weights alone.
struct Part {
    Action action;
    const Weights& weights;
    const Real* values;
    int first_sample;
    int first_dof;
    void (*rows)(const Cells&, const Kernel&, int, int, Rows<Real>);
};

Part part_of(const ReferenceElement& e, const Kernel& kernel, Action action) {
    if (action == Action::membrane)
        return {action, e.membrane, kernel.membrane_values, 0, e.node_dof(0), membrane_rows};
    return {action, e.bending, kernel.bending_values, e.membrane.samples, 0, bending_rows};
}

/// Bending comes first, since it reaches every dof.
std::array<Part, 2> parts_of(const ReferenceElement& e, const Kernel& kernel) {
    return {part_of(e, kernel, Action::bending), part_of(e, kernel, Action::membrane)};
}

bool all_zero(std::span<const Real> values) {
    for (const Real& value : values) {
        for (int l = 0; l < lanes; ++l) {
            if (lane(value, l) != 0) return false;
        }
    }
    return true;
}

Real energy_of(const Real* strains, int count) {
    Real sum{};
    for (int a = 0; a < count; ++a) sum += strains[a] * strains[a];
    return 0.5 * sum;
}

/// Writes the part's stresses, from those that are conjugate to its strains.
void spread_stresses(Kernel& kernel, const Part& part, Columns column) {
    apply_transposed(part.weights, part.values, column);
    std::copy_n(column.current, part.weights.samples, kernel.stresses.data() + part.first_sample);
}

/// How many dofs the chunk has that starts at `dof`. The sides' dofs and the nodes never share one.
int chunk_size(const ReferenceElement& e, int dof) {
    return std::min(chunk_columns, (dof < e.node_dof(0) ? e.node_dof(0) : e.independent_dofs()) - dof);
}

/// Calls `visit(dof, columns)` with the derivatives of a part's samples by a few dofs, from `dof` on.
template <class Visit>
void for_each_chunk(const Cells& cells, const Kernel& kernel, const Part& part, const Visit& visit) {
    const ReferenceElement& e = *cells.element;
    for (int dof = part.first_dof; dof < e.independent_dofs(); dof += chunk_size(e, dof)) {
        Columns columns = kernel.columns(chunk_size(e, dof));
        if (dof < e.node_dof(0)) {
            if (highest_order > 1) columns.zero_rows = e.turn_sample(0);
            hinge_rows(cells, kernel, dof, columns.count, columns.rows());
        } else {
            part.rows(cells, kernel, (dof - e.node_dof(0)) / 3, columns.count / 3, columns.rows());
        }
        visit(dof, columns);
    }
}

/// The residual as Sᵀ (Wᵀε), for the derivatives S of the samples. Returns the energy.
Real form_residual(const Cells& cells, Kernel& kernel, const Strains& strains) {
    const Real energy = form_stresses(cells, kernel, strains);
    spread_forces(cells, kernel);
    return energy;
}

/// Strains ε, and then their derivatives B by the dofs from `first_dof` on. Each chunk of B is in one piece.
struct StrainRows {
    const ReferenceElement& e;
    Real* strains;
    int count;
    int first_dof;

    Rows<Real> chunk(int dof) const { return {strains + (dof - first_dof + 1) * count, chunk_size(e, dof)}; }
};

/// Bᵀε goes into the residual and BᵀB into the tangent. Rows that start from the first dof overwrite them. Returns the
/// energy.
Real add_products(Kernel& kernel, const StrainRows& b) {
    const ReferenceElement& e = b.e;
    const bool add = b.first_dof > 0;
    for (int j = b.first_dof; j < e.independent_dofs(); j += chunk_size(e, j)) {
        multiply({&kernel.residual[j], 0}, Factor<Real>{b.strains, 0}, b.chunk(j),
                 {.rows = 1, .columns = chunk_size(e, j), .depth = b.count, .add = add});
        for (int i = j; i < e.independent_dofs(); i += chunk_size(e, i)) {
            kernel.fetch_ahead(24);
            multiply(kernel.tangent(), i, j, Factor<Real>{b.chunk(i).data, 1, chunk_size(e, i)}, b.chunk(j),
                     {.rows = chunk_size(e, i),
                      .columns = chunk_size(e, j),
                      .depth = b.count,
                      .add = add,
                      .lower_result = i == j});
        }
    }
    return energy_of(b.strains, b.count);
}

/// With B = F W S, the rows of all strains at once.
StrainRows coupled_rows(const Cells& cells, Kernel& kernel, const Strains& given) {
    const ReferenceElement& e = *cells.element;
    const int n = e.coupled_strains();
    const StrainRows uncoupled{e, kernel.wall->work.data(), n, 0};
    std::fill_n(uncoupled.strains, n * (e.independent_dofs() + 1), Real{});
    for (const Part& part : parts_of(e, kernel)) {
        for_each_chunk(cells, kernel, part, [&](int dof, Columns columns) {
            apply(part.weights, part.values, columns, uncoupled.chunk(dof)[coupled_row(e, part.action)]);
        });
    }
    const StrainRows b{e, kernel.work.data(), n, 0};
    std::copy_n(couple(cells, kernel, given).strains, n, b.strains);
    for (int dof = 0; dof < e.independent_dofs(); dof += chunk_size(e, dof)) {
        for (int j = std::max(dof - e.hinges, 0); j < std::min(dof + chunk_size(e, dof) - e.hinges, e.shears()); ++j)
            uncoupled.chunk(dof)[j][e.hinges + j - dof] = kernel.wall->shear_signs[j];
        multiply(b.chunk(dof), coupling_of(e, kernel), uncoupled.chunk(dof),
                 {.rows = n, .columns = chunk_size(e, dof), .depth = n, .lower_factor = true});
    }
    return b;
}

/// With B = W S, the residual Bᵀε and the tangent BᵀB. Returns the energy.
Real form_material(const Cells& cells, Kernel& kernel, const Strains& given) {
    const ReferenceElement& e = *cells.element;
    if (e.is_coupled()) return add_products(kernel, coupled_rows(cells, kernel, given));
    Real energy{};
    for (const Part& part : parts_of(e, kernel)) {
        const StrainRows b{e, kernel.work.data(), part.weights.strains, part.first_dof};
        std::copy_n(weigh(cells, kernel, part.action, given).current, b.count, b.strains);
        for_each_chunk(cells, kernel, part,
                       [&](int dof, Columns columns) { apply(part.weights, part.values, columns, b.chunk(dof).data); });
        energy += add_products(kernel, b);
    }
    return energy;
}

/// The forces on the nodes add up to zero, which gives the last node's entries of the residual.
void complete_residual(const ReferenceElement& e, Kernel& kernel) {
    Real3 sum{};
    for (int node = 0; node < e.last_node(); ++node) sum = sum - node_of(e, kernel.residual.data(), node);
    for (int c = 0; c < 3; ++c) kernel.residual[e.independent_dofs() + c] = sum[c];
}

/// And so they do in each column of the tangent, which gives its last rows.
void complete_tangent(const ReferenceElement& e, const Triangle& k) {
    const int last = e.independent_dofs();
    for (int j = 0; j < e.dofs; ++j) {
        Real3 sum{};
        int i = e.node_dof(0);
        for (; i < last && i + 2 <= j; i += 3) sum = sum - Real3{k[j][i], k[j][i + 1], k[j][i + 2]};
        if (i < last && i < j) {
            sum = sum - Real3{k[j][i], k[j][j], k[i + 2][j]};
            i += 3;
        }
        for (; i < last; i += 3) sum = sum - Real3{k[i][j], k[i + 1][j], k[i + 2][j]};
        for (int c = std::max(j - last, 0); c < 3; ++c) k[last + c][j] = sum[c];
    }
}

/// The most that B, a Gram matrix, a `LinearQuad`, the nodes' displacements and positions, or the reference tables
/// need.
int work_size(const ReferenceElement& e) {
    const int points = e.interior.count;
    return std::max({e.membrane.strains * (3 * e.last_node() + 1), e.bending.strains * (e.independent_dofs() + 1),
                     3 * points * std::max(e.moments.size, e.strains.size),
                     e.linear_quad_bending ? static_cast<int>(sizeof(LinearQuad) / sizeof(Real)) : 0, 6 * e.nodes,
                     e.build_work() / lanes + 1, e.coupled_strains() * (e.independent_dofs() + 1)});
}

}  // namespace

void WallKernel::carve(Arena& arena, const ReferenceElement& first, const ReferenceElement& second) {
    const auto take = [&](auto count) { return arena.take<Real>(std::max(count(first), count(second))); };
    work = take(coupling_work_size);
    shear_samples = take([](auto& e) { return e.shears() > 0 ? (e.hinges + e.inner_shears) * e.bending.samples : 0; });
    coupled = take([](auto& e) { return 3 * e.coupling_size(); });
    for (std::span<Real>& array : samples) array = take([](auto& e) { return e.samples(); });
}

void Kernel::carve(Arena& arena, const ReferenceElement& first, const ReferenceElement& second) {
    const auto most = [&](auto count) { return std::max(count(first), count(second)); };
    const int dofs = most([](auto& e) { return e.dofs; });
    const int side_points = most([](auto& e) { return e.boundary.count; });
    const int sample_count = most([](auto& e) { return e.samples(); });
    stride = Triangle::step_for(dofs);
    unknowns = arena.take<Real>(dofs);
    interior = arena.take<InteriorFrame>(most([](auto& e) { return e.interior.count; }));
    boundary = arena.take<SideFrame>(side_points);
    samples = arena.take<Real>(sample_count);
    stresses = arena.take<Real>(sample_count);
    const int weight_count = most([](auto& e) { return e.weight_values(); });
    geometric_work = arena.take<Real>(std::max(weight_count + most(work_size), most(geometric_work_size)));
    if (arena.fits()) {
        formed_weights = geometric_work.first(weight_count);
        work = geometric_work.subspan(weight_count);
    }
    const int widest = most([](auto& e) { return std::max(e.membrane.widest, e.bending.widest); });
    chunks = arena.take<Real>(std::max(2 * chunk_columns * widest, 9 * side_points));
    residual = arena.take<Real>(dofs);
    // Until the matrix is formed its room holds the directors, and before them the samples of `energy_growth`.
    matrix = arena.take<Real>(std::max(Triangle::size_for(dofs), 4 * sample_count + 3 * side_points));
    if (arena.fits()) directors = reinterpret_cast<Real3*>(matrix.last(std::size_t{3} * side_points).data());
}

Columns weigh(const Cells& cells, Kernel& kernel, Action action, const Strains& strains) {
    const ReferenceElement& e = *cells.element;
    const Part part = part_of(e, kernel, action);
    Columns column = kernel.columns(1);
    if (strains.are_weighed()) {
        const int first = action == Action::membrane ? 0 : e.membrane.strains;
        std::copy_n(strains.values + first, part.weights.strains, column.current);
    } else {
        std::copy_n(strains.values + part.first_sample, part.weights.samples, column.current);
        apply(part.weights, part.values, column);
    }
    return column;
}

Real form_stresses(const Cells& cells, Kernel& kernel, const Strains& strains) {
    const ReferenceElement& e = *cells.element;
    if (e.is_coupled()) {
        const CoupledStrains coupled = couple(cells, kernel, strains);
        for (const Part& part : parts_of(e, kernel)) {
            const Columns column = kernel.columns(1);
            std::copy_n(coupled.stresses + coupled_row(e, part.action), part.weights.strains, column.current);
            spread_stresses(kernel, part, column);
        }
        std::copy_n(coupled.stresses, e.shears(), kernel.stresses.data() + e.shear_sample(0));
        return energy_of(coupled.strains, e.coupled_strains());
    }
    Real energy{};
    for (const Part& part : parts_of(e, kernel)) {
        const Columns column = weigh(cells, kernel, part.action, strains);
        energy += energy_of(column.current, part.weights.strains);
        spread_stresses(kernel, part, column);
    }
    return energy;
}

Real differentiate(const Cells& cells, Kernel& kernel, const Derivatives& wanted) {
    const ReferenceElement& e = *cells.element;
    const Strains& iterate = wanted.iterate;
    if (!wanted.material && iterate.values != nullptr) fill(kernel.matrix, Real{});
    const bool stressed =
        iterate.values != nullptr && !all_zero({iterate.values, static_cast<std::size_t>(iterate.count(e))});
    const Real energy = (wanted.material ? form_material : form_residual)(cells, kernel, wanted.strains);
    if (stressed) {
        form_stresses(cells, kernel, iterate);
        add_geometric_stiffness(cells, kernel);
    }
    complete_residual(e, kernel);
    if (wanted.material || stressed) complete_tangent(e, kernel.tangent());
    return energy;
}

std::array<Real, 2> energy_growth(const Cells& cells, Kernel& kernel, const Real* direction, double step,
                                  const std::span<Real>* free) {
    const ReferenceElement& e = *cells.element;
    const int n = e.samples();
    Real* rest = kernel.matrix.data();
    const Rows<Real> derivative{rest + n, n};
    std::copy_n(kernel.samples.data(), n, rest);
    fill(kernel.samples, Real{});
    extrapolate_samples(cells, kernel, direction, derivative[0]);

    // With f' known, f(h) ± f(-h) give f'' and f'''.
    for (int i = 0; i < e.dofs; ++i) kernel.unknowns[i] += step * direction[i];
    measure(cells, kernel);
    std::copy_n(kernel.samples.data(), n, derivative[1]);
    for (int i = 0; i < e.dofs; ++i) kernel.unknowns[i] -= 2 * step * direction[i];
    measure(cells, kernel);
    const double per_step = 1 / step;
    for (int s = 0; s < n; ++s) {
        const Real ahead = derivative[1][s] - rest[s];
        const Real behind = kernel.samples[s] - rest[s];
        derivative[1][s] = per_step * per_step * (ahead + behind);
        derivative[2][s] = 6 * per_step * per_step * (0.5 * per_step * (ahead - behind) - derivative[0][s]);
    }
    std::array<Real, 2> result{2.0 * form_stresses(cells, kernel, {derivative[0]})};
    for (int s = 0; s < n; ++s) result[1] += 3.0 * kernel.stresses[s] * derivative[1][s];
    if (with_extras && free != nullptr) {
        form_stresses(cells, kernel, {free[1].data()});
        for (int s = 0; s < n; ++s) {
            result[1] -= kernel.stresses[s] * derivative[1][s];
            rest[s] -= free[0][s];
        }
    }
    form_stresses(cells, kernel, {rest});
    for (int s = 0; s < n; ++s) result[1] += kernel.stresses[s] * derivative[2][s];
    return result;
}

}  // namespace hhj::detail::HHJ_WIDE
