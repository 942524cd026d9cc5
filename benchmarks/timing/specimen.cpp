#include "timing/specimen.hpp"

#include <cmath>
#include <numeric>
#include <optional>
#include <stdexcept>

namespace hhj::bench {

// clang-format off
namespace cantilever_shear { extern const Program program; }
namespace cantilever_moment { extern const Program program; }
namespace slit_annulus { extern const Program program; }
namespace hemisphere { extern const Program program; }
namespace twisted_beam { extern const Program program; }
namespace z_section { extern const Program program; }
namespace t_section { extern const Program program; }
// clang-format on

std::span<const Program* const> paper_programs() {
    static const Program* const all[] = {
        &cantilever_shear::program, &cantilever_moment::program, &slit_annulus::program, &hemisphere::program,
        &twisted_beam::program,     &z_section::program,         &t_section::program};
    return all;
}

const Program& find_program(std::string_view name) {
    for (const Program* candidate : paper_programs()) {
        if (candidate->benchmark.name == name) return *candidate;
    }
    throw std::invalid_argument("no benchmark " + std::string(name));
}

Case find_case(const Program& program, std::string_view name) {
    std::optional<Case> found;
    for_each_case(program.benchmark, [&](const Case& c) {
        if (std::string_view(c.name()) == name) found = c;
    });
    if (!found) throw std::invalid_argument("no case " + std::string(name));
    return *found;
}

std::vector<double> SparseRows::times(const std::vector<double>& x) const {
    std::vector<double> y(x.size());
    for (int i = 0; i < size(); ++i) {
        for (int k = start[i]; k < start[i + 1]; ++k) {
            y[i] += values[k] * x[columns[k]];
            if (columns[k] != i) y[columns[k]] += values[k] * x[i];
        }
    }
    return y;
}

std::vector<double> SparseRows::right_hand_side() const {
    std::vector<double> b(size());
    for (int i = 0; i < size(); ++i) b[i] = 1 + i % 7;
    return b;
}

double SparseRows::backward_error(const std::vector<double>& x) const {
    const auto length = [](const std::vector<double>& v) {
        return std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0));
    };
    std::vector<double> residual = times(x);
    const std::vector<double> b = right_hand_side();
    for (int i = 0; i < size(); ++i) residual[i] -= b[i];
    return length(residual) / (*std::max_element(values.begin(), values.end()) * length(x));
}

std::unique_ptr<SolverStages> stages_of(const Analysis& analysis) {
    detail::Solver& solver = *detail::Solver::of(analysis);
    return std::unique_ptr<SolverStages>(
        detail::on_width(solver.width, [&](auto tag) { return new_stages<decltype(tag)::value>(solver); }));
}

Specimen::Specimen(const Program& program, const Case& c, int threads, double load_factor)
    : problem(program.benchmark.define(c, host)) {
    host.threads = threads;
    Status status = bind(problem, c.method, host, analysis);
    if (status) status = analysis.advance(load_factor);
    if (!status) throw std::runtime_error(status.message().text);

    stages = stages_of(analysis);
    stages->assemble();
    const std::span<const int> first = stages->first_column();
    for (int i = 0; i < detail::length(first); ++i) {
        for (int j = first[i]; j <= i; ++j) {
            if (stages->entry(i, j) == 0) continue;
            matrix.columns.push_back(j);
            matrix.values.push_back(stages->entry(i, j));
        }
        matrix.start.push_back(detail::length(matrix.columns));
    }
}

std::vector<double> Specimen::solve() const {
    std::vector<double> x = matrix.right_hand_side();
    stages->solve(x);
    return x;
}

double Specimen::mean_height() const {
    const std::span<const int> first = stages->first_column();
    const double n = detail::length(first);
    return (n + 1) / 2 - std::accumulate(first.begin(), first.end(), 0.0) / n;
}

}  // namespace hhj::bench
