// The seam between Newton's method and the linear solver. Cell matrices go in; K⁻¹ on vectors of all dofs comes
// out. Behind it are the supports' axes, the condensation of interior nodes, and the skyline.
#pragma once

#include "skyline/panel_matrix.hpp"
#include "solve/structure.hpp"

namespace hhj::detail {

class Tangent {
public:
    void carve(Arena& arena, const Structure& structure);
    /// What only `solve` uses, and need not outlast it.
    void carve_scratch(Arena& arena, const Structure& structure);
    void build(const Structure& structure);

    /// For each batch, with its matrix in the kernel: `reduce` in any thread, then `add` in the order of the batches.
    void reduce(const Batch& batch, Kernel& kernel);
    void add(const Batch& batch, const Kernel& kernel);

    /// A failure names a node and a direction.
    Status factorise();

    /// Negative pivots, those of the interior nodes included.
    int negative_pivots() const { return negative_; }

    /// Replaces forces g by displacements, both in global axes. Held dofs come out as zero. Returns gᵀ K⁻¹ g with
    /// the pivots' signs dropped, which measures g even where K is indefinite.
    double solve(std::span<double> dofs) const;

    /// The three parts of that: with K = L D Lᵀ, L⁻¹, a call `visit(dof, 1 / pivot)` for each pivot, and L⁻ᵀ.
    void forward(std::span<double> dofs) const;
    void backward(std::span<double> dofs) const;
    template <class Visit>
    void for_each_pivot(const Visit& visit) const {
        const std::span<const int> equation = structure_->numbering.equation;
        for (int dof = 0; dof < length(equation); ++dof) {
            if (equation[dof] >= 0) visit(dof, matrix_.inverse_pivot(equation[dof]));
        }
        for (int index = 0; index < structure_->batch_count() && !interior_.empty(); ++index) {
            const Batch batch = structure_->batch(index);
            const int first = batch.element().boundary_dofs;
            const Rows<Real> factor = interior_factor(batch);
            for (int l = 0; l < batch.count; ++l) {
                for (int r = first; r < batch.element().dofs; ++r)
                    visit(batch.dofs(l)[r], lane(factor[r - first][r], l));
            }
        }
    }

    const PanelMatrix& matrix() const { return matrix_; }

private:
    Rows<Real> interior_factor(const Batch& batch) const;
    void eliminate_interior(const Batch& batch, Kernel& kernel);
    void condense(const Batch& batch, Real* x, std::span<const double> dofs) const;
    void recover(const Batch& batch, Real* x, std::span<double> dofs) const;
    void on_equations(void (PanelMatrix::*substitute)(std::span<double>, int) const, std::span<double> dofs) const;
    Place place_of(int dof) const;

    const Structure* structure_ = nullptr;
    FactorOptions options_;
    PanelMatrix matrix_;
    std::span<int> rows_reached_;  ///< by the batches before each
    std::span<Real> interior_;     ///< for each interior dof its multipliers, negated, and then 1 / pivot
    std::span<double> reduced_;
    std::span<Real> cell_vectors_;  ///< one for each thread
    int negative_ = 0;
    int vanished_ = -1;  ///< an interior dof
};

}  // namespace hhj::detail
