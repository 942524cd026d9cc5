#include "analysis/operators.hpp"

#include "analysis/wide_solver.hpp"
#include "support/algebra.hpp"
#include "support/team.hpp"
#include "system/assembler.hpp"
#include "system/link_terms.hpp"
#include "system/pins.hpp"
#include "system/step_measures.hpp"
#include "system/wall_survey.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

int triangle_entries(const ReferenceElement& e) { return e.dofs * (e.dofs + 1) / 2; }

/// The lower triangle of each batch's matrix.
std::span<Real> triangles_in(Arena& arena, const Structure& s) { return arena.take<Real>(s.total(triangle_entries)); }

class WideOperators final : public Operators {
public:
    explicit WideOperators(WideSolver& solver) : solver_(solver) {}

    const Model& model() const override { return solver_.system.structure.model; }
    const Options& options() const override { return solver_.options; }
    double mass() const override { return solver_.balance.mass; }
    int size() const override { return solver_.system.structure.dofs.count(); }
    int displacement_count() const override { return solver_.system.structure.dofs.displacement_count(); }

    Status take_loads_as_rate(std::optional<double>& load_factor) override {
        return solver_.stepper.take_loads_as_rate(load_factor);
    }

    void add_load_rate(std::span<double> forces) const override { solver_.system.add_load_rate(forces); }

    void add_support_rates(std::span<double> motion) const override {
        solver_.system.loads.add_support_rates(solver_.system.structure, 1, motion);
    }

    void for_each_pin(PinVisitor visit, void* context) const override {
        detail::for_each_pin(solver_.system.structure, solver_.system.restraint_work, visit, context);
    }

    bool keeps_loads() const override { return solver_.stepper.keeps_loads(); }
    Status restraint() const override { return solver_.restraint; }
    bool is_at_rest() const override { return is_zero(solver_.system.state.current.displacement); }

    double least_bending_per_mass(double area) const override {
        const Links* links = solver_.system.structure.links;
        const double of_points = links != nullptr ? links->total_mass() / area : 0;
        double least = HUGE_VAL;
        for (const Section& section : model().sections) {
            const WallLaw law(section);
            if (law.mass + of_points > 0)
                least = std::min(least, std::min(law.d(0, 0), law.d(1, 1)) / (law.mass + of_points));
        }
        return least;
    }

    Measures measure(std::span<const double> motion, double rise) const override {
        const System& system = solver_.system;
        const double rotation = largest_rotation(system.structure, motion);
        if (rotation == 0)
            return {.stiffness = system.structure.links != nullptr ? spring_stiffness(system, motion) : 0};
        const auto [stiffness, growth] = measure_growth(system, motion, rotation, rise);
        return {rotation, stiffness, growth};
    }

    Survey survey(double energy) const override { return survey_walls(solver_.system, energy); }
    void estimate_shear(std::span<ShearEstimate> estimates) const override {
        estimate_shear_of_motions(solver_.system, estimates);
    }

    bool add_follower_product(double rise, std::span<const double> x, std::span<double> y) const override {
        const System& s = solver_.system;
        return Follower{s.structure, s.loads, rise, s.state.deformation(), s.state.current.directors}.add_product(x, 1,
                                                                                                                  y);
    }

    Status factorise(const Terms& terms) override {
        assemble(solver_.system, Assembly::matrix_and_forces, terms, {}, {});
        return solver_.system.tangent.factorise();
    }

    int negative_pivots() const override { return solver_.system.tangent.negative_pivots(); }
    void solve(std::span<double> dofs) const override { solver_.system.tangent.solve(dofs); }
    bool has_half_solves() const override { return solver_.system.tangent.has_half_solves(); }
    void solve(Half half, std::span<double> dofs) const override { solver_.system.tangent.solve(half, dofs); }

    void keep_free(std::span<double> forces) const override {
        solver_.system.structure.constraints.keep_free(forces);
        if (const LinkPlan* links = solver_.system.structure.link_plan) fill(forces.subspan(links->multiplier(0)), 0);
    }

    std::size_t storage_bytes() const override {
        Arena counter;
        counter.take<Terms>(1);
        triangles_in(counter, solver_.system.structure);
        return counter.bytes();
    }

    void store(const Terms& terms, std::span<std::byte> storage) const override {
        const Structure& s = solver_.system.structure;
        Arena arena(storage);
        *arena.make<Terms>() = terms;
        const std::span<Real> triangles = triangles_in(arena, s);
        const Tangent::Share own = solver_.system.tangent.share();
        for_each_item(s.team(), own.count(), [&](int item, int desk) {
            const Batch batch = s.batch(own.begin + item);
            Kernel& kernel = s.kernel(desk);
            form_batch(solver_.system, batch, terms, kernel);
            Real* entry = &triangles[batch.offset(triangle_entries)];
            for (int i = 0; i < batch.element().dofs; ++i) entry = std::copy_n(kernel.tangent()[i], i + 1, entry);
        });
    }

    void add_product(std::span<std::byte> storage, std::span<const double> x, std::span<double> y) const override {
        const Structure& s = solver_.system.structure;
        Arena arena(storage);
        const Terms& terms = arena.take<Terms>(1)[0];
        const std::span<const Real> triangles = triangles_in(arena, s);
        const Tangent& tangent = solver_.system.tangent;
        const Tangent::Share own = tangent.share();
        tangent.begin_sum(y);
        for_each_item(
            s.team(), own.count(),
            [&](int item, int desk) {
                const Batch batch = s.batch(own.begin + item);
                Real* in = s.kernel(desk).unknowns.data();
                Real* out = s.kernel(desk).residual.data();
                gather(batch, x, in);
                const Real* entry = &triangles[batch.offset(triangle_entries)];
                for (int i = 0; i < batch.element().dofs; ++i) {
                    const Real of_row = in[i];
                    Real sum{};
                    for (int j = 0; j < i; ++j, ++entry) {
                        sum += *entry * in[j];
                        out[j] += *entry * of_row;
                    }
                    out[i] = sum + *entry++ * of_row;
                }
            },
            [&](int item, int desk) { scatter(s.batch(own.begin + item), s.kernel(desk).residual.data(), 1, y); });
        tangent.end_sum(y);
        if (s.links != nullptr) add_link_product(solver_.system, terms, x, 1, y);
    }

private:
    WideSolver& solver_;
};

}  // namespace

}  // namespace hhj::detail::HHJ_WIDE

namespace hhj::detail {

template <>
Operators& Engine<this_width>::operators(Solver& solver) {
    WideSolver& wide = WideSolver::of(solver);
    static_assert(sizeof(WideOperators) <= sizeof(wide.operators));
    return *new (wide.operators) WideOperators(wide);
}

}  // namespace hhj::detail
