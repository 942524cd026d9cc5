// Whole problems, from the mesh to the checked result.
#include "harness/outcome.hpp"
#include "timing/specimen.hpp"
#include "timing/timing.hpp"

namespace hhj::bench {
namespace {

/// A case that has been refined is checked against the rows of the one that it came from.
void time_problem(benchmark::State& state, const Program& source, const Case& c, int threads) {
    Host host;
    host.threads = threads;
    RunRecord run;
    for ([[maybe_unused]] const auto iteration : state) {
        host.values.clear();
        run = run_case(source, c, 0, host);
    }
    std::vector<Reference> rows;
    std::copy_if(source.references.begin(), source.references.end(), std::back_inserter(rows),
                 [&](const Reference& row) { return std::string_view(run.name) == row.case_name; });
    require(Outcome{source.benchmark, rows, {}, {&run, 1}, host.values}.verdict() == all_well,
            "the reference is not met");
    state.counters["newton_iterations"] = run.iterations;
    state.counters["seconds_an_iteration"] = {
        1.0 * run.iterations, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
    state.counters["factorisation_flops"] = rate(run.size.flops * run.iterations);
    state.counters["workspace_bytes"] = static_cast<double>(run.size.bytes);
    state.counters["skyline_bytes"] = static_cast<double>(run.size.skyline_bytes);
}

void add_problem(const std::string& name, const Program& source, const Case& c, int threads) {
    add_timing(name + "/threads=" + std::to_string(threads), benchmark::kMillisecond,
               [&source, c, threads](benchmark::State& state) { time_problem(state, source, c, threads); });
}

}  // namespace

void add_problem_timings() {
    for (const Program* source : paper_programs()) {
        for_each_case(source->benchmark, [&](const Case& c) {
            const std::string name = std::string("problem/") + source->benchmark.name + '/' + c.name().c_str();
            add_problem(name, *source, c, 1);
            if (c.reach == Reach::full && c.method.order == 3) add_problem(name, *source, c, 2);
        });
    }
    const Program& annulus = find_program("slit_annulus");
    for (const int along : {80, 800}) {
        Case c = find_case(annulus, "standard/p3/4x32");
        c.cells_u = along;
        c.cells_v = 10;
        add_problem("scaling/slit_annulus/standard/p3/10x" + std::to_string(along), annulus, c, 1);
    }
}

}  // namespace hhj::bench
