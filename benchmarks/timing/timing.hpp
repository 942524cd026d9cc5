#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

namespace hhj::bench {

/// Registers a timing in real time. One that throws, as `require` does, fails the whole run.
void add_timing(const std::string& name, benchmark::TimeUnit unit, const std::function<void(benchmark::State&)>& body);

void require(bool condition, const char* what);

/// A counter of `amount` for each iteration, shown as a rate.
inline benchmark::Counter rate(double amount) { return {amount, benchmark::Counter::kIsIterationInvariantRate}; }

void add_kernel_timings();
void add_stage_timings();
void add_problem_timings();
void add_smoothing_timings();

}  // namespace hhj::bench
