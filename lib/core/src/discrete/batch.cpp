#include "discrete/batch.hpp"

namespace hhj::detail::HHJ_WIDE {

void gather(const Batch& batch, std::span<const double> global, Real* local) {
    const int count = batch.element().dofs;
    for (int l = 0; l < lanes; ++l) {
        const int* dofs = batch.dofs(l);
        for (int i = 0; i < count; ++i) lane(local[i], l) = global[dofs[i]];
    }
}

void scatter(const Batch& batch, const Real* local, double scale, std::span<double> global) {
    const int count = batch.element().dofs;
    for (int l = 0; l < batch.count; ++l) {
        const int* dofs = batch.dofs(l);
        for (int i = 0; i < count; ++i) global[dofs[i]] += scale * lane(local[i], l);
    }
}

}  // namespace hhj::detail::HHJ_WIDE
