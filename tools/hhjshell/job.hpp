// One model file, from reading it to its result.
#pragma once

#include <chrono>
#include <csignal>
#include <exception>

#include "result_file.hpp"
#include "workspace.hpp"

namespace hhj::command {

struct JobSettings {
    std::filesystem::path model;
    std::optional<std::filesystem::path> vtu;
    int threads = 1;
    std::uint64_t max_memory = 0;
    const volatile std::sig_atomic_t* interrupted = nullptr;
};

class Job {
public:
    /// Reads and checks the model. Throws `io::Error` for all that can be known to be wrong before solving.
    explicit Job(const JobSettings& settings);
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;

    /// Whatever comes of it, `result` has the steps that converged.
    void solve();

    const io::ModelFile& file() const { return file_; }
    const io::Result& result() const { return result_; }

private:
    void require(const Status& status) const;
    bool on_iteration(const Progress& progress);
    void show_progress(const Progress& progress);
    void note_critical(const CriticalPoint& point);
    io::StepResult current_step();
    void record_step();
    Status solve_path();
    Status solve_modes();
    void check_linear_range();
    void conclude(const Status& status);

    JobSettings settings_;
    io::ModelFile file_;
    io::Workspace workspace_;
    Analysis analysis_;
    io::Result result_;
    std::optional<io::VtuSeries> series_;
    bool every_step_ = false;
    int reported_iterations_ = 0;
    int reported_steps_ = 0;
    std::exception_ptr failure_;  ///< from the callback, since it must not pass through the core
    std::chrono::steady_clock::time_point last_shown_ = std::chrono::steady_clock::now();
    bool progress_shown_ = false;
};

}  // namespace hhj::command
