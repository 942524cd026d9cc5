// The hhjshell command: solves or checks a model file.
#include <CLI/CLI.hpp>
#include <csignal>

#include "base/file_output.hpp"
#include "base/memory_limit.hpp"
#include "base/text_input.hpp"
#include "job.hpp"
#include "summary.hpp"

namespace hhj::command {
namespace {

enum ExitStatus : int { all_well = 0, bad_input = 2, solver_failed = 3 };

volatile std::sig_atomic_t interrupted = 0;

/// The first signal ends the solve after the iteration under way. A second ends the process.
void interrupt(int signal) {
    interrupted = 1;
    std::signal(signal, SIG_DFL);
}

/// A number with K, M, G or T for powers of 1024, and perhaps B or iB after that.
std::uint64_t parse_memory(const std::string& text) {
    if (text.empty()) return io::available_memory();
    const std::string lower = io::lower_case(text);
    const std::size_t end = std::min(lower.find_first_of("kmgtb"), lower.size());
    const std::string suffix = lower.substr(end);
    const std::size_t power = suffix.empty() ? 0 : std::string_view("bkmgt").find(suffix[0]);
    const double amount = io::parse_real(io::trimmed(std::string_view(lower).substr(0, end))).value_or(0);
    if (amount <= 0 || (suffix.size() > 1 && (power == 0 || (suffix.substr(1) != "b" && suffix.substr(1) != "ib")))) {
        throw io::Error("--max-memory: expected a size such as 500M or 8G, found " + io::in_quotes(text));
    }
    return static_cast<std::uint64_t>(std::min(std::ldexp(amount, 10 * static_cast<int>(power)), 1e19));
}

int run(job::Settings settings, const std::optional<std::string>& json, bool solve) {
    if (json) io::check_writable(*json, {&settings.model, 1});
    std::FILE* out = json && io::is_standard_output(*json) ? stderr : stdout;
    ProgressLine progress_line;
    settings.show_progress = [&](const Progress& progress) { progress_line.show(progress); };
    settings.is_interrupted = [] { return interrupted != 0; };
    job::Job job(std::move(settings));
    if (json) job.check_output(*json);
    const io::Result& result = job.result();
    print_model(job.file(), result, out);
    const std::size_t notes = result.notes.size();
    const std::size_t warnings = result.warnings.size();
    int status = all_well;
    if (solve) {
        for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, interrupt);
        try {
            job.solve();
            status = result.status == "converged" ? all_well : solver_failed;
        } catch (const io::Error&) {
            status = bad_input;
        }
        progress_line.wipe();
    }
    if (json) io::write_file(*json, io::json_text(result));
    print_solution(result, notes, warnings, out);
    std::fflush(out);
    if (status != all_well) std::fprintf(stderr, "hhjshell: %s\n", result.message.c_str());
    return status;
}

int parse_and_run(int argc, char** argv) {
    CLI::App app(
        "Thin elastic shells under large rotations.\n"
        "Exit status: 0 all well, 2 bad usage or input, 3 the solver failed or was interrupted.",
        "hhjshell");
    app.set_version_flag("--version", std::string("hhjshell ") + version());
    app.require_subcommand(1);
    CLI::App* solve = app.add_subcommand("solve", "Solve a model");
    CLI::App* check = app.add_subcommand("check", "Read and check a model, and say what solving it will cost");
    std::string model;
    std::string memory;
    std::optional<std::string> json, vtu, target;
    int threads = 1;
    bool verify = false;
    for (CLI::App* command : {solve, check}) {
        command->add_option("model", model, "The model, in JSON")->required()->type_name("FILE");
        command->add_option("--json", json, "Write the result; - is standard output")->type_name("FILE");
        command->add_option("--threads", threads, "Threads for assembly and factorisation")->check(CLI::Range(1, 64));
        command
            ->add_option("--max-memory", memory,
                         "The most memory to use, such as 8G; by default the machine's or the container's")
            ->type_name("SIZE");
    }
    check->add_option("--target", target, "Also say how large a buffer this microcontroller needs")
        ->check(CLI::IsMember({"cortex-m0", "cortex-m4", "cortex-m7"}));
    solve->add_option("--vtu", vtu, "Write each step or mode for ParaView into this directory")->type_name("DIR");
    solve->add_flag("--verify", verify, "Solve again at a neighbouring order, and estimate the errors");
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? all_well : bad_input;
    }
    return run({.model = model,
                .vtu = vtu,
                .threads = threads,
                .max_memory = parse_memory(memory),
                .verify = verify,
                .target = target},
               json, solve->parsed());
}

}  // namespace
}  // namespace hhj::command

int main(int argc, char** argv) {
    try {
        const int status = hhj::command::parse_and_run(argc, argv);
        hhj::io::finish_standard_output();
        return status;
    } catch (const hhj::job::Refusal& refusal) {
        for (const std::string& warning : refusal.warnings) std::fprintf(stderr, "warning: %s\n", warning.c_str());
        std::fprintf(stderr, "hhjshell: %s\n", refusal.what());
        return hhj::command::bad_input;
    } catch (const std::bad_alloc&) {
        std::fprintf(stderr, "hhjshell: out of memory\n");
        return hhj::command::solver_failed;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "hhjshell: %s\n", error.what());
        return hhj::command::bad_input;
    }
}
