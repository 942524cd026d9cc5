#include "job.hpp"

#include <utility>

#include "base/file_output.hpp"
#include "formats/vtu_names.hpp"
#include "model_input.hpp"

namespace hhj::job {

namespace fs = std::filesystem;

namespace {

io::Result cancelled_case() { return {.status = "interrupted", .message = cancellation.cause}; }

}  // namespace

Job::Job(Settings settings)
    : settings_(std::move(settings)),
      file_(io::file_of(prepare(io::read_description(settings_.model, settings_.nodes, settings_.json)))),
      last_file_(file_),
      drawn_file_(file_) {
    if (settings_.records_path && drawn_case() < 0)
        throw io::Error("--plot and --csv need a load path, which modes without a \"preload\" do not have");
    current_.emplace(settings_, file_, series_of(0));
    if (settings_.vtu) check_vtu_folder();
    whole_ = current_->result();
    for (int index = 1; settings_.only_check && cases() != nullptr && index < detail::length(*cases()); ++index) {
        if (current_) finish_case(current_->result());
        const std::string& refusal = (*cases())[index].refusal;
        refusal.empty() ? start_case(index, 1) : finish_case({.status = "failed", .message = refusal});
    }
}

const std::vector<io::CaseData>* Job::cases() const {
    return data_of(file_).cases != nullptr ? &data_of(file_).cases->list : nullptr;
}

int Job::drawn_case() const {
    if (cases() == nullptr) return has_load_path(file_.request()) ? 0 : -1;
    const auto has_path = [](const io::CaseData& own) { return own.refusal.empty() && has_load_path(own.request); };
    return static_cast<int>(cases()->rend() - std::find_if(cases()->rbegin(), cases()->rend(), has_path)) - 1;
}

io::PathTable Job::path_table(const io::Result& result) const {
    const io::Result& drawn =
        result.cases.empty() ? result : result.cases[std::min(drawn_case(), detail::length(result.cases) - 1)];
    return {drawn, drawn_file_.request().probes, drawn_file_.model().supports};
}

std::string Job::series_of(int index) const {
    return settings_.model.stem().string() + (cases() != nullptr ? "_case" + std::to_string(index + 1) : "");
}

std::vector<fs::path> Job::inputs() const {
    std::vector<fs::path> files = data_of(file_).mesh.files;
    files.push_back(settings_.model);
    return files;
}

/// Of the states, and of the modes.
std::vector<std::string> Job::series_names() const {
    std::vector<std::string> names;
    for (int index = 0; index < (cases() != nullptr ? detail::length(*cases()) : 1); ++index)
        names.insert(names.end(), {series_of(index), modes_series(series_of(index))});
    return names;
}

void Job::check_vtu_folder() const {
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(*settings_.vtu, error)) {
        for (const std::string& series : series_names()) {
            if (io::belongs_to_series(entry.path().filename().string(), series))
                io::check_writable(entry.path(), inputs());
        }
    }
}

void Job::check_output(const fs::path& path) const {
    io::check_writable(path, inputs());
    std::error_code error;
    if (!settings_.vtu || !fs::equivalent(fs::absolute(path).parent_path(), *settings_.vtu, error)) return;
    for (const std::string& series : series_names()) {
        if (io::belongs_to_series(path.filename().string(), series))
            throw io::Error(path.string() + ": this would overwrite a file that --vtu writes");
    }
}

void Job::start_case(int index, double reached) {
    const bool continues = (*cases())[index].continues;
    auto data = std::make_shared<io::ModelData>(data_of(continues ? last_file_ : file_));
    set_case(*data, index, reached);
    last_file_ = io::file_of(std::move(data));
    if (index <= drawn_case()) drawn_file_ = last_file_;
    if (spare_ && !spare_->take_case(last_file_, continues)) spare_.reset();
    const bool starts_anew = continues && !spare_ && !settings_.only_check;
    current_.emplace(settings_, last_file_, series_of(index), std::move(spare_));
    if (starts_anew) current_->note_new_start(!whole_.cases.back().critical_points.empty());
}

/// What the model as a whole has said is not said again.
io::Result Job::as_case(io::Result result) const {
    result.name = (*cases())[whole_.cases.size()].name;
    std::erase_if(result.warnings,
                  [&](const std::string& text) { return std::ranges::count(whole_.warnings, text) > 0; });
    std::erase_if(result.notes, [&](const std::string& text) { return std::ranges::count(whole_.notes, text) > 0; });
    return result;
}

void Job::finish_case(io::Result result) {
    if (current_) last_file_ = current_->solved_file();
    spare_ = current_ && result.status == "converged" ? current_->release_solution() : nullptr;
    current_.reset();
    whole_.cases.push_back(as_case(std::move(result)));
}

void Job::run_case(int index) {
    io::Result failure{.status = "failed"};
    try {
        if (index > 0) {
            if (!(*cases())[index].refusal.empty()) throw io::Error((*cases())[index].refusal);
            const io::Result& before = whole_.cases.back();
            if ((*cases())[index].continues && before.status != "converged")
                throw io::Error("the case that it continues has failed");
            start_case(index, before.steps.empty() ? 0 : before.steps.back().summary.load_factor);
        }
        current_->solve();
        return finish_case(current_->result());
    } catch (const io::Error& error) {
        failure.message = error.what();
    } catch (const std::bad_alloc&) {
        // Other ranks would not know of it.
        if (settings_.ranks != nullptr) throw;
        failure.message = "out of memory";
    }
    finish_case(current_ ? current_->result() : failure);
}

void Job::solve() {
    if (cases() == nullptr) return current_->solve();
    for (int index = 0; index < detail::length(*cases()); ++index) {
        if (index > 0 && whole_.cases.back().status == "interrupted") return;
        if (settings_.is_interrupted()) return finish_case(cancelled_case());
        run_case(index);
    }
}

io::Result Job::with_case(std::optional<io::Result> under_way) const {
    if (cases() == nullptr) return *under_way;
    io::Result result = whole_;
    if (under_way) result.cases.push_back(as_case(std::move(*under_way)));
    result.status = result.cases[0].status;
    for (const io::Result& own : result.cases) {
        if (own.message.empty()) continue;
        result.status = own.status;
        result.message += (result.message.empty() ? "case " : "; case ") + io::in_quotes(own.name) + ": " + own.message;
    }
    return result;
}

io::Result Job::abandoned_result() const {
    return with_case(current_ ? current_->abandoned_result() : cancelled_case());
}

void run_job(Settings settings, io::Result& result) {
    const bool solves = !settings.only_check;
    Job job(std::move(settings));
    try {
        if (solves) job.solve();
    } catch (const io::Error&) {
        result = job.result();
        throw;
    }
    result = job.result();
}

void note_refusal(const io::Error& error, io::Result& result) {
    if (const auto* refusal = dynamic_cast<const Refusal*>(&error)) result.warnings = refusal->warnings;
    result.status = "failed";
    result.message = error.what();
}

}  // namespace hhj::job
