// A model file's analysis at one order, with the memory that it lives in.
#pragma once

#include <exception>
#include <optional>

#include "binding.hpp"
#include "hhj/modes.hpp"
#include "path/stop.hpp"
#include "prepare/model_data.hpp"
#include "system/survey.hpp"

namespace hhj::job {

/// Bad input, with the model's warnings. They often hold the reason, such as plates that are not joined.
class Refusal : public io::Error {
public:
    Refusal(const std::string& text, std::vector<std::string> model_warnings)
        : io::Error(text), warnings(std::move(model_warnings)) {}

    std::vector<std::string> warnings;
};

/// Of which steps the result keeps the fields. With either of the last two it keeps the modes' shapes too.
enum class KeptFields { none, last, all };

struct Settings {
    std::filesystem::path model;
    std::optional<std::string> json;  ///< the model itself; see `io::read_description`
    std::vector<std::string> nodes;   ///< each becomes a probe
    std::optional<std::filesystem::path> vtu;
    int threads = 1;
    std::uint64_t max_memory = 0;  ///< for each rank
    detail::SolverName solver = detail::SolverName::automatic;
    const detail::Ranks* ranks = nullptr;  ///< null for one process. All run the job, and the first writes
    bool only_check = false;
    bool verify = false;
    KeptFields kept_fields = KeptFields::none;
    bool records_path = false;          ///< in `Result::path`
    std::optional<std::string> target;  ///< a microcontroller to size the buffer for
    std::function<void(const Progress&)> show_progress = [](const Progress&) {};
    std::function<void(const ModeProgress&)> show_search = [](const ModeProgress&) {};
    std::function<void(const char*)> show_phase = [](const char*) {};

    /// All ranks ask together, and must get the same answer.
    std::function<bool()> is_interrupted = [] { return false; };

    /// From a call with true until one with false, the job's result stays as it is and has all that has converged. The
    /// process may then write it and end, without waiting for a long factorisation.
    std::function<void(bool)> allow_abandoning = [](bool) {};

    int rank_count() const { return ranks != nullptr ? ranks->count : 1; }
};

inline constexpr Status cancellation{Code::cancelled, "the analysis was cancelled"};

class Solution {
public:
    /// Works out what the analysis costs, and binds it if that is within the limit. The settings must outlive this.
    /// A `mesh` takes the place of the file's, and must number its cells and their corners alike.
    Solution(const Settings& settings, const io::ModelFile& file, int order, const std::optional<Mesh>& mesh = {});
    Solution(const Solution&) = delete;
    Solution& operator=(const Solution&) = delete;

    /// Takes the loads of another of the model's cases, if that can share this analysis and its factor. One that
    /// continues must follow on this one.
    bool take_case(const io::ModelFile& file, bool continues);

    /// Takes another request and other values of the loads, and keeps the state.
    void take_request(const io::ModelFile& file);

    /// Applies the loads that stay on from earlier cases, unless the state has them.
    Status apply_stages();

    int order() const { return order_; }

    /// Why the analysis is not bound, if it is not.
    const std::optional<std::string>& lack_of_memory() const { return lack_of_memory_; }

    Analysis& analysis() { return analysis_; }

    /// What the chosen solver needs, and its name.
    const Size& size() const { return binding_.size(); }
    const char* solver() const { return binding_.uses_mumps() ? "mumps" : "skyline"; }

    /// If the model is large and MUMPS is missing, how to get it; else null.
    const char* missing_solver() const { return binding_.missing(); }

    /// Throws a `Refusal` that describes a failure.
    void require(const Status& status) const;

    /// Goes along the load path that the model asks for. `on_step` is called at each step that is to be reported, and
    /// `on_progress` before it, after every iteration. What the callbacks throw is passed on once the core has returned
    /// to its last converged state.
    Status solve_path(const std::function<void()>& on_step, const std::function<void(const Progress&)>& on_progress);

    /// Whether that has ended at the model's `stop`.
    bool has_stopped() const;

    /// Takes note of a state's strain energy.
    void pass_through(double energy) { highest_energy_ = std::max(highest_energy_, energy); }

    /// Whether a state is only the round-off that earlier ones have left, so that shares of it mean nothing.
    bool is_unloaded(double energy) const { return energy < 1e-12 * highest_energy_; }

    /// Of the state, which has this strain energy.
    detail::Survey survey(double energy);

    /// Those that the model asks for, or that its imperfection is made of.
    Status solve_modes(int count, Modes& modes);

private:
    std::string describe_lack(double needed) const;
    Status compute(const std::function<Status()>& work);
    bool on_iteration(const Progress& progress);
    void set_stop();
    void set_values(const io::Stage& stage);

    const Settings& settings_;
    const io::ModelFile bound_;  ///< whose arrays the analysis has
    io::ModelFile file_;
    io::Stage values_;  ///< the analysis's own, which change from case to case
    bool has_stages_ = false;
    double highest_energy_ = 0;  ///< since the analysis was at rest
    int order_;
    std::optional<std::string> lack_of_memory_;
    detail::Binding binding_;
    Analysis analysis_;
    detail::Stop stop_;
    bool has_unreported_state_ = false;
    std::function<void(const Progress&)> observer_ = [](const Progress&) {};
    std::exception_ptr failure_;  ///< from the observer, since it must not pass through the core
};

}  // namespace hhj::job
