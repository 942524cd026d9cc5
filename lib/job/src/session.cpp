#include "session.hpp"

#include "model_input.hpp"
#include "probes.hpp"

namespace hhj::job {
namespace {

int index_of_case(const io::ModelData& data, const std::optional<std::string>& name, const std::string& model) {
    std::vector<std::string_view> names;
    for (const io::CaseData& own : data.cases->list) names.push_back(own.name);
    if (!name && names.size() == 1) return 0;
    const auto index = static_cast<int>(std::ranges::find(names, name.value_or("")) - names.begin());
    if (!name || index == std::ssize(names))
        throw io::Error(model + ": name one of its cases" + io::suggestion(name.value_or(""), names));
    const io::CaseData& own = data.cases->list[index];
    if (!own.refusal.empty()) throw io::Error(own.refusal);
    if (own.continues) own.origin.fail("this case continues another, and cannot be stepped alone");
    return index;
}

io::ModelFile chosen_case(const Settings& settings, const std::optional<std::string>& name) {
    const std::shared_ptr<io::ModelData> data =
        prepare(io::read_description(settings.model, settings.nodes, settings.json));
    const std::string model = settings.model.string();
    if (data->cases == nullptr && name) throw io::Error(model + ": the model has no cases");
    if (data->cases != nullptr) set_case(*data, index_of_case(*data, name, model));
    data->mesh.cut_distorted = data->stands_for_surface;
    if (!data->request.imperfection.empty())
        data->request = {.type = io::AnalysisType::nonlinear,
                         .report_at = {0},
                         .probes = data->request.probes,
                         .imperfection = data->request.imperfection};
    return io::file_of(data);
}

void check_finite(double factor) {
    if (!std::isfinite(factor)) throw io::Error("a load factor or a scale is not finite");
}

}  // namespace

Session::Session(Settings settings, const std::optional<std::string>& case_name)
    : settings_(std::move(settings)), file_(chosen_case(settings_, case_name)) {
    CaseJob job(settings_, file_, {});
    if (!file_.request().imperfection.empty()) job.solve();
    opening_ = job.result();
    // The step to no load was only there to add the imperfection.
    if (opening_.status == "converged") opening_.status = "checked";
    opening_.steps.clear();
    file_ = job.solved_file();
    solution_ = job.release_solution();
}

Analysis& Session::analysis() {
    if (!solution_) throw io::Error(settings_.model.string() + ": the analysis was lost in an earlier failure");
    return solution_->analysis();
}

io::Result Session::advance(double load_factor, const std::optional<std::vector<double>>& scales) {
    check_finite(load_factor);
    if (scales) {
        const std::size_t count = data_of(file_).load_entry_count;
        if (scales->size() != count)
            throw io::Error("expected " + io::counted(count, "factor") + ", one for each entry of a model's \"loads\"");
        std::ranges::for_each(*scales, check_finite);
        scales_ = *scales;
    }
    const bool is_linear = file_.options().linear;
    return run(
        {.type = is_linear ? io::AnalysisType::linear : io::AnalysisType::nonlinear, .report_at = {load_factor}});
}

io::Result Session::follow(double until) {
    check_finite(until);
    if (file_.options().linear)
        throw io::Error(R"(a linear analysis has no path to follow; give the model "analysis": {"type": "nonlinear"})");
    return run({.type = io::AnalysisType::arc_length, .until = until});
}

io::Result Session::find_modes(io::AnalysisType type, int count, bool positive_only) {
    if (count < 1 || count > io::max_modes)
        throw io::Error("the number of modes must be from 1 to " + std::to_string(io::max_modes));
    const std::string warning = type == io::AnalysisType::vibration ? check_densities(data_of(file_)) : "";
    io::Result result = run({.type = type, .modes = count, .positive_only = positive_only});
    if (!warning.empty()) result.warnings.push_back(warning);
    return result;
}

io::Result Session::read(std::span<const io::Probe> probes) {
    io::Result result{.status = "converged", .steps = {{.summary = analysis().summary()}}};
    for (const io::Probe& probe : probes) {
        try {
            result.steps[0].probes.push_back(read_probe(*solution_, probe));
        } catch (const io::Error& error) {
            throw io::Error(error.what() + (", at point " + probe.name));
        }
    }
    return result;
}

io::Result Session::run(io::Request request) {
    const Summary before = analysis().summary();
    const auto data = std::make_shared<io::ModelData>(data_of(file_));
    request.probes = data->request.probes;
    data->request = std::move(request);
    data->warnings.clear();
    data->notes.clear();
    for (std::size_t i = 0; !scales_.empty() && i < data->loads.size(); ++i) {
        // The other cases' loads are zero, and may have entries beyond this case's.
        const int entry = data->load_entries[i];
        if (entry >= data->load_entry_count) continue;
        Load& load = data->loads[i];
        for (double* value : {load.vector.data(), &load.vector[1], &load.vector[2], &load.pressure, &load.temperature})
            *value *= scales_[entry];
    }
    const io::ModelFile asked = io::file_of(data);
    solution_->take_request(asked);
    // The job checks this too, but would take the solution with it in failing.
    if (has_load_path(asked.request())) solution_->require(analysis().check_supports());
    CaseJob job(settings_, asked, {}, std::move(solution_));
    job.go_on_from(before);
    try {
        job.solve();
    } catch (const io::Error&) {
        // The result has its message.
    }
    solution_ = job.release_solution();
    io::Result result = job.result();
    if (result.collapse_load_factor > 0 && !opening_.buckling_factors.empty())
        result.knock_down_factor = *result.collapse_load_factor / opening_.buckling_factors[0];
    return result;
}

}  // namespace hhj::job
