// MUMPS behind the solver's interface. The core calls this, so no exception may leave it.
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "multifrontal.hpp"
#include "sparse_solver.hpp"

namespace hhj::detail {
namespace {

constexpr Status no_memory{Code::out_of_memory, "out of memory for the sparse matrix"};

class MumpsSolver final : public SparseSolver {
public:
    MumpsSolver(const Libraries& libraries, const Ranks* ranks) : libraries_(libraries), ranks_(ranks) {}

    /// A second call is for the same pattern, in a larger buffer.
    void analyse(Arena& arena, const Pattern& pattern, std::span<int> cells) override {
        if (!arena.fits()) return;
        std::iota(cells.begin(), cells.end(), 0);
        attempt([&] {
            if (!order_) order_.emplace(pattern, libraries_);
            order_->order_cells(pattern, cells);
        });
    }

    Cost cost() const override { return order_ ? Cost{.equations = size(), .flops = order_->flops} : Cost{}; }
    Estimate estimate() const override;
    const Ranks* ranks() const override { return ranks_; }
    Status failure() const override { return failure_; }

    void build(const Pattern& pattern, std::span<const int> cells, const FactorOptions& options, Team& team) override {
        options_ = options;
        options_.threads = team.size();
        attempt([&] {
            reserve_blas_memory();
            matrix_.emplace(*order_, pattern, cells);
            scales_.resize(size());
            reduced_.resize(size());
        });
    }

    void begin_matrix() override {
        if (!failure_) return;
        fill(std::span(matrix_->values), 0);
        fill(std::span(scales_), 0);
    }
    void add(const CellMatrix& matrix) override {
        if (failure_) matrix_->add(matrix);
    }

    void add_entry(int row_dof, int column_dof, double value) override {
        const int row = order_->equation[row_dof];
        const int column = order_->equation[column_dof];
        if (failure_ && column >= 0 && row >= column) matrix_->add_entry(row, column, value);
    }

    void add_scale(int dof, double stiffness) override {
        if (failure_) scales_[order_->equation[dof]] += stiffness;
    }

    int factorise() override;
    int negative_pivots() const override { return factor_ ? factor_->negative_pivots() : 0; }
    double solve(std::span<double> dofs) const override;

private:
    int size() const { return length(order_->dof); }
    int on_any_rank(int value) const { return ranks_ != nullptr ? static_cast<int>(ranks_->largest(value)) : value; }

    template <class Work>
    void attempt(const Work& work) {
        try {
            if (failure_) work();
        } catch (const std::bad_alloc&) {
            failure_ = no_memory;
        }
    }

    void reserve_blas_memory() const;
    int scale_to_unit_diagonal();

    Libraries libraries_;
    const Ranks* ranks_;
    FactorOptions options_;
    std::optional<Dissection> order_;
    std::optional<SparseMatrix> matrix_;
    mutable std::optional<Multifrontal> factor_;
    std::vector<double> scales_;
    mutable std::vector<double> reduced_;
    mutable Status failure_;
};

/// The factors are fitted to the peak memory of domes of 1,000 to 100,000 cells.
SparseSolver::Estimate MumpsSolver::estimate() const {
    const Dissection& order = *order_;
    const double shared = 29 * order.matrix_entries + 9 * order.factor_entries;
    const double fronts = 24 * order.largest_front * order.largest_front;
    constexpr double libraries = 30e6;
    return {order.matrix_entries, order.factor_entries,
            shared / (ranks_ != nullptr ? ranks_->count : 1) + fronts + 100.0 * size() + libraries};
}

/// OpenBLAS takes a buffer for each thread on first use, and tries for ever if there is no room. So it must come before
/// the matrix.
void MumpsSolver::reserve_blas_memory() const {
    if (libraries_.set_blas_threads == nullptr || libraries_.cholesky == nullptr) return;
    constexpr std::size_t buffer_bytes = 140 << 20;
    void* volatile room = io::Workspace(options_.threads * buffer_bytes).bytes().data();  // throws if there is none
    (void)room;
    const int rows = options_.threads > 1 ? 512 : 1;  // enough for the threads to take part
    std::vector<double> matrix(std::size_t{1} * rows * rows);
    for (int i = 0; i < rows; ++i) matrix[std::size_t{1} * i * (rows + 1)] = 1;
    int error = 0;
    libraries_.set_blas_threads(options_.threads);
    libraries_.cholesky("L", &rows, matrix.data(), &rows, &error, 1);
}

/// So that a pivot is measured against its diagonal entry, as in the skyline. Returns a row that is not finite, or -1.
int MumpsSolver::scale_to_unit_diagonal() {
    SparseMatrix& a = *matrix_;
    for (int row = 0; row < size(); ++row) scales_[row] += a.diagonal(row);
    if (ranks_ != nullptr) ranks_->sum(scales_);
    for (double& scale : scales_) scale = scale == 0 ? 1 : 1 / std::sqrt(std::abs(scale));
    int bad_row = -1;
    for (std::size_t i = 0; i < a.values.size(); ++i) {
        a.values[i] *= scales_[a.rows[i] - 1] * scales_[a.columns[i] - 1];
        if (!std::isfinite(a.values[i])) bad_row = a.rows[i] - 1;
    }
    return on_any_rank(bad_row);
}

int MumpsSolver::factorise() {
    if (on_any_rank(failure_ ? 0 : 1) != 0 && failure_) failure_ = no_memory;
    if (!failure_ || size() == 0) return -1;
    if (const int row = scale_to_unit_diagonal(); row >= 0) return order_->dof[row];
    if (!factor_) {
        failure_ = factor_.emplace(libraries_, ranks_, options_).analyse(*matrix_);
        if (!failure_) return -1;
    }
    const Status status = factor_->factorise();
    if (!status && status.code != Code::singular) failure_ = status;
    if (!failure_ || (status && options_.hold_vanishing_pivots)) return -1;
    const int row = on_any_rank(status ? factor_->null_pivot() : size() - 1);
    return row < 0 ? -1 : order_->dof[row];
}

double MumpsSolver::solve(std::span<double> dofs) const {
    if (failure_ && size() == 0) return 0;
    if (failure_) {
        for (int row = 0; row < size(); ++row) reduced_[row] = scales_[row] * dofs[order_->dof[row]];
        failure_ = factor_->solve(reduced_);
    }
    if (!failure_) {
        fill(dofs, std::numeric_limits<double>::quiet_NaN());
        return dofs[0];
    }
    if (ranks_ != nullptr) {
        if (ranks_->index > 0) fill(std::span(reduced_), 0);
        ranks_->sum(reduced_);
    }
    double sum = 0;
    double squares = 0;
    for (int row = 0; row < size(); ++row) {
        double& entry = dofs[order_->dof[row]];
        const double force = std::exchange(entry, scales_[row] * reduced_[row]);
        sum += force * entry;
        squares += force * entry * force * entry;
    }
    // With negative pivots the terms may cancel. The root of their squares is what they would give with random signs.
    return std::max(std::abs(sum), negative_pivots() > 0 ? std::sqrt(squares) : 0);
}

}  // namespace

Status make_sparse_solver(const Ranks* ranks, std::unique_ptr<SparseSolver>& solver) {
    Libraries libraries;
    const Status status = load_libraries(ranks != nullptr, libraries);
    if (status) solver = std::make_unique<MumpsSolver>(libraries, ranks);
    return status;
}

}  // namespace hhj::detail
