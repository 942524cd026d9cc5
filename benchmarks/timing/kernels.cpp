// The element kernel: from a batch's state to its residual and tangent, with the weights kept.
#include "timing/specimen.hpp"
#include "timing/timing.hpp"

namespace hhj::bench {
namespace {

/// A whole number of batches at any vector width.
constexpr int squares = 8;

void time_kernel(benchmark::State& state, Shape shape, const Method& method) {
    Host host;
    const GridMesh grid = host.grid({squares, 1, 1, shape}, [](double u, double v) { return Vec3{squares * u, v, 0}; });
    const Section section{.thickness = 0.1, .young = 1000};
    const Support supports[] = {{.on = {.all_cells = true}, .hold = Hold::y | Hold::z},
                                {.on = {.edges = grid.u_min}, .hold = Hold::x},
                                {.on = {.edges = grid.u_max}, .hold = Hold::x, .displacement = {0.1 * squares, 0, 0}}};
    Analysis analysis;
    const Problem problem{.model = {.mesh = grid.mesh, .sections = {&section, 1}, .supports = supports}};
    require(bind(problem, method, host, analysis) && analysis.advance(1), "no model");
    const std::unique_ptr<SolverStages> stages = stages_of(analysis);
    double energy = 0;
    for ([[maybe_unused]] const auto iteration : state) energy = stages->form_cells();

    // Stretched by 10 % along x, the energy per unit area is ½ E t (½ (1.1² - 1))².
    require(std::abs(energy / (50 * 0.105 * 0.105 * squares) - 1) < 1e-10, "the energy is wrong");
    state.counters["cells"] = rate(grid.mesh.cell_count());
    state.counters["flops"] = rate(grid.mesh.cell_count() * stages->leading_flops());
}

}  // namespace

void add_kernel_timings() {
    for (const Formulation formulation : {Formulation::standard, Formulation::published}) {
        for (const Shape shape : {Shape::triangle, Shape::quadrilateral}) {
            for (int order = 1; order <= 4; ++order) {
                const Case c{.method = {order, formulation},
                             .label = Name(shape == Shape::triangle ? "triangle" : "quadrilateral")};
                add_timing(std::string("kernel/") + c.name().c_str(), benchmark::kMicrosecond,
                           [=](benchmark::State& state) { time_kernel(state, shape, c.method); });
            }
        }
    }
}

}  // namespace hhj::bench
