// One of the suite's cases, solved, so that its stages can be timed on a real state.
#pragma once

#include "harness/host.hpp"
#include "timing/solver_stages.hpp"

namespace hhj::bench {

/// The programs of the paper.
std::span<const Program* const> paper_programs();

/// Throws if there is none of that name.
const Program& find_program(std::string_view name);
Case find_case(const Program& program, std::string_view name);

/// The lower triangle of a symmetric matrix, without its zeros.
struct SparseRows {
    std::vector<int> start{0};
    std::vector<int> columns;
    std::vector<double> values;

    int size() const { return static_cast<int>(start.size()) - 1; }
    std::vector<double> times(const std::vector<double>& x) const;

    /// Some right-hand side, and the backward error |A x - b| / (|A| |x|) of a solution for it.
    std::vector<double> right_hand_side() const;
    double backward_error(const std::vector<double>& x) const;
};

class Specimen {
public:
    /// Throws if the case cannot be solved.
    Specimen(const Program& program, const Case& c, int threads = 1, double load_factor = 1);

    Host host;
    Problem problem;
    Analysis analysis;
    SparseRows matrix;  ///< the tangent

    std::unique_ptr<SolverStages> stages;

    /// Solves for the matrix's right-hand side with the factor.
    std::vector<double> solve() const;

    double mean_height() const;
};

}  // namespace hhj::bench
