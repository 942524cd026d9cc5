// One model whose state is kept from one request to the next, for a program that decides on its steps as it goes.
#pragma once

#include "case_job.hpp"

namespace hhj::job {

class Session {
public:
    /// Binds the model, with any imperfection. Of a model with several cases, one must be named. Throws `io::Error`.
    Session(Settings settings, const std::optional<std::string>& case_name);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;

    /// What checking the model has found.
    const io::Result& opening() const { return opening_; }

    const io::ModelFile& file() const { return file_; }
    Analysis& analysis();

    /// Each result has what this request has added, and only its own warnings. From now on, `scales` multiply the
    /// entries of the model's `loads`, and then those of the case's.
    io::Result advance(double load_factor, const std::optional<std::vector<double>>& scales);
    io::Result follow(double until);
    io::Result find_modes(io::AnalysisType type, int count, bool positive_only);

    /// One step that has these probes alone, in the state as it is.
    io::Result read(std::span<const io::Probe> probes);

private:
    io::Result run(io::Request request);

    const Settings settings_;
    io::ModelFile file_;
    std::unique_ptr<Solution> solution_;
    io::Result opening_;
    std::vector<double> scales_;
};

}  // namespace hhj::job
