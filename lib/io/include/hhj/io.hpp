// Files in and out. Unlike the core, this library uses the heap and reports bad input by exception.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "hhj/analysis.hpp"

namespace hhj::io {

/// Bad input, or a file that cannot be read or written. The text names the place and the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

enum class AnalysisType : int { linear, nonlinear, arc_length, buckling, vibration };

struct Probe {
    std::string name;
    Vec3 point = {};
};

/// What a model file asks for. docs/model-file.md explains each field.
struct Request {
    AnalysisType type = AnalysisType::linear;
    std::vector<double> report_at;
    double until = 1;
    int modes = 5;
    double preload = 0;
    std::vector<Probe> probes;
};

struct ModelData;

/// A model file with its mesh, read and ready for `Analysis::bind`. Copies share their arrays.
class ModelFile {
public:
    explicit ModelFile(const std::filesystem::path& path);

    /// Points into this object.
    Model model() const;
    Options options() const;
    const Request& request() const;

    /// What may be a mistake, and what was decided on the user's behalf.
    const std::vector<std::string>& warnings() const;
    const std::vector<std::string>& notes() const;

    /// A failure of the core, with its place in the numbering of the files.
    std::string describe(const Status& status) const;

private:
    std::shared_ptr<const ModelData> data_;
};

/// The states of an analysis for ParaView: `name_0000.vtu`, `name_0001.vtu` and so on, listed in `name.pvd`.
/// Each cell is written with points of its own, so stresses are never averaged, across kinks or elsewhere.
class VtuSeries {
public:
    /// Creates the directory. `order` is that of the analysis, and becomes that of the cells.
    VtuSeries(std::filesystem::path directory, std::string name, const Mesh& mesh, int order);

    /// Writes the current state.
    void add_state(const Analysis& analysis);

    /// Writes a mode's shape as the displacement, with its buckling factor or frequency under `value_name`.
    void add_shape(const Analysis& analysis, const std::function<Vec3(const Location&)>& shape,
                   const std::string& value_name, double value);

private:
    void add_file(const std::string& content, double time);

    std::filesystem::path directory_;
    std::string name_;
    Mesh mesh_;
    int order_;
    std::vector<double> times_;
};

}  // namespace hhj::io
