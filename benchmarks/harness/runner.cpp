#include "harness/runner.hpp"

namespace hhj::bench {
namespace {

class RecordedRun final : public Run {
public:
    RecordedRun(Platform& platform, RunRecord& record, int index)
        : platform_(platform), record_(record), index_(index) {}

    template <class Work>
    bool timed(const Work& work) {
        if (!record_.status) return false;
        const double start = platform_.seconds();
        record_.status = work();
        record_.seconds += platform_.seconds() - start;
        return static_cast<bool>(record_.status);
    }

    bool advance(double load_factor) override {
        if (!timed([&] { return iterate_to(load_factor); })) return false;
        load_factor_ = load_factor;
        platform_.on_state(analysis_);
        return true;
    }

    void report(const Name& quantity, double value) override {
        if (!record_.status) return;
        Value result{static_cast<std::int16_t>(index_), {}, load_factor_, value};
        const std::string_view text = quantity;
        std::copy_n(text.data(), std::min(text.size(), sizeof(result.quantity) - 1), result.quantity);
        platform_.record(result);
    }

    bool check(const Status& status) override {
        if (record_.status) record_.status = status;
        return static_cast<bool>(record_.status);
    }

    Analysis& analysis() override { return analysis_; }

private:
    /// As a control loop would, to see what bounds its period.
    Status iterate_to(double load_factor) {
        Status status = analysis_.aim(load_factor);
        if (!status) return status;
        do {
            const double start = platform_.seconds();
            status = analysis_.iterate();
            record_.longest_iteration = std::max(record_.longest_iteration, platform_.seconds() - start);
        } while (status.code == Code::in_progress);
        return status;
    }

    Platform& platform_;
    RunRecord& record_;
    int index_;
    Analysis analysis_;
    double load_factor_ = 1;
};

}  // namespace

Status bind(const Problem& problem, const Method& method, Platform& platform, Analysis& analysis) {
    const Options options{.method = method, .linear = problem.linear, .threads = platform.threads};
    Size size;
    const Status status =
        measure(problem.model, options, platform.workspace(scratch_bytes(problem.model, options)), size);
    return status ? analysis.bind(problem.model, options, platform.workspace(size.bytes)) : status;
}

RunRecord run_case(const Benchmark& benchmark, const Case& c, int index, Platform& platform) {
    platform.reset();
    const Problem problem = benchmark.define(c, platform);
    RunRecord record{c.name(), c.refinement};
    RecordedRun run(platform, record, index);
    if (!run.timed([&] { return bind(problem, c.method, platform, run.analysis()); })) return record;
    platform.on_bound(c, problem.model, run.analysis());
    benchmark.solve(c, run);
    const Summary summary = run.analysis().summary();
    record.size = run.analysis().size();
    record.steps = summary.steps;
    record.iterations = summary.iterations;
    return record;
}

}  // namespace hhj::bench
