#include "analysis/operators.hpp"

#include "analysis/solver.hpp"
#include "support/team.hpp"
#include "system/assembler.hpp"

namespace hhj::detail {
namespace {

int triangle_entries(const ReferenceElement& e) { return e.dofs * (e.dofs + 1) / 2; }

/// The lower triangle of each batch's matrix.
std::span<Real> triangles_in(Arena& arena, const Structure& s) { return arena.take<Real>(s.total(triangle_entries)); }

}  // namespace

Status Operators::open(Analysis& analysis) {
    solver_ = Solver::of(analysis);
    if (solver_ == nullptr) return unbound_analysis;
    if (solver_->stepper.under_way()) return {Code::invalid_argument, "a solve is under way"};
    solver_->forget_results();
    return solver_->check_unchanged();
}

const Model& Operators::model() const { return solver_->system.structure.model; }
const Options& Operators::options() const { return solver_->options; }
double Operators::mass() const { return solver_->balance.mass; }
int Operators::size() const { return solver_->system.structure.dofs.count(); }
int Operators::displacement_count() const { return solver_->system.structure.dofs.displacement_count(); }

Status Operators::take_loads_as_rate(std::optional<double>& load_factor) {
    return solver_->stepper.take_loads_as_rate(load_factor);
}

void Operators::add_load_rate(std::span<double> forces) const { solver_->system.add_load_rate(forces); }

void Operators::add_support_rates(std::span<double> motion) const {
    solver_->system.loads.add_support_rates(solver_->system.structure, 1, motion);
}

void Operators::for_each_pin(PinVisitor visit, void* context) const {
    detail::for_each_pin(solver_->system.structure, solver_->system.restraint_work, visit, context);
}

Status Operators::factorise(const Terms& terms) {
    assemble(solver_->system, Assembly::matrix_and_forces, terms, {}, {});
    return solver_->system.tangent.factorise();
}

int Operators::negative_pivots() const { return solver_->system.tangent.negative_pivots(); }
void Operators::solve(std::span<double> dofs) const { solver_->system.tangent.solve(dofs); }
void Operators::solve(Half half, std::span<double> dofs) const { solver_->system.tangent.solve(half, dofs); }

std::size_t Operators::storage_bytes() const {
    Arena counter;
    triangles_in(counter, solver_->system.structure);
    return counter.bytes();
}

void Operators::store(const Terms& terms, std::span<std::byte> storage) const {
    const Structure& s = solver_->system.structure;
    Arena arena(storage);
    const std::span<Real> triangles = triangles_in(arena, s);
    for_each_item(s.threads(), s.batch_count(), [&](int index, int member) {
        const Batch batch = s.batch(index);
        Kernel& kernel = s.kernel(member);
        form_batch(solver_->system, batch, terms, kernel);
        Real* entry = &triangles[batch.offset(triangle_entries)];
        for (int i = 0; i < batch.element().dofs; ++i) entry = std::copy_n(kernel.tangent()[i], i + 1, entry);
    });
}

void Operators::add_product(std::span<std::byte> storage, std::span<const double> x, std::span<double> y) const {
    const Structure& s = solver_->system.structure;
    Arena arena(storage);
    const std::span<const Real> triangles = triangles_in(arena, s);
    for_each_item(
        s.threads(), s.batch_count(),
        [&](int index, int member) {
            const Batch batch = s.batch(index);
            Real* in = s.kernel(member).unknowns.data();
            Real* out = s.kernel(member).residual.data();
            gather(batch, x, in);
            const Real* entry = &triangles[batch.offset(triangle_entries)];
            for (int i = 0; i < batch.element().dofs; ++i) {
                const Real own = in[i];
                Real sum{};
                for (int j = 0; j < i; ++j, ++entry) {
                    sum += *entry * in[j];
                    out[j] += *entry * own;
                }
                out[i] = sum + *entry++ * own;
            }
        },
        [&](int index, int member) { scatter(s.batch(index), s.kernel(member).residual.data(), 1, y); });
}

}  // namespace hhj::detail
