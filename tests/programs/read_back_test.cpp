// Each exported model file, read back and driven by its benchmark, meets the same references as the built-in model.
// That covers the values that are worked out from several results. With HHJ_WHOLE_SUITE it takes more than the quick
// cases.
#include <doctest/doctest.h>

#include <cstdlib>

#include "all_programs.hpp"
#include "export/export.hpp"
#include "harness/host.hpp"
#include "harness/outcome.hpp"
#include "harness/table_output.hpp"

using namespace hhj;
using namespace hhj::bench;

namespace {

// `Benchmark::define` has no context.
std::optional<io::ModelFile> read_back;

Problem problem_of_file(const Case& /*c*/, Memory& /*memory*/) {
    return {read_back->model(), read_back->options().linear, read_back->options().stable_path};
}

}  // namespace

// The harness cuts long names short without a word, so one that fills its buffer may have lost its end. The rows name
// all that is computed, since a value without one is a mismatch.
TEST_CASE("no name of a case or a quantity is cut short") {
    constexpr std::string_view just_fits = "path_distance";
    for (const Program* source : all_programs) {
        for_each_case(source->benchmark, [](const Case& c) {
            const std::string name = c.name().c_str();
            CHECK_MESSAGE(name.size() < sizeof(Name) - 1, name);
        });
        for (const Reference& row : source->references) {
            const std::string name = row.quantity;
            CHECK_MESSAGE((name.size() < sizeof(Value::quantity) - 1 || name == just_fits), name);
        }
    }
}

TEST_CASE("exported models meet the references") {
    const Choice choice{std::getenv("HHJ_WHOLE_SUITE") != nullptr ? Reach::full : Reach::quick};
    const ExportOptions options{"read_back"};
    std::filesystem::create_directories(options.directory);
    for (const Program* source : all_programs) {
        const Benchmark from_file{source->benchmark.name, source->benchmark.cases, problem_of_file,
                                  source->benchmark.solve};
        Host host;
        std::vector<RunRecord> runs;
        for_each_case(from_file, [&](Case c) {
            if (!choice.takes(c.name(), c.reach)) return;
            export_case(*source, c, options);
            read_back.emplace(options.directory / (file_stem(from_file, c) + ".json"));
            c.method = read_back->options().method;
            runs.push_back(run_case({from_file, source->references}, c, static_cast<int>(runs.size()), host));
        });
        const Outcome outcome{from_file, source->references, choice, runs, host.values};
        if (outcome.verdict() != all_well) print_table(outcome, stdout);
        CHECK_MESSAGE(outcome.verdict() == all_well, std::string(from_file.name));
    }
    std::filesystem::remove_all(options.directory);
}
