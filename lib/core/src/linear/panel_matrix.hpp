// Skyline storage in panels of a few rows. Within a panel each column is contiguous, so a column is a vector
// register and the factorisation runs on the storage as it is, with no packing.
#pragma once

#include "hhj/skyline.hpp"
#include "linear/profile.hpp"
#include "support/arena.hpp"
#include "support/lanes.hpp"
#include "support/team.hpp"

namespace hhj::detail::HHJ_WIDE {

/// Enough rows to keep the vector registers busy. Without such registers, few rows waste the least memory.
inline constexpr int panel_rows = microcontroller ? 1 : std::max(lanes, lanes == 1 ? 2 : 4);
inline constexpr int panel_vectors = panel_rows / lanes;

class PanelMatrix {
public:
    void carve(Arena& arena, Profile first_column);

    /// The same, but `build` may put the index in the place of `first_column`.
    void carve_consuming(Arena& arena, std::span<Index> first_column);

    /// Fills the index. The entries stay untouched until `clear`.
    void build(Profile first_column);

    int size() const { return size_; }
    int panel_count() const { return (size_ + panel_rows - 1) / panel_rows; }
    std::uint64_t bytes() const { return vectors_ * sizeof(Real); }

    /// The first column of a panel, a multiple of `panel_rows`. Without a table, it follows from where the row before
    /// ends.
    int first(int panel) const {
        if (!microcontroller) return first_[panel];
        return panel == 0 ? 0 : static_cast<int>(origin_[panel - 1] + panel - origin_[panel]);
    }

    /// A panel, to be indexed by column × `panel_vectors`.
    Real* panel(int index) const { return values_.data() + origin_[index]; }

    /// A row, to be indexed by column × `panel_rows`.
    double* row(int index) const { return values() + row_place(index); }

    /// The same by places in one array. The spare one, after the matrix, takes the entries that have no equation.
    double* values() const { return reinterpret_cast<double*>(values_.data()); }
    std::size_t row_place(unsigned index) const {
        return std::size_t{origin_[index / panel_rows]} * lanes + index % panel_rows;
    }
    std::uint64_t spare_place() const { return vectors_ * lanes; }

    /// All that is stored of a panel.
    std::span<Real> entries(int index) const {
        return {panel(index) + std::size_t{panel_vectors} * first(index),
                panel(index) + std::size_t{panel_vectors} * panel_rows * (index + 1)};
    }
    void clear() { fill(values_, Real{}); }

    /// Returns the first row whose pivot is not finite, or vanishes and may not be held; else -1. A vector `b`
    /// of whole panels becomes L⁻¹ b on the way, which saves reading the factor again; but not on a microcontroller.
    int factorise(const FactorOptions& options, Team& team, double* b = nullptr);

    Inertia inertia() const;

    /// L⁻¹ b, L⁻ᵀ b, and the whole of A⁻¹ b.
    void forward(std::span<double> b, Team& team) const;
    void backward(std::span<double> b, Team& team) const;
    void solve(std::span<double> b, Team& team) const;

    /// The part of `forward` that a panel's square on the diagonal has.
    void forward_in_square(int panel, double* b) const {
        const int top = panel * panel_rows;
        for (int i = top + 1; i < std::min(top + panel_rows, size_); ++i) {
            const double* l = row(i);
            for (int k = top; k < i; ++k) b[i] -= l[std::size_t{panel_rows} * k] * b[k];
        }
    }

    /// 0 for a pivot that was held. Where there is no cache to miss, it takes the place of L's unit diagonal.
    double& inverse_pivot(std::ptrdiff_t index) const {
        return microcontroller ? row(static_cast<int>(index))[index] : inverse_pivots_[index];
    }

private:
    void carve_all_but_origins(Arena& arena, Profile first_column);

    /// The substitutions go by blocks of rows or columns, one to a thread.
    static constexpr int block_panels = 64 / panel_rows;
    int block_count() const { return (panel_count() + block_panels - 1) / block_panels; }

    int size_ = 0;
    std::uint64_t vectors_ = 0;
    std::span<int> first_;
    std::span<int> reach_;  ///< for each block of columns, the last panel that starts no later
    using Origin = std::conditional_t<microcontroller, std::make_unsigned_t<Index>, std::size_t>;
    std::span<Origin> origin_;
    std::span<Real> values_;
    std::span<double> inverse_pivots_;
};

}  // namespace hhj::detail::HHJ_WIDE
