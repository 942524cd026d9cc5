// The eigenproblem X φ = μ F φ of both analyses, with F positive definite:
//
//   buckling    F = K         X = -G    the load factor grows by 1/μ
//   vibration   F = K + s M   X = M     ω² = 1/μ - s
//
// With F⁻¹ = Hᵀ H it is the standard problem of H X Hᵀ. That needs no product with F, which in a thin shell would
// lose the bending stiffness to round-off.
#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "analysis/operators.hpp"

namespace hhj::detail {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

template <class Range>
int count_of(const Range& range) {
    return static_cast<int>(range.size());
}

inline std::span<const double> span_of(const Vector& v) { return {v.data(), static_cast<std::size_t>(v.size())}; }
inline std::span<double> span_of(Vector& v) { return {v.data(), static_cast<std::size_t>(v.size())}; }

class Pencil {
public:
    explicit Pencil(Operators& operators) : operators_(operators) {}

    int size() const { return operators_.size(); }
    bool two_sided() const { return buckling_; }
    double shift() const { return shift_; }
    int free_motions() const { return free_motions_; }

    /// Needs `Operators::take_loads_as_rate`.
    Status set_up_buckling();
    Status set_up_vibration();

    /// Factorises F, which `apply` and `shape` need.
    Status factorise();
    Vector apply(const Vector& y) const;
    Vector shape(const Vector& y) const;

    /// How many μ lie beyond `cut`, on its side of zero; nothing if the cut hits one. Overwrites the factor.
    std::optional<int> count_beyond(double cut);

private:
    /// K + scale X
    Terms terms(double scale) const;
    void store(const Terms& terms);
    Vector product(const Vector& v) const;
    std::vector<Pin> find_pins() const;
    Status find_rigid_motions(const Vector& loads, Matrix& motions) const;
    Status release_pins(const Matrix& motions);

    Operators& operators_;
    bool buckling_ = false;
    double shift_ = 0;
    int free_motions_ = 0;
    Vector rate_;                            ///< of the displacement with the load factor, which gives G
    mutable std::vector<std::byte> stored_;  ///< X

    // A free structure buckles on springs at its pins, and X loses X R (Rᵀ X R)⁻¹ Rᵀ X for its rigid motions R.
    // The springs then carry no force in any mode, and the rigid motions are gone from the spectrum.
    std::vector<Pin> pins_;
    Matrix rigid_;        ///< R, such that Rᵀ X R is diagonal
    Matrix rigid_force_;  ///< X R
    Vector rigid_work_;   ///< that diagonal
};

}  // namespace hhj::detail
