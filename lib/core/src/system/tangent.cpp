#include "system/tangent.hpp"

#include "support/team.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// A pivot has vanished when its square is below this share of that of its diagonal entry.
constexpr double vanishing_square = 1e-30;

/// The l2 membrane leaves quadrilaterals with hourglass modes, which carry no load until the shell deforms. Their
/// pivots are below this share of the diagonal, and are held.
constexpr double hourglass_pivot = 1e-11;

int interior_entries(const ReferenceElement& e) { return e.first_order() ? 0 : (e.dofs - e.boundary_dofs) * e.dofs; }

/// Turns the rows and columns of one node, in one lane, to the node's own axes.
void rotate_node(const Triangle& k, int dofs, int l, int first, const HeldNode& node) {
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
    const Triangle k = kernel.tangent();
    for (int l = 0; l < batch.count; ++l) {
        for (int first = e.node_dof(0); first < e.dofs; first += 3) {
            const HeldNode* node = constraints.at(Dofs::node_of(batch.dofs(l)[first]));
            if (node == nullptr) continue;
            if (node->held < 3) rotate_node(k, e.dofs, l, first, *node);
            for (int i = first; first >= e.boundary_dofs && i < first + node->held; ++i) {
                for (int j = 0; j < e.dofs; ++j) lane(k[std::max(i, j)][std::min(i, j)], l) = i == j ? 1 : 0;
            }
        }
    }
}

}  // namespace

void Tangent::carve(Arena& arena, const Structure& structure, LinearSolver& solver, bool many_matrices) {
    structure_ = &structure;
    solver_ = &solver;
    interior_ = arena.take<Real>(structure.total(interior_entries));
    solver.carve(arena, structure, many_matrices);
}

void Tangent::carve_scratch(Arena& arena) {
    solver_->carve_scratch(arena);
    const bool condenses = structure_->total(interior_entries) > 0;
    cell_vectors_ = arena.take<Real>(condenses ? structure_->team().desks() * structure_->most_cell_dofs() : 0);
}

void Tangent::build() {
    FactorOptions options;
    options.hold_vanishing_pivots = holds_vanishing_pivots_ = structure_->membrane() == Membrane::l2;
    if (holds_vanishing_pivots_) options.pivot_tolerance = hourglass_pivot;
    const Structure& s = *structure_;
    std::span<const int> cells = s.cells;
    if (ranks() != nullptr) {
        const auto start = [&](int batch) {
            return batch < s.batch_count() ? s.batch(batch).cell : cells.data() + cells.size();
        };
        cells = {start(share().begin), start(share().end)};
    }
    solver_->build(s, cells, options, s.team());
}

Tangent::Share Tangent::share() const {
    const int batches = structure_->batch_count();
    if (ranks() == nullptr) return {0, batches};
    const auto start = [&](std::int64_t rank) { return static_cast<int>(rank * batches / ranks()->count); };
    return {start(ranks()->index), start(ranks()->index + 1)};
}

void Tangent::begin_sum(std::span<double> values) const {
    if (ranks() != nullptr && ranks()->index > 0) fill(values, 0);
}

void Tangent::end_sum(std::span<double> values) const {
    if (ranks() != nullptr) ranks()->sum(values);
}

void Tangent::keep_share(std::span<double> dofs) const {
    if (ranks() == nullptr) return;
    const Structure& s = *structure_;
    begin_sum(dofs.first(s.dofs.first_interior_dof()));
    begin_sum(dofs.subspan(s.dofs.displacement_count()));
    const Share own = share();
    for (int index = 0; index < s.batch_count(); ++index) {
        if (index >= own.begin && index < own.end) continue;
        const Batch batch = s.batch(index);
        for (int l = 0; l < batch.count; ++l) {
            for (int r = batch.element().boundary_dofs; r < batch.element().dofs; ++r) dofs[batch.dofs(l)[r]] = 0;
        }
    }
}

Rows<Real> Tangent::interior_factor(const Batch& batch) const {
    return {interior_.data() + batch.offset(interior_entries), batch.element().dofs};
}

void Tangent::eliminate_interior(const Batch& batch, Kernel& kernel) {
    const ReferenceElement& e = batch.element();
    const int kept = e.boundary_dofs;
    const Triangle k = kernel.tangent();
    const Rows<Real> factor = interior_factor(batch);
    // Packed rows have no common step, and so go one by one.
    const auto add_rows = [&](int row, int from, const Product& product) {
        const int together = microcontroller ? 1 : e.dofs - from;
        for (int r = from; r < e.dofs; r += together) {
            multiply(k, row, 0, Factor<Real>{factor[r - kept] + row, 1, factor.step}, {k[r], k.step},
                     {.rows = product.rows,
                      .columns = product.columns,
                      .depth = together,
                      .add = true,
                      .lower_result = product.lower_result});
        }
    };
    for (int r = e.dofs - 1; r >= kept; --r) {
        const Real diagonal = k[r][r];
        add_rows(r, r + 1, {.rows = 1, .columns = r + 1});
        const Real ratio = k[r][r] / diagonal;
        const Real inverse = ratio * ratio <= vanishing_square ? Real{} : 1.0 / k[r][r];
        const Real* row = k[r];
        Real* multipliers = factor[r - kept];
        for (int j = 0; j < r; ++j) multipliers[j] = -inverse * row[j];
        multipliers[r] = inverse;
    }
    add_rows(0, kept, {.rows = kept, .columns = kept, .lower_result = true});
}

void Tangent::begin_matrix() {
    negative_ = 0;
    vanished_ = -1;
    solver_->begin_matrix();
}

void Tangent::announce(const Batch& batch, Lookahead& ahead) const {
    const int first = static_cast<int>(batch.cell - structure_->cells.data());
    ahead.add(std::as_bytes(interior_.subspan(batch.offset(interior_entries), interior_entries(batch.element()))));
    solver_->announce(first, first + batch.count, ahead);
}

void Tangent::reduce(const Batch& batch, Kernel& kernel) {
    if (batch.constrained) apply_supports(structure_->constraints, batch, kernel);
    if (interior_entries(batch.element()) > 0) eliminate_interior(batch, kernel);
    const int first = static_cast<int>(batch.cell - structure_->cells.data());
    solver_->prepare(first, first + batch.count);
}

void Tangent::add(const Batch& batch, const Kernel& kernel) {
    const ReferenceElement& e = batch.element();
    const Triangle k = kernel.tangent();
    for (int l = 0; l < batch.count; ++l) {
        const int* dofs = batch.dofs(l);
        for (int r = e.boundary_dofs; has_interior() && r < e.dofs; ++r) {
            const double inverse = lane(interior_factor(batch)[r - e.boundary_dofs][r], l);
            if (inverse < 0) ++negative_;
            if (!std::isfinite(inverse) || (inverse == 0 && !holds_vanishing_pivots_)) vanished_ = dofs[r];
        }
        solver_->add({.dofs = std::span(dofs, e.boundary_dofs),
                      .entries = &lane(k[0][0], l),
                      .row_step = std::ptrdiff_t{lanes} * k.step,
                      .column_step = lanes});
    }
}

void Tangent::add_entry(int row, int column, double value) {
    // Calls `visit(dof, share)` for the dofs in a node's own axes that a global one is made of.
    const auto in_own_axes = [&](int dof, const auto& visit) {
        const HeldNode* node =
            dof < structure_->dofs.displacement_count() ? structure_->constraints.at(Dofs::node_of(dof)) : nullptr;
        if (node == nullptr) return visit(dof, 1.0);
        for (int a = node->held; a < 3; ++a)
            visit(Dofs::displacement(node->node, a), node->axes[a][Dofs::direction_of(dof)]);
    };
    in_own_axes(row, [&](int a, double first) {
        in_own_axes(column, [&](int b, double second) { solver_->add_entry(a, b, first * second * value); });
    });
}

Place Tangent::place_of(int dof) const {
    if (const int place = dof - structure_->dofs.shell_count(); with_extras && place >= 0) {
        const int link = dof - structure_->link_plan->multiplier(0);
        return {.entry = link >= 0 ? structure_->link_plan->links()[link].owner : Entry{Entry::tie, place / 6}};
    }
    Place place = structure_->dofs.place_of(dof);
    if (const HeldNode* node = place.direction < 3 ? structure_->constraints.at(Dofs::node_of(dof)) : nullptr) {
        const Vec3& axis = node->axes[Dofs::direction_of(dof)];
        const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
        place.direction = static_cast<int>(std::max_element(axis.begin(), axis.end(), smaller) - axis.begin());
    }
    return place;
}

Status Tangent::factorise() {
    if (ranks() != nullptr) {
        vanished_ = static_cast<int>(ranks()->largest(vanished_));
        double negative = negative_;
        ranks()->sum({&negative, 1});
        negative_ = static_cast<int>(negative);
    }
    const int dof = vanished_ >= 0 ? vanished_ : solver_->factorise();
    if (with_extras && !solver_->failure()) return solver_->failure();
    if (dof >= 0) return {Code::singular, "the stiffness vanishes: this part is free to move", place_of(dof)};
    negative_ += solver_->negative_pivots() - multipliers();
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

void Tangent::condense(std::span<double> dofs) const {
    const Structure& s = *structure_;
    s.constraints.to_local(dofs);
    s.constraints.clear_held(dofs);
    if (!has_interior()) return;
    keep_share(dofs);
    const Share own = share();
    for_each_item(
        s.team(), own.count(),
        [&](int item, int desk) {
            condense(s.batch(own.begin + item), &cell_vectors_[desk * s.most_cell_dofs()], dofs);
        },
        [&](int item, int desk) {
            const Batch batch = s.batch(own.begin + item);
            const ReferenceElement& e = batch.element();
            for (int l = 0; l < batch.count; ++l) {
                const int* at = batch.dofs(l);
                for (int r = e.boundary_dofs; r < e.dofs; ++r) dofs[at[r]] = 0;
            }
            scatter(batch, &cell_vectors_[desk * s.most_cell_dofs()], 1, dofs);
        });
    end_sum(dofs);
    s.constraints.clear_held(dofs);
}

void Tangent::recover(std::span<double> dofs) const {
    const Structure& s = *structure_;
    if (has_interior()) {
        const Share own = share();
        for_each_item(s.team(), own.count(), [&](int item, int desk) {
            recover(s.batch(own.begin + item), &cell_vectors_[desk * s.most_cell_dofs()], dofs);
        });
        keep_share(dofs);
        end_sum(dofs);
    }
    s.constraints.to_global(dofs);
}

template <class Visit>
void Tangent::for_each_interior_pivot(const Visit& visit) const {
    const Share own = share();
    for (int index = own.begin; index < own.end && has_interior(); ++index) {
        const Batch batch = structure_->batch(index);
        const int first = batch.element().boundary_dofs;
        const Rows<Real> factor = interior_factor(batch);
        for (int l = 0; l < batch.count; ++l) {
            for (int r = first; r < batch.element().dofs; ++r) visit(batch.dofs(l)[r], lane(factor[r - first][r], l));
        }
    }
}

double Tangent::solve(std::span<double> dofs) const {
    condense(dofs);
    return solve_condensed(dofs);
}

Status Tangent::factorise_and_solve(std::span<double> dofs, double& measure) {
    condense(dofs);
    if (!microcontroller && vanished_ < 0) solver_->expect(dofs);
    const Status status = factorise();
    if (status) measure = solve_condensed(dofs);
    return status;
}

double Tangent::solve_condensed(std::span<double> dofs) const {
    double measure = solver_->solve(dofs);
    begin_sum({&measure, 1});
    for_each_interior_pivot([&](int dof, double inverse) {
        measure += dofs[dof] * dofs[dof] * std::abs(inverse);
        dofs[dof] *= inverse;
    });
    end_sum({&measure, 1});
    recover(dofs);
    return measure;
}

void Tangent::solve(Half half, std::span<double> dofs) const {
    if (half == Half::forward) condense(dofs);
    solver_->solve(half, dofs);
    for_each_interior_pivot([&](int dof, double inverse) { dofs[dof] *= std::sqrt(inverse); });
    structure_->constraints.clear_held(dofs);
    if (half == Half::backward) recover(dofs);
}

}  // namespace hhj::detail::HHJ_WIDE
