// The element kernel: from a batch's unknowns to its residual and tangent, weights included.
#include "timing/specimen.hpp"
#include "timing/timing.hpp"

namespace hhj::bench {
namespace {

using namespace detail;

/// The flops of the three stages that grow fastest with the order: W on the rows, BᵀB, and the geometric stiffness.
double leading_flops(const ReferenceElement& e) {
    double flops = 0;
    for (const Weights* w : {&e.bending, &e.membrane}) {
        const double columns = w == &e.bending ? e.dofs : 3 * e.nodes;
        for (const Term& term : w->terms.first(w->stages[w->stage_count - 1].end_term)) {
            flops += columns * term.rows * (term.kind == Term::Kind::lower ? term.columns + 1 : 2 * term.columns);
        }
        flops += w->strains * columns * (columns + 1);
    }
    return flops + 0.5 * e.nodes * (e.nodes + 1) * (58 * e.interior.count + 13 * e.boundary.count);
}

void time_kernel(benchmark::State& state, Shape shape, const Method& method) {
    Host host;
    const GridMesh grid = host.grid({lanes, 1, 1, shape}, [](double u, double v) { return Vec3{lanes * u, v, 0}; });
    const Section section{0.1, 1000};
    Analysis analysis;
    require(static_cast<bool>(bind({{.mesh = grid.mesh, .sections = {&section, 1}}}, method, host, analysis)),
            "no model");
    const System& system = Solver::of(analysis)->system;
    const Batch batch = system.structure.batch(0);
    const ReferenceElement& e = batch.element();
    Kernel& kernel = system.structure.kernel(0);

    // Stretched by 10 % along x, the energy per unit area is ½ E t (½ (1.1² - 1))².
    system.state.measure(batch, kernel);
    for (int i = 0; i < e.nodes; ++i) kernel.unknowns[e.node_dof(i)] = 0.1 * batch.cells.position[i].x;
    Real energy{};
    for ([[maybe_unused]] const auto iteration : state) {
        measure(batch.cells, kernel);
        set_weights(batch.cells, kernel);
        energy = differentiate(batch.cells, kernel, {kernel.samples.data(), true, kernel.samples.data()});
    }
    const double exact = 50 * 0.105 * 0.105 * (shape == Shape::triangle ? 0.5 : 1);
    require(std::abs(lane(energy, 0) / exact - 1) < 1e-10, "the energy is wrong");
    state.counters["cells"] = rate(lanes);
    state.counters["flops"] = rate(lanes * leading_flops(e));
}

}  // namespace

void add_kernel_timings() {
    for (const Method& base : {standard(1), published(1)}) {
        for (const Shape shape : {Shape::triangle, Shape::quadrilateral}) {
            for (int order = 1; order <= 4; ++order) {
                const Case c{.method = {order, base.formulation},
                             .label = Name(shape == Shape::triangle ? "triangle" : "quadrilateral")};
                add_timing(std::string("kernel/") + c.name().c_str(), benchmark::kMicrosecond,
                           [=](benchmark::State& state) { time_kernel(state, shape, c.method); });
            }
        }
    }
}

}  // namespace hhj::bench
