// A benchmark program without an operating system: it solves the cases that fit, prints the JSON of the host
// program, and exits with the verdict.
#include "firmware/board.hpp"
#include "firmware/startup.hpp"
#include "harness/json_output.hpp"

namespace hhj::board {
namespace {

using namespace bench;

class Console final : public Output {
public:
    bool muted = true;

    void write(std::string_view text) override {
        if (!muted) board::write(text);
    }
};

/// Hands the pool out from its start. What is taken before `keep` outlives the cases.
class Board final : public Platform {
public:
    std::span<Value> values;
    std::size_t value_count = 0;

    std::span<std::byte> take(std::size_t bytes) override {
        const std::size_t rounded = (bytes + 7) / 8 * 8;
        if (rounded > pool().size() - used_)
            give_up({Code::buffer_too_small, "the model does not fit", {}, used_ + rounded});
        used_ += rounded;
        return pool().subspan(used_ - rounded, bytes);
    }

    std::span<std::byte> workspace(std::size_t /*bytes*/) override { return pool().subspan(used_); }

    void on_bound(const Case& /*c*/, const Model& /*model*/, const Analysis& analysis) override {
        peak_ = std::max(peak_, used_ + analysis.size().bytes);
    }

    void keep() { kept_ = used_; }
    void reset() override { used_ = kept_; }

    double seconds() override {
        const Clock now = clock();
        return static_cast<double>(now.ticks) / now.ticks_per_second;
    }

    void record(const Value& value) override {
        if (value_count == values.size())
            give_up({Code::invalid_argument, "there are more values than reference rows"});
        values[value_count++] = value;
    }

    std::size_t peak_bytes() const { return peak_; }

private:
    [[noreturn]] static void give_up(const Status& status) {
        write(status.message().text);
        write("\n");
        exit(solver_failed);
    }

    std::size_t used_ = 0;
    std::size_t kept_ = 0;
    std::size_t peak_ = 0;
};

}  // namespace

int run() {
    const Benchmark& benchmark = program().benchmark;
    const std::span<const Reference> references = program().references;
    const Choice choice{Reach::board};
    int cases = 0;
    int rows = 0;
    for_each_case(benchmark, [&](const Case& c) { cases += choice.takes(c.name(), c.reach) ? 1 : 0; });
    for (const Reference& row : references) rows += choice.takes(benchmark, row) ? 1 : 0;

    Board board;
    board.values = board.array<Value>(rows);
    const std::span<RunRecord> runs = board.array<RunRecord>(cases);
    board.keep();
    int index = 0;
    for_each_case(benchmark, [&](const Case& c) {
        if (!choice.takes(c.name(), c.reach)) return;
        runs[index] = run_case(program(), c, index, board);
        ++index;
    });

    // Writing takes stack too, so it is rehearsed before the stack is measured.
    const Outcome outcome{benchmark, references, choice, runs, board.values.first(board.value_count)};
    Environment environment{.cpu = "Cortex-M7", .ticks_per_second = clock().ticks_per_second};
    Console console;
    write_json(outcome, environment, console);
    environment.peak_stack_bytes = peak_stack_bytes();
    environment.peak_ram_bytes = environment.peak_stack_bytes + static_bytes() + board.peak_bytes();
    console.muted = false;
    write_json(outcome, environment, console);
    return outcome.verdict();
}

}  // namespace hhj::board
