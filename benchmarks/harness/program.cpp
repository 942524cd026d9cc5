// Says which benchmark an executable is. The build compiles this once for each, so it includes nothing.
namespace hhj::bench {

struct Program;

namespace HHJ_BENCHMARK {
extern const Program program;
}

const Program& program() { return HHJ_BENCHMARK::program; }

}  // namespace hhj::bench
