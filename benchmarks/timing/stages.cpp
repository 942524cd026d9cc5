// Ordering, assembly, factorisation and solve, on the converged tangents of four of the paper's cases.
#include <cmath>

#include "timing/specimen.hpp"
#include "timing/timing.hpp"

namespace hhj::bench {
namespace {

struct Subject {
    std::string benchmark;
    std::string name;
    int threads;

    bool operator==(const Subject&) const = default;
};

/// Solving a case takes longer than timing it, so the last one is kept.
const Specimen& specimen_of(const Subject& subject) {
    static Subject last;
    static std::unique_ptr<Specimen> specimen;
    if (!specimen || last != subject) {
        specimen.reset();
        const Program& source = find_program(subject.benchmark);
        specimen = std::make_unique<Specimen>(source, find_case(source, subject.name), subject.threads);
        last = subject;
    }
    return *specimen;
}

void time_ordering(benchmark::State& state, const Specimen& s) {
    const Options& options = detail::Solver::of(s.analysis)->options;
    std::vector<std::byte> scratch(scratch_bytes(s.problem.model, options));
    Size size;
    for ([[maybe_unused]] const auto iteration : state) {
        require(static_cast<bool>(measure(s.problem.model, options, scratch, size)), "the ordering failed");
    }
    require(size.bytes == s.analysis.size().bytes, "the size measured is not the size used");
}

void time_assembly(benchmark::State& state, const Specimen& s) {
    double twice_energy = 0;
    for ([[maybe_unused]] const auto iteration : state) twice_energy = s.stages->assemble();
    require(std::abs(twice_energy / s.analysis.summary().energy - 2) < 1e-6, "the energy is wrong");
    state.counters["cells"] = rate(s.problem.model.mesh.cell_count());
}

void time_factorisation(benchmark::State& state, const Specimen& s) {
    for ([[maybe_unused]] const auto iteration : state) {
        state.PauseTiming();
        s.stages->assemble();
        state.ResumeTiming();
        require(s.stages->factorise(), "the matrix is singular");
    }
    require(s.matrix.backward_error(s.solve()) < 1e-13, "the solution is wrong");
    state.counters["flops"] = rate(s.analysis.size().flops);
}

void time_solve(benchmark::State& state, const Specimen& s) {
    s.stages->assemble();
    require(s.stages->factorise(), "the matrix is singular");
    std::vector<double> x;
    for ([[maybe_unused]] const auto iteration : state) x = s.solve();
    require(s.matrix.backward_error(x) < 1e-13, "the solution is wrong");
    state.counters["flops"] = rate(4 * s.mean_height() * s.matrix.size());
}

}  // namespace

void add_stage_timings() {
    const Subject subjects[] = {
        {"slit_annulus", "published/p1/10x80", 1},        {"slit_annulus", "published/p3/10x80", 1},
        {"slit_annulus", "published/p3/10x80", 2},        {"z_section", "published/p3/64x30", 1},
        {"hemisphere", "published/p3/h=0.25/load=50", 1}, {"hemisphere", "published/p3/h=0.25/load=50", 2}};
    for (const Subject& subject : subjects) {
        const std::string suffix =
            '/' + subject.benchmark + '/' + subject.name + "/threads=" + std::to_string(subject.threads);
        const auto add = [&](const std::string& stage, void (*time)(benchmark::State&, const Specimen&)) {
            add_timing(stage + suffix, benchmark::kMillisecond, [=](benchmark::State& state) {
                const Specimen& specimen = specimen_of(subject);
                time(state, specimen);
                state.counters["height"] = specimen.mean_height();
                state.counters["workspace_bytes"] = static_cast<double>(specimen.analysis.size().bytes);
            });
        };
        if (subject.threads == 1) add("ordering", time_ordering);
        add("assembly", time_assembly);
        add("factorisation", time_factorisation);
        add("solve", time_solve);
    }
}

}  // namespace hhj::bench
