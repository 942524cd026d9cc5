// How far a solution can be trusted, from solving again at a neighbouring order.
#pragma once

#include "formats/result_file.hpp"
#include "solution.hpp"

namespace hhj::job {

/// What is kept of a solution, so that its memory can serve the next. Samples are at the same points of the user's
/// cells whatever the order.
struct Snapshot {
    struct Sample {
        Vec3 position;
        Vec3 displacement;
        std::array<Tensor, 2> stress;  ///< top and bottom
        double von_mises;
    };

    int order = 0;
    std::vector<Sample> samples;  ///< none without a load path
    Peak peak;
    std::optional<double> critical_load;
    std::vector<double> eigenvalues;
    std::vector<std::vector<Vec3>> shapes;  ///< of the first few modes
};

Snapshot snapshot_of(Solution& solution, const io::ModelFile& file, const Modes& modes,
                     std::span<const CriticalPoint> critical_points);

struct Verification {
    std::optional<io::Accuracy> accuracy;  ///< nothing if no other order could be solved
    std::vector<std::string> warnings;

    /// For each cell, as shares of the peak stress and of the first mode's largest displacement.
    std::vector<double> stress_errors;
    std::vector<double> shape_errors;
};

Verification compare_with_other_order(const Settings& settings, const io::ModelFile& file, const Snapshot& own);

}  // namespace hhj::job
