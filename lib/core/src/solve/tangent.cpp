#include "solve/tangent.hpp"

#include "support/team.hpp"

namespace hhj::detail {
namespace {

constexpr int max_boundary_dofs = 16 * max_order;
constexpr int max_cell_dofs = 3 * max_nodes + 4 * max_order;

int interior_entries(const ReferenceElement& e) { return (e.dofs - e.boundary_dofs) * e.dofs; }

/// Turns the rows and columns of one node, in one lane, to the node's own axes.
void rotate_node(Rows<Real> k, int dofs, int l, int first, const HeldNode& node) {
    const auto entry = [&](int i, int j) -> double& { return lane(k[std::max(i, j)][std::min(i, j)], l); };
    const auto rotated = [&](const Vec3& v) {
        Vec3 result;
        for (int a = 0; a < 3; ++a)
            result[a] = node.axes[a][0] * v[0] + node.axes[a][1] * v[1] + node.axes[a][2] * v[2];
        return result;
    };
    std::array<Vec3, 3> own{};
    for (int j = 0; j < dofs; ++j) {
        const Vec3 column = rotated({entry(first, j), entry(first + 1, j), entry(first + 2, j)});
        const bool diagonal = j >= first && j < first + 3;
        for (int a = 0; a < 3; ++a) (diagonal ? own[a][j - first] : entry(first + a, j)) = column[a];
    }
    for (int a = 0; a < 3; ++a) {
        const Vec3 row = rotated(own[a]);
        for (int b = 0; b <= a; ++b) entry(first + a, first + b) = row[b];
    }
}

/// Held dofs on the boundary simply have no equation. One inside gets a row of the identity.
void apply_supports(const Constraints& constraints, const Batch& batch, Kernel& kernel) {
    const ReferenceElement& e = batch.element();
    const Rows<Real> k = kernel.tangent();
    for (int l = 0; l < batch.count; ++l) {
        for (int first = e.hinges; first < e.dofs; first += 3) {
            const HeldNode* node = constraints.at(batch.dofs(l)[first] / 3);
            if (node == nullptr) continue;
            if (node->held < 3) rotate_node(k, e.dofs, l, first, *node);
            for (int i = first; first >= e.boundary_dofs && i < first + node->held; ++i) {
                for (int j = 0; j < e.dofs; ++j) lane(k[std::max(i, j)][std::min(i, j)], l) = i == j ? 1 : 0;
            }
        }
    }
}

}  // namespace

void Tangent::carve(Arena& arena, const Structure& structure) {
    rows_reached_ = arena.take<int>(structure.batch_count() + 1);
    interior_ = arena.take<Real>(structure.total(interior_entries));
    matrix_.carve(arena, structure.numbering.first_column);
}

void Tangent::carve_scratch(Arena& arena, const Structure& structure) {
    reduced_ = arena.take<double>(structure.numbering.equation_count());
    cell_vectors_ = arena.take<Real>(structure.total(interior_entries) > 0 ? structure.threads() * max_cell_dofs : 0);
}

void Tangent::build(const Structure& structure) {
    structure_ = &structure;
    options_.threads = structure.threads();
    // The l2 membrane leaves quadrilaterals with hourglass modes, which carry no load until the shell deforms.
    if (structure.membrane() == Membrane::l2) {
        options_.pivot_tolerance = 1e-11;
        options_.hold_vanishing_pivots = true;
    }
    matrix_.build(structure.numbering.first_column);
    rows_reached_[0] = 0;
    for (int index = 0; index < structure.batch_count(); ++index) {
        const Batch batch = structure.batch(index);
        int rows = rows_reached_[index];
        for (int i = 0; i < batch.count * batch.element().dofs; ++i) {
            rows = std::max(rows, structure.numbering.equation[batch.all_dofs[i]] + 1);
        }
        rows_reached_[index + 1] = rows;
    }
}

Rows<Real> Tangent::interior_factor(const Batch& batch) const {
    return {interior_.data() + batch.offset(interior_entries), batch.element().dofs};
}

void Tangent::eliminate_interior(const Batch& batch, Kernel& kernel) {
    const ReferenceElement& e = batch.element();
    const int kept = e.boundary_dofs;
    const Rows<Real> k = kernel.tangent();
    const Rows<Real> factor = interior_factor(batch);
    for (int r = kept; r < e.dofs; ++r) factor[r - kept][r] = k[r][r];
    for (int r = e.dofs - 1; r >= kept; --r) {
        Real* multipliers = factor[r - kept];
        const Real ratio = k[r][r] / multipliers[r];
        const Real inverse = ratio * ratio <= 1e-30 ? Real{} : 1.0 / k[r][r];
        multipliers[r] = inverse;
        for (int j = 0; j < r; ++j) multipliers[j] = -inverse * k[r][j];
        for (int i = kept; i < r; ++i) {
            const Real m = multipliers[i];
            for (int j = 0; j <= i; ++j) k[i][j] += m * k[r][j];
        }
    }
    multiply(k, Factor<Real>{factor.data, 1, factor.step}, {k[kept], k.step},
             {.rows = kept, .columns = kept, .depth = e.dofs - kept, .add = true, .lower_result = true});
}

void Tangent::reduce(const Batch& batch, Kernel& kernel) {
    if (batch.constrained) apply_supports(structure_->constraints, batch, kernel);
    if (interior_entries(batch.element()) > 0) eliminate_interior(batch, kernel);
    // Clearing just ahead of the assembly keeps these rows in the cache for it.
    matrix_.clear(rows_reached_[batch.index], rows_reached_[batch.index + 1]);
}

void Tangent::add(const Batch& batch, const Kernel& kernel) {
    if (batch.index == 0) {
        negative_ = 0;
        vanished_ = -1;
    }
    const ReferenceElement& e = batch.element();
    const Rows<Real> k = kernel.tangent();
    for (int l = 0; l < batch.count; ++l) {
        const int* dofs = batch.dofs(l);
        for (int r = e.boundary_dofs; r < e.dofs; ++r) {
            const double inverse = lane(interior_factor(batch)[r - e.boundary_dofs][r], l);
            if (inverse < 0) ++negative_;
            if (!std::isfinite(inverse) || (inverse == 0 && !options_.hold_vanishing_pivots)) vanished_ = dofs[r];
        }

        // In the order of the equations, so that each pair of dofs falls into the row of the later one.
        struct Entry {
            int equation, local;
        } sorted[max_boundary_dofs];
        int count = 0;
        for (int i = 0; i < e.boundary_dofs; ++i) {
            const int equation = structure_->numbering.equation[dofs[i]];
            if (equation < 0) continue;
            int at = count++;
            for (; at > 0 && sorted[at - 1].equation > equation; --at) sorted[at] = sorted[at - 1];
            sorted[at] = {equation, i};
        }
        for (int a = 0; a < count; ++a) {
            double* row = matrix_.row(sorted[a].equation);
            const int i = sorted[a].local;
            for (int b = 0; b <= a; ++b) {
                const int j = sorted[b].local;
                row[std::size_t{panel_rows} * sorted[b].equation] += lane(k[std::max(i, j)][std::min(i, j)], l);
            }
        }
    }
}

Place Tangent::place_of(int dof) const {
    Place place = structure_->topology.place_of(dof);
    if (const HeldNode* node = place.direction < 3 ? structure_->constraints.at(dof / 3) : nullptr) {
        const Vec3& axis = node->axes[dof % 3];
        const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
        place.direction = static_cast<int>(std::max_element(axis.begin(), axis.end(), smaller) - axis.begin());
    }
    return place;
}

Status Tangent::factorise() {
    int dof = vanished_;
    if (const int row = dof < 0 ? matrix_.factorise(options_) : -1; row >= 0) {
        const std::span<const int> equation = structure_->numbering.equation;
        dof = static_cast<int>(std::find(equation.begin(), equation.end(), row) - equation.begin());
    }
    if (dof >= 0) return {Code::singular, "the stiffness vanishes: this part is free to move", place_of(dof)};
    negative_ += matrix_.inertia().negative;
    return {};
}

/// Leaves in x what the interior's forces add to the boundary's, and the interior's own after elimination.
void Tangent::condense(const Batch& batch, Real* x, std::span<const double> dofs) const {
    const ReferenceElement& e = batch.element();
    const Rows<Real> factor = interior_factor(batch);
    std::fill_n(x, e.dofs, Real{});
    for (int l = 0; l < batch.count; ++l) {
        for (int r = e.boundary_dofs; r < e.dofs; ++r) lane(x[r], l) = dofs[batch.dofs(l)[r]];
    }
    for (int r = e.dofs - 1; r >= e.boundary_dofs; --r) {
        const Real* multipliers = factor[r - e.boundary_dofs];
        const Real force = x[r];
        for (int j = 0; j < r; ++j) x[j] += multipliers[j] * force;
    }
}

void Tangent::recover(const Batch& batch, Real* x, std::span<double> dofs) const {
    const ReferenceElement& e = batch.element();
    const Rows<Real> factor = interior_factor(batch);
    const int kept = e.boundary_dofs;
    gather(batch, dofs, x);

    multiply({x + kept, 1}, Factor<Real>{factor.data, factor.step}, {x, 1},
             {.rows = e.dofs - kept, .columns = 1, .depth = kept, .add = true});
    for (int r = kept; r < e.dofs; ++r) {
        for (int j = kept; j < r; ++j) x[r] += factor[r - kept][j] * x[j];
        for (int l = 0; l < batch.count; ++l) dofs[batch.dofs(l)[r]] = lane(x[r], l);
    }
}

void Tangent::on_equations(void (PanelMatrix::*substitute)(std::span<double>, int) const,
                           std::span<double> dofs) const {
    const std::span<const int> equation = structure_->numbering.equation;
    for (int dof = 0; dof < length(dofs); ++dof) {
        if (equation[dof] >= 0) reduced_[equation[dof]] = dofs[dof];
    }
    (matrix_.*substitute)(reduced_, options_.threads);
    for (int dof = 0; dof < length(dofs); ++dof) {
        if (equation[dof] >= 0) dofs[dof] = reduced_[equation[dof]];
    }
}

double Tangent::solve(std::span<double> dofs) const {
    forward(dofs);
    double measure = 0;
    for_each_pivot([&](int dof, double inverse) {
        measure += dofs[dof] * dofs[dof] * std::abs(inverse);
        dofs[dof] *= inverse;
    });
    backward(dofs);
    return measure;
}

void Tangent::forward(std::span<double> dofs) const {
    const Structure& s = *structure_;
    const std::span<const int> equation = s.numbering.equation;
    const auto clear_held = [&] {
        for (const HeldNode& node : s.constraints.nodes())
            std::fill_n(&dofs[3 * std::size_t{1} * node.node], node.held, 0.0);
        for (int dof = s.topology.hinge_dof(0, 0); dof < s.dof_count(); ++dof) {
            if (equation[dof] < 0) dofs[dof] = 0;
        }
    };
    s.constraints.to_local(dofs);
    clear_held();
    if (!interior_.empty()) {
        for_each_item(
            s.threads(), s.batch_count(),
            [&](int index, int member) { condense(s.batch(index), &cell_vectors_[member * max_cell_dofs], dofs); },
            [&](int index, int member) {
                const Batch batch = s.batch(index);
                const ReferenceElement& e = batch.element();
                for (int l = 0; l < batch.count; ++l) {
                    const int* at = batch.dofs(l);
                    for (int r = e.boundary_dofs; r < e.dofs; ++r) dofs[at[r]] = 0;
                }
                scatter(batch, &cell_vectors_[member * max_cell_dofs], 1, dofs);
            });
        clear_held();
    }
    on_equations(&PanelMatrix::forward, dofs);
}

void Tangent::backward(std::span<double> dofs) const {
    const Structure& s = *structure_;
    on_equations(&PanelMatrix::backward, dofs);
    if (!interior_.empty()) {
        for_each_item(s.threads(), s.batch_count(), [&](int index, int member) {
            recover(s.batch(index), &cell_vectors_[member * max_cell_dofs], dofs);
        });
    }
    s.constraints.to_global(dofs);
}

}  // namespace hhj::detail
