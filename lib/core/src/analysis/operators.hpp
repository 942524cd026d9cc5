// All that `hhj::modes` sees of the core: a bound analysis as operators on vectors of plain doubles.
// A vector has an entry for each dof, held ones included. Three for each node come first.
#pragma once

#include <optional>

#include "hhj/analysis.hpp"
#include "linear/half.hpp"
#include "system/terms.hpp"

namespace hhj::detail {

class Operators {
public:
    /// Fails unless the analysis is bound, is not in the middle of a solve, and still has the model that it was given.
    Status open(Analysis& analysis);

    const Model& model() const;
    const Options& options() const;
    double mass() const;
    int size() const;
    int displacement_count() const;

    /// Makes the model's loads and prescribed motions the rates below, and says at which factor of them the state is.
    /// There is none if they have been changed out of proportion.
    Status take_loads_as_rate(std::optional<double>& load_factor);
    void add_load_rate(std::span<double> forces) const;
    void add_support_rates(std::span<double> motion) const;

    void for_each_pin(PinVisitor visit, void* context) const;

    /// The solves use the last matrix that was factorised; see `Tangent`.
    Status factorise(const Terms& terms);
    int negative_pivots() const;
    void solve(std::span<double> dofs) const;
    void solve(Half half, std::span<double> dofs) const;

    /// Keeps a matrix as that of each cell, for products: y += A x.
    std::size_t storage_bytes() const;
    void store(const Terms& terms, std::span<std::byte> storage) const;
    void add_product(std::span<std::byte> storage, std::span<const double> x, std::span<double> y) const;

private:
    Solver* solver_ = nullptr;
};

/// Interpolates vectors of dofs on a mesh, and needs no analysis.
struct Interpolator;

/// Makes one in `buffer`. The mesh must have been bound with that method before, and must outlive the result. If the
/// buffer is too small, the status asks for enough.
Status make_interpolator(const Mesh& mesh, const Method& method, std::span<std::byte> buffer,
                         const Interpolator*& result);

Status interpolate(const Interpolator& interpolator, std::span<const double> dofs, const Location& location,
                   Vec3& displacement);

}  // namespace hhj::detail
