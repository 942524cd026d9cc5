#include "board_size.hpp"

#include "analysis/solver.hpp"
#include "base/workspace.hpp"

namespace hhj::job {

std::size_t board_bytes(const Model& model, const Options& options) {
    using namespace detail;
    const auto lay_out = [&](std::span<std::byte> scratch) {
        Arena arena(scratch);
        Solver* solver = nullptr;
        const Status status = Engine<Width::board>::lay_out(model, options, nullptr, arena, solver);
        return status ? solver->size.bytes : status.bytes_needed;
    };
    return lay_out(io::Workspace(lay_out({})).bytes());
}

}  // namespace hhj::job
