// One number to compare machines by: the geometric mean of the speeds of four cases that fit an STM32F405. A speed is
// the reference's time over this machine's. docs/embedded.md defines it. Neither the cases nor their times may change.
//
//   build/release/bin/score
#include <cmath>

#include "harness/logarithm.hpp"
#include "harness/runner.hpp"

namespace hhj::bench {

namespace cantilever_shear {
extern const Benchmark benchmark;
}
namespace cantilever_moment {
extern const Benchmark benchmark;
}
namespace twisted_beam {
extern const Benchmark benchmark;
}
namespace t_section {
extern const Benchmark benchmark;
}

namespace score {
namespace {

struct Entry {
    const Benchmark& source;
    const char* case_name;
    double reference_seconds;
};

constexpr Entry entries[] = {{cantilever_shear::benchmark, "published/p1/16x1/one_step", 1.20},
                             {cantilever_moment::benchmark, "standard/p1/16x1", 1.20},
                             {twisted_beam::benchmark, "published/p1/2x12/t=0.32/load=1e3/width", 1.41},
                             {t_section::benchmark, "standard/p1/8x1", 0.897}};
constexpr int count = std::size(entries);

/// Each is its source's case, under the source's name.
void cases(CaseList& list) {
    for (const Entry& entry : entries) {
        for_each_case(entry.source, [&](Case c) {
            if (std::string_view(c.name()) != entry.case_name) return;
            c.label = Name(entry.source.name);
            c.reach = Reach::small;
            c.refinement = 0;
            list.add(c);
        });
    }
}

const Benchmark& source_of(const Case& c) {
    const Entry* entry = entries;
    while (std::string_view(c.label) != entry->source.name) ++entry;
    return entry->source;
}

Problem define(const Case& c, Memory& memory) { return source_of(c).define(c, memory); }
void solve(const Case& c, Run& run) { source_of(c).solve(c, run); }

/// The spread is the geometric standard deviation: 1 if the machine is equally far from the reference in all cases.
std::optional<Score> score(std::span<const RunRecord> runs) {
    if (runs.size() != count) return std::nullopt;
    double logarithms[count];
    double mean = 0;
    for (int i = 0; i < count; ++i) {
        logarithms[i] = logarithm(entries[i].reference_seconds / runs[i].seconds);
        mean += logarithms[i] / count;
    }
    double variance = 0;
    for (const double value : logarithms) variance += (value - mean) * (value - mean) / count;
    return Score{.speed = power_of_two(mean), .spread = power_of_two(std::sqrt(variance))};
}

}  // namespace

extern const Benchmark benchmark{"score", cases, define, solve, score};

}  // namespace score
}  // namespace hhj::bench
