// The load path as columns of numbers, which the CSV file lists and the plot draws.
#pragma once

#include "formats/result_file.hpp"

namespace hhj::io {

struct PathTable {
    struct Row {
        double load_factor = 0;
        bool stable = true;
        bool jumped = false;  ///< from the row before
    };
    std::vector<Row> rows;  ///< the unloaded state, and each converged step

    /// A vector at each step. One with a single component is a length.
    struct Quantity {
        std::string owner;  ///< such as "probe A"
        std::string name;   ///< such as "displacement"
        bool is_reaction = false;
        bool is_drawn = true;
        std::vector<std::vector<double>> components;
    };
    std::vector<Quantity> quantities;

    struct Mark {
        CriticalPoint point;
        std::size_t row = 0;  ///< the nearest
    };
    std::vector<Mark> marks;

    /// `supports` are those of the result's reactions. Only the driven ones are listed.
    PathTable(const Result& result, std::span<const Probe> probes, std::span<const Support> supports);
};

/// In quotes if it has any of the signs that spreadsheets part fields at.
std::string csv_field(const std::string& text);

std::string csv_text(const PathTable& table);
std::string svg_text(const PathTable& table, const std::string& title);

}  // namespace hhj::io
