// The eigenproblem X φ = μ F φ of both analyses, with F positive definite and on the skyline:
//
//   buckling    F = K         X = -G    the load factor grows by 1/μ
//   vibration   F = K + s M   X = M     ω² = 1/μ - s
//
// With F = L D Lᵀ it is the standard problem of D^-½ L⁻¹ X L⁻ᵀ D^-½. That needs no product with F, which in a thin
// shell would lose the bending stiffness to round-off.
#pragma once

#include <Eigen/Core>
#include <optional>

#include "free_motions.hpp"

namespace hhj::detail {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

inline std::span<double> span_of(Vector& v) { return {v.data(), static_cast<std::size_t>(v.size())}; }

class Pencil {
public:
    explicit Pencil(Newton& newton) : newton_(newton) {}

    int size() const { return newton_.structure.dof_count(); }
    bool two_sided() const { return two_sided_; }
    double shift() const { return shift_; }
    int free_motions() const { return free_motions_; }

    /// The load path must have the model's loads for its rate.
    Status set_up_buckling();
    Status set_up_vibration();

    /// Factorises F, which `apply` and `shape` need.
    Status factorise();
    Vector apply(const Vector& y) const;
    Vector shape(const Vector& y) const;

    /// How many μ lie beyond `cut`, on its side of zero; nothing if the cut hits one. Overwrites the factor.
    std::optional<int> count_beyond(double cut);

private:
    /// Factorises K + scale X.
    Status factorise(double scale);
    void form_stiffness(const Batch& batch, Kernel& kernel) const;
    template <class Form>
    void store(const Form& form);
    Vector product(const Vector& v) const;
    void scale_by_pivots(Vector& v) const;
    Vector displacement(const Vector& y) const;
    Status release_pins(const Matrix& motions);

    Newton& newton_;
    bool two_sided_ = false;
    bool stressed_ = true;
    double shift_ = 0;
    int free_motions_ = 0;
    std::vector<Real> cell_matrices_;  ///< X, as each batch's lower triangle

    // A free structure buckles on springs at its pins, and X loses X R (Rᵀ X R)⁻¹ Rᵀ X for its rigid motions R.
    // The springs then carry no force in any mode, and the rigid motions are gone from the spectrum.
    std::vector<Pin> pins_;
    Matrix rigid_;        ///< R, such that Rᵀ X R is diagonal
    Matrix rigid_force_;  ///< X R
    Vector rigid_work_;   ///< that diagonal
};

}  // namespace hhj::detail
