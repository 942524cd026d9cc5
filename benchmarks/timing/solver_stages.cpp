#include "timing/solver_stages.hpp"

#include "analysis/wide_solver.hpp"
#include "system/assembler.hpp"

namespace hhj::bench {
namespace {

using namespace detail;

class WideStages final : public SolverStages {
public:
    explicit WideStages(WideSolver& solver) : system_(solver.system), skyline_(solver.skyline) {}

    double form_cells() override {
        double energy = 0;
        for (int index = 0; index < system_.structure.batch_count(); ++index) {
            const Batch batch = system_.structure.batch(index);
            const Real energies = form_batch(system_, batch, tangent, system_.structure.kernel(0));
            for (int l = 0; l < batch.count; ++l) energy += lane(energies, l);
        }
        return energy;
    }

    double leading_flops() const override {
        const ReferenceElement& e = system_.structure.batch(0).element();
        double flops = 0;
        for (const Weights* w : {&e.bending, &e.membrane}) {
            const double columns = w == &e.bending ? e.dofs : 3 * e.nodes;
            for (const Term& term : w->terms.first(w->stages[w->stage_count - 1].end_term)) {
                flops += columns * term.copies * term.rows *
                         (term.kind == Term::Kind::lower ? term.columns + 1 : 2 * term.columns);
            }
            flops += w->strains * columns * (columns + 1);
        }
        return flops + e.nodes * e.nodes * (34 * e.interior.count + 6.5 * e.boundary.count);
    }

    double assemble() override {
        return detail::assemble(system_, Assembly::matrix_and_forces, tangent, {}, system_.residual).energy;
    }
    bool factorise() override { return static_cast<bool>(system_.tangent.factorise()); }

    std::span<const int> first_column() const override { return skyline_.numbering().first_column; }
    double entry(int row, int column) const override { return skyline_.matrix().row(row)[column * panel_rows]; }
    void solve(std::span<double> b) const override { skyline_.matrix().solve(b, system_.structure.team()); }

private:
    static constexpr Terms tangent{.stiffness = Stiffness::tangent};

    System& system_;
    const SkylineSolver& skyline_;
};

}  // namespace

template <>
SolverStages* new_stages<this_width>(Solver& solver) {
    return new WideStages(WideSolver::of(solver));
}

}  // namespace hhj::bench
