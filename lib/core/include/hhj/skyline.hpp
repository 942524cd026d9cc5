// A direct solver for symmetric matrices in skyline (profile) form. It knows nothing of shells.
#pragma once

#include <cstddef>
#include <span>

#include "hhj/status.hpp"

namespace hhj {

struct FactorOptions {
    /// A pivot d vanishes if |d| <= pivot_tolerance * |a|, with a its diagonal entry before elimination.
    double pivot_tolerance = 1e-14;
    /// Hold the unknown of a vanishing pivot at zero, rather than fail.
    bool hold_vanishing_pivots = false;
    /// The factor has the same bits for any number. Without HHJ_THREADS in the build, one is used.
    int threads = 1;
};

/// The signs of the pivots, which are those of the eigenvalues.
struct Inertia {
    int positive = 0;
    int negative = 0;
    int zero = 0;  ///< the pivots that were held
};

/// A = L D Lᵀ without pivoting, in place, in the caller's buffer. The object is a handle to that buffer.
class Skyline {
public:
    /// The buffer size for the profile in which row i has entries from column `first_column[i]` to the diagonal;
    /// 0 for a profile that `bind` would refuse.
    static std::size_t bytes(std::span<const int> first_column);

    /// Lays the matrix out in `buffer` and sets it to zero.
    Status bind(std::span<const int> first_column, std::span<std::byte> buffer);

    /// Sets the matrix to zero, ready for new entries.
    void clear();

    /// Adds to the entry (row, column), which is also (column, row). Fails outside the profile, and on a factor.
    Status add(int row, int column, double value);

    /// Replaces the matrix by its factor. A failure names the row; then `clear` and fill the matrix again.
    Status factorise(const FactorOptions& options = {});

    Inertia inertia() const;

    /// Replaces b by A⁻¹ b.
    Status solve(std::span<double> b) const;

private:
    struct State;
    State* state_ = nullptr;
};

}  // namespace hhj
