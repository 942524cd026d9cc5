// Files in and out. Unlike the core, this library uses the heap and reports bad input by exception.
#pragma once

#include <filesystem>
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

/// Writes a file that appears whole or not at all.
void write_file(const std::filesystem::path& path, std::string_view content);

/// The states of an analysis for ParaView: `name_0000.vtu`, `name_0001.vtu` and so on, listed in `name.pvd`.
/// Each cell is written with points of its own, so stresses are never averaged, across kinks or elsewhere.
class VtuSeries {
public:
    /// Creates the directory. `order` is that of the analysis, and becomes that of the cells.
    VtuSeries(std::filesystem::path directory, std::string name, const Mesh& mesh, int order);

    /// Writes the current state.
    void add_state(const Analysis& analysis);

private:
    void add_file(const std::string& content, double time);

    std::filesystem::path directory_;
    std::string name_;
    Mesh mesh_;
    int order_;
    std::vector<double> times_;
};

}  // namespace hhj::io
