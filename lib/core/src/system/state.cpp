#include "system/state.hpp"

#include "discrete/edges.hpp"
#include "element/director.hpp"
#include "support/algebra.hpp"
#include "support/team.hpp"

namespace hhj::detail {
namespace {

int sample_count(const ReferenceElement& e) { return e.samples(); }

void copy_configuration(const Configuration& from, Configuration& to) {
    assign(to.displacement, from.displacement);
    assign(to.directors, from.directors);
    to.t = from.t;
}

}  // namespace

void State::carve(Arena& arena, const Structure& structure, bool linear) {
    structure_ = &structure;
    linear_ = linear;
    for (Configuration* configuration : {&current, &settled}) {
        configuration->displacement = arena.take<double>(structure.dofs.count());
        configuration->directors = arena.take<Vec3>(structure.director_count());
    }
    iterates_ = arena.take<Real>(structure.total(sample_count));
}

void State::clear() {
    fill(current.displacement, 0);
    fill(iterates_, Real{});
    settle();
}

void State::measure(const Batch& batch, Kernel& kernel) const {
    gather_state(*structure_, batch, deformation(), current.directors, kernel);
    detail::measure(batch.cells, kernel);
}

Real* State::iterate(const Batch& batch) const { return &iterates_[batch.offset(sample_count)]; }

/// A held director keeps its direction, but for a prescribed rotation about the undeformed edge.
void State::displace(Configuration& configuration, std::span<const double> increment) const {
    add_scaled(configuration.displacement, 1, increment);
    if (linear_) return;
    const Structure& structure = *structure_;
    constexpr int run = 256;  // edges for a thread at a time
    const int edges = structure.topology.edge_count();
    const LineTable& table = structure.director_points;
    for_each_item(structure.threads(), (edges + run - 1) / run, [&](int item, int /*member*/) {
        for (int edge = item * run; edge < std::min(edges, (item + 1) * run); ++edge) {
            const bool held = structure.constraints.holds_hinge(edge);
            const double* hinge = &increment[structure.dofs.hinge(edge)];
            if (held && hinge[0] == 0) continue;
            const EdgeCurve curve(structure, edge, held ? std::span<double>{} : configuration.displacement);
            for (int q = 0; q < table.count; ++q) {
                double angle = 0;
                for (int j = 0; j < structure.method.order; ++j) angle += table.points[q].hinge[j] * hinge[j];
                const Vector3 tau = curve.tangent(table.points[q]).normalized();
                Vec3& d = configuration.directors[edge * table.count + q];
                d = array_of(held ? rotated(vector_of(d), tau, angle) : updated_director(vector_of(d), tau, angle));
            }
        }
    });
}

void State::move(std::span<const double> increment, double t) {
    for_each_item(structure_->threads(), structure_->batch_count(), [&](int index, int member) {
        const Batch batch = structure_->batch(index);
        Kernel& kernel = structure_->kernel(member);
        measure(batch, kernel);
        if (linear_) std::copy_n(iterate(batch), batch.element().samples(), kernel.samples.data());
        gather(batch, increment, kernel.residual.data());
        extrapolate_samples(batch.cells, kernel, kernel.residual.data(), iterate(batch));
    });
    displace(current, increment);
    current.t = t;
}

void State::settle() { copy_configuration(current, settled); }

void State::settle_ahead(std::span<const double> increment) {
    settle();
    displace(settled, increment);
}

void State::restore() {
    copy_configuration(settled, current);
    // In equilibrium the stresses are those of the displacement.
    for_each_item(structure_->threads(), structure_->batch_count(), [&](int index, int member) {
        const Batch batch = structure_->batch(index);
        Kernel& kernel = structure_->kernel(member);
        measure(batch, kernel);
        fill(kernel.residual, Real{});
        if (linear_) gather(batch, current.displacement, kernel.residual.data());
        extrapolate_samples(batch.cells, kernel, kernel.residual.data(), iterate(batch));
    });
}

}  // namespace hhj::detail
