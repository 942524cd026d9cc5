// The timing suite. It takes Google Benchmark's flags, and exits with 1 if any timed result was wrong.
//
//   build/release/bin/timing --benchmark_filter=factorisation --benchmark_out=timing.json
#include <stdexcept>

#include "build_flags.hpp"
#include "harness/host.hpp"
#include "timing/timing.hpp"

namespace hhj::bench {
namespace {
bool any_failed = false;
}

void require(bool condition, const char* what) {
    if (!condition) throw std::runtime_error(what);
}

void add_timing(const std::string& name, benchmark::TimeUnit unit, const std::function<void(benchmark::State&)>& body) {
    const auto guarded = [body](benchmark::State& state) {
        try {
            body(state);
        } catch (const std::exception& error) {
            any_failed = true;
            state.SkipWithError(error.what());
        }
    };
    benchmark::RegisterBenchmark(name.c_str(), guarded)->Unit(unit)->UseRealTime();
}

}  // namespace hhj::bench

int main(int argc, char** argv) {
    using namespace hhj::bench;
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
    // The library's own "build type" is that of the packaged Google Benchmark, not ours.
    benchmark::AddCustomContext("hhj_compiler", build_compiler);
    benchmark::AddCustomContext("hhj_flags", build_flags);
    benchmark::AddCustomContext("hhj_cpu", processor_name());
    benchmark::AddCustomContext("hhj_vectors", hhj::vector_instructions());
    add_kernel_timings();
    add_stage_timings();
    add_problem_timings();
    add_smoothing_timings();
    const std::size_t count = benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
    if (count == 0) return 2;
    return any_failed ? 1 : 0;
}
