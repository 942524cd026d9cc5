#include "system/link_terms.hpp"

#include <limits>

namespace hhj::detail::HHJ_WIDE {
namespace {

/// Gives `add(a, b, value)` every entry of the whole symmetric matrix.
template <class Add>
class MatrixVisitor final : public RowVisitor {
public:
    MatrixVisitor(const System& system, const Terms& terms, const Add& add)
        : system_(system), links_(*system.structure.links), terms_(terms), add_(add) {}

    double visit(const Row& row) override {
        const double rho = links_.stiffness();
        const bool is_link = row.multiplier >= 0;
        double square = terms_.mass * row.mass;
        if (terms_.stiffness != Stiffness::none && !row.is_in_cells && !row.is_long)
            square += is_link ? rho : row.stiffness;
        for (const RowTerm& a : square != 0 ? row.terms : row.terms.first(0)) {
            for (const RowTerm& b : row.terms) add_(a.dof, b.dof, square * a.slope * b.slope);
        }
        if (terms_.stiffness != Stiffness::none && is_link) {
            add_(row.multiplier, row.multiplier, -link_compliance * rho);
            for (const RowTerm& term : row.terms) {
                add_(row.multiplier, term.dof, rho * term.slope);
                add_(term.dof, row.multiplier, rho * term.slope);
            }
        }
        // A link's force is an iterate of its own, as a stress is. So its value, which is an error, stays out of that.
        const auto force = [&](double value, std::span<const double> dofs) {
            return force_in(links_, row, is_link ? 0 : value, dofs);
        };
        const double now =
            terms_.stiffness == Stiffness::tangent ? force(row.value, system_.state.current.displacement) : 0;
        return terms_.geometric != 0 ? now + terms_.geometric * force(row.times(terms_.rate), terms_.rate) : now;
    }

    void curve(int a, int b, double value) override { add_(a, b, value); }

private:
    const System& system_;
    const Links& links_;
    const Terms& terms_;
    const Add& add_;
};

template <class Add>
void for_each_entry(const System& system, const Terms& terms, const Add& add) {
    MatrixVisitor visitor(system, terms, add);
    visit_rows(*system.structure.links, system.state.pose(), visitor);
}

}  // namespace

LinkTotals add_link_forces(const System& system, double scale, std::span<double> forces) {
    const Structure& s = system.structure;
    Links& links = *s.links;
    const std::span<const double> dofs = system.state.current.displacement;
    LinkTotals totals;
    fill(links.point_moments, Vec3{});
    for_each_row(links, system.state.pose(), [&](const Row& row) {
        const double force = force_in(links, row, row.value, dofs);
        double size = 0;
        for (const RowTerm& term : row.terms) {
            if (!forces.empty()) forces[term.dof] += scale * force * term.slope;
            const int place = term.dof - s.dofs.point(0);
            if (row.owner.kind != Entry::tie && place >= 0 && place % 6 >= 3)
                links.point_moments[place / 6][place % 6 - 3] -= force * term.slope;
            // An angle's round-off does not shrink with it.
            size += std::abs(term.slope) *
                    (std::abs(dofs[term.dof]) +
                     (row.owner.kind == Entry::tie && !system.state.linear() && term.dof >= s.dofs.hinge(0) && place < 0
                          ? 1
                          : 0));
        }
        constexpr double last_bits = 10 * std::numeric_limits<double>::epsilon();
        totals.energy += row.stiffness * row.value * row.value;
        totals.noise +=
            last_bits * size * last_bits * size *
            (row.multiplier < 0 ? row.stiffness : links.stiffness() / (row.may_repeat ? link_compliance : 1));
        if (row.multiplier >= 0 && !forces.empty())
            forces[row.multiplier] += scale * links.stiffness() * (row.value - link_compliance * dofs[row.multiplier]);
    });
    return totals;
}

void add_link_matrix(System& system, const Terms& terms) {
    if (system.tangent.ranks() != nullptr && system.tangent.ranks()->index > 0) return;
    for_each_entry(system, terms, [&](int a, int b, double value) { system.tangent.add_entry(a, b, value); });
    const Structure& s = system.structure;
    for (int dof = s.dofs.shell_count(); dof < s.dofs.count(); ++dof) {
        const double arm = s.links->arm_of(dof);
        system.tangent.add_scale(dof, s.links->stiffness() * arm * arm);
    }
}

void add_link_product(const System& system, const Terms& terms, std::span<const double> x, double scale,
                      std::span<double> y) {
    for_each_entry(system, terms, [&](int a, int b, double value) { y[a] += scale * value * x[b]; });
}

void add_beds(const Links& links, const Batch& batch, Kernel& kernel) {
    const ReferenceElement& e = batch.element();
    for (int l = 0; l < batch.count; ++l) {
        for (int q = 0; q < e.loading.count; ++q) {
            const Eigen::Matrix3d bed = links.bed_at(batch.cell[l], q);
            const Jet* shapes = e.loading.shapes(q);
            for (int a = 0; a < 3 * e.nodes && !bed.isZero(0); ++a) {
                Real* row = &kernel.tangent()[e.node_dof(0) + a][e.node_dof(0)];
                for (int b = 0; b <= a; ++b)
                    lane(row[b], l) += shapes[a / 3].value * shapes[b / 3].value * bed(a % 3, b % 3);
            }
        }
    }
}

double spring_stiffness(const System& system, std::span<const double> x) {
    double sum = 0;
    for (int index = 0; index < length(system.structure.model.springs); ++index) {
        for_each_row(*system.structure.links, system.state.pose(),
                     [&](const Row& row) { sum += row.stiffness * row.times(x) * row.times(x); },
                     {Entry::spring, index});
    }
    return sum;
}

}  // namespace hhj::detail::HHJ_WIDE
