#include "binding.hpp"

#include <numeric>

#include "analysis/solver.hpp"

namespace hhj::detail {
namespace {

// Times are in those of one operation at full speed. The factors are fitted to square meshes of orders 1 to 3, and
// leave out the work on the cells, which is the same for both solvers.

double skyline_time(const Size& size, const Workload& work) {
    const double entries = static_cast<double>(size.skyline_bytes) / sizeof(double);
    const double solves = work.solves + work.lanczos_steps;
    return 60 * entries + work.factorisations * (0.9 * size.flops + 100 * entries) + solves * 50 * entries;
}

/// After the ordering. Lanczos' vectors are twice as long as the skyline's.
double mumps_time(const SparseSolver::Estimate& sparse, const Size& size, const Workload& work) {
    const double factorisation =
        1.3 * size.flops + 3500 * sparse.matrix_entries + 250 * sparse.factor_entries + 50000.0 * size.dofs;
    const double solve = 130 * sparse.factor_entries;
    return 3000 * sparse.matrix_entries + work.factorisations * factorisation + work.solves * solve +
           work.lanczos_steps * (solve + 15000.0 * size.dofs);
}

/// Before the ordering, which is a waste if the skyline then wins. The fill is that of a square mesh near the size at
/// which the two are level; on a narrower one the skyline wins by far.
double expected_mumps_time(int cells, int order, int dofs, const Workload& work) {
    const double entries = (4.0 + 12 * order) * dofs;
    const double loading_and_ordering = 2e9 + 9e5 * cells;
    return loading_and_ordering + mumps_time({entries, 5.5 * entries}, {.dofs = dofs, .flops = 1600 * entries}, work);
}

class NoMatrix final : public SparseSolver {
public:
    void analyse(Arena& /*arena*/, const Pattern& /*pattern*/, std::span<int> cells) override {
        std::iota(cells.begin(), cells.end(), 0);
    }
    Cost cost() const override { return {}; }
    Estimate estimate() const override { return {}; }
    void build(const Pattern& /*pattern*/, std::span<const int> /*cells*/, const FactorOptions& /*options*/,
               Team& /*team*/) override {}
    void begin_matrix() override {}
    void add(const CellMatrix& /*matrix*/) override {}
    int factorise() override { return -1; }
    int negative_pivots() const override { return 0; }
    double solve(std::span<double> /*dofs*/) const override { return 0; }
    Status failure() const override { return {Code::invalid_argument, "the analysis was bound without a matrix"}; }
};

}  // namespace

/// The weights are given up if there is no memory for them.
Status Binding::measure(SparseSolver* sparse, std::span<std::byte> buffer, double memory, Candidate& candidate,
                        Solver*& solver) const {
    for (;; candidate.options.save_memory = true) {
        Arena arena(buffer);
        Status status = Solver::lay_out(model_, candidate.options, sparse, arena, solver);
        if (status && sparse != nullptr) status = sparse->failure();
        if (!status) return status;
        candidate.size = solver->size;
        candidate.buffer_bytes = solver->size.bytes;
        if (sparse != nullptr) candidate.size.bytes += static_cast<std::size_t>(sparse->estimate().bytes);
        const bool keeps_weights = !candidate.options.save_memory && !candidate.options.linear;
        if (!keeps_weights || static_cast<double>(candidate.size.bytes) <= memory) return {};
    }
}

/// In place of the last buffer.
std::span<std::byte> Binding::reserve(std::size_t bytes) {
    workspace_ = {};
    workspace_ = io::Workspace(bytes);
    return workspace_.bytes();
}

void Binding::take(const Candidate& candidate) {
    options_ = candidate.options;
    size_ = candidate.size;
    buffer_bytes_ = candidate.buffer_bytes;
}

Status Binding::choose(const Model& model, const Options& options, const Demands& demands) {
    const bool shared = demands.ranks != nullptr && demands.ranks->count > 1;
    if (shared && demands.solver == SolverName::skyline)
        return {Code::invalid_argument, "the skyline cannot be shared among ranks"};
    model_ = model;
    const auto fits = [&](const Size& size) { return static_cast<double>(size.bytes) <= demands.memory; };
    size_ = {.bytes = scratch_bytes(model, options)};
    if (!fits(size_)) return {};
    const std::size_t scratch = size_.bytes;

    const bool forced = demands.solver == SolverName::mumps || shared;
    Candidate skyline{options};
    Solver* solver = nullptr;
    if (!forced) {
        // Most skylines that win fit this guess, and then need not be ordered a second time.
        constexpr double guess = 32;
        const double room = std::min(guess * static_cast<double>(scratch), std::min(demands.memory / 4, 1e9));
        const std::span<std::byte> buffer = reserve(std::max(scratch, static_cast<std::size_t>(room)));
        if (const Status status = measure(nullptr, buffer, demands.memory, skyline, solver); !status) return status;
        take(skyline);
        if (skyline.buffer_bytes <= buffer.size()) laid_out_ = solver;
        const double expected =
            expected_mumps_time(model.mesh.cell_count(), options.method.order, size_.dofs, demands.workload);
        // MUMPS takes more memory than a narrow skyline.
        constexpr std::size_t narrow_bytes = 2000;
        const bool is_faster = skyline_time(size_, demands.workload) < expected;
        const bool may_stay = fits(size_) || size_.skyline_bytes < narrow_bytes * size_.dofs;
        if (demands.solver == SolverName::skyline || (is_faster && may_stay)) return {};
    }

    std::unique_ptr<SparseSolver> sparse;
    if (const Status status = make_sparse_solver(demands.ranks, sparse); !status) {
        missing_ = status.cause;
        return forced ? status : Status{};
    }
    // Kept weights would be those of all ranks' cells.
    Candidate mumps{options};
    if (shared) mumps.options.save_memory = true;
    const io::Workspace own_scratch(scratch);
    if (const Status status = measure(sparse.get(), own_scratch.bytes(), demands.memory, mumps, solver); !status)
        return status;
    const bool faster =
        mumps_time(sparse->estimate(), mumps.size, demands.workload) < skyline_time(skyline.size, demands.workload);
    const bool both_fit = fits(skyline.size) && fits(mumps.size);
    if (forced || (both_fit ? faster : mumps.size.bytes < skyline.size.bytes)) {
        take(mumps);
        uses_mumps_ = true;
        sparse_ = std::move(sparse);
        laid_out_ = nullptr;
    }
    return {};
}

Status Binding::bind(Analysis& analysis) {
    if (laid_out_ != nullptr) return laid_out_->start(analysis);
    return Solver::bind(analysis, model_, options_, reserve(buffer_bytes_), sparse_.get());
}

Status Binding::bind_without_matrix(Analysis& analysis) {
    laid_out_ = nullptr;
    sparse_ = std::make_unique<NoMatrix>();
    // The tables of the set-up lie in the skyline's room, and need some of it.
    constexpr std::size_t set_up_bytes = 1 << 20;
    buffer_bytes_ -=
        size_.skyline_bytes - std::min(size_.skyline_bytes, scratch_bytes(model_, options_) + set_up_bytes);
    options_.save_memory = true;
    return bind(analysis);
}

}  // namespace hhj::detail
