// Says which benchmark an executable is. The build compiles this once for each.
#include "harness/benchmark.hpp"

namespace hhj::bench {

namespace HHJ_BENCHMARK {
extern const Program program;
}

const Program& program() { return HHJ_BENCHMARK::program; }

}  // namespace hhj::bench
