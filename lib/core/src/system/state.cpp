#include "system/state.hpp"

#include "element/director.hpp"
#include "element/fields.hpp"
#include "support/algebra.hpp"
#include "support/team.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

void copy_configuration(const Configuration& from, Configuration& to) {
    assign(to.displacement, from.displacement);
    assign(to.directors, from.directors);
    to.t = from.t;
}

/// For `count` edges, one in each lane. A held director keeps its direction, but for a prescribed rotation about the
/// undeformed edge.
void turn_directors(const Structure& s, int first, int count, std::span<const double> increment, Configuration& state) {
    const int order = s.dofs.order();
    const LineTable& table = s.director_points;
    Real3 x[highest_order + 1];
    Real3 moved[highest_order + 1];
    Real hinge[highest_order];
    Real held{};
    for (int l = 0; l < lanes; ++l) {
        const int edge = first + std::min(l, count - 1);
        lane(held, l) = s.constraints.holds_hinge(edge) ? 1 : 0;
        const int start = s.dofs.edge_node(edge, 0);
        s.for_each_edge_node(edge, [&](int i, const Vector3& position) {
            set_lane(x[i], l, array_of(position));
            const Vector3 u = node_value(state.displacement, s.dofs.edge_node(edge, i));
            set_lane(moved[i], l, array_of(u - node_value(state.displacement, start)));
        });
        for (int j = 0; j < order; ++j) lane(hinge[j], l) = increment[s.dofs.hinge(edge, j)];
    }
    for (int i = 1; i <= order; ++i) x[i] += (1.0 - held) * moved[i];
    for (int q = 0; q < table.count; ++q) {
        Real3 tangent{};
        Real angle{};
        for (int i = 1; i <= order; ++i) tangent += table.points[q].slope[i] * x[i];
        for (int j = 0; j < order; ++j) angle += table.points[q].hinge[j] * hinge[j];
        Real3 d{};
        for (int l = 0; l < lanes; ++l)
            set_lane(d, l, state.directors[(first + std::min(l, count - 1)) * table.count + q]);
        const Real3 tau = (1.0 / norm(tangent)) * tangent;
        const Real3 free = upright(d, tau);
        for (int c = 0; c < 3; ++c) d[c] = held > 0.0 ? d[c] : free[c];
        d = rotated(d, tau, angle);
        for (int l = 0; l < count; ++l) state.directors[(first + l) * table.count + q] = lane(d, l);
    }
}

}  // namespace

void State::carve(Arena& arena, const Structure& structure, bool linear) {
    structure_ = &structure;
    linear_ = linear;
    for (Configuration* configuration : {&current, &settled}) {
        configuration->displacement = arena.take<double>(structure.dofs.count());
        configuration->directors =
            arena.take<Vec3>(structure.director_count() + (with_extras ? 3 * structure.model.ties.size() : 0));
    }
    iterates_ = arena.take<Real>(structure.total([&](const ReferenceElement& e) { return iterate_size(e); }));
}

void State::clear() {
    fill(current.displacement, 0);
    if (with_extras) fill(current.directors.subspan(structure_->director_count()), Vec3{});
    fill(iterates_, Real{});
    settle();
}

void State::measure(const Batch& batch, Kernel& kernel) const {
    gather_state(*structure_, batch, deformation(), current.directors, kernel);
    (!microcontroller && linear_ ? measure_frames : detail::measure)(batch.cells, kernel);
}

bool State::weighs(const ReferenceElement& e) const {
    return microcontroller && !linear_ && has_fields_of_weighed_strains(e);
}

Real* State::stored_iterate(const Batch& batch) const {
    return &iterates_[batch.offset([&](const ReferenceElement& e) { return iterate_size(e); })];
}

void State::set_iterate(const Batch& batch, Kernel& kernel) const {
    const ReferenceElement& e = batch.element();
    Real* stored = stored_iterate(batch);
    extrapolate_samples(batch.cells, kernel, kernel.residual.data(), weighs(e) ? kernel.samples.data() : stored);
    if (!weighs(e)) return;
    set_weights(batch.cells, kernel);
    const auto strains = [&](Action action) { return weigh(batch.cells, kernel, action, {kernel.samples.data()}); };
    stored = std::copy_n(strains(Action::membrane).current, e.membrane.strains, stored);
    std::copy_n(strains(Action::bending).current, e.bending.strains, stored);
}

void State::displace(Configuration& configuration, std::span<const double> increment) const {
    add_scaled(configuration.displacement, 1, increment);
    if (linear_) return;
    if (structure_->links != nullptr) turn_points(*structure_, increment, configuration.directors);
    constexpr int run = 32 * lanes;  // edges for a thread at a time
    const int edges = structure_->topology.edge_count();
    for_each_item(structure_->team(), (edges + run - 1) / run, [&](int item, int /*desk*/) {
        for (int first = item * run; first < std::min(edges, (item + 1) * run); first += lanes) {
            turn_directors(*structure_, first, std::min(lanes, edges - first), increment, configuration);
        }
    });
}

void State::extrapolate_stresses(std::span<const double> increment) {
    for_each_item(structure_->team(), structure_->batch_count(), [&](int index, int desk) {
        const Batch batch = structure_->batch(index);
        Kernel& kernel = structure_->kernel(desk);
        measure(batch, kernel);
        extrapolate_stresses(batch, kernel, increment);
    });
}

void State::extrapolate_stresses(const Batch& batch, Kernel& kernel, std::span<const double> increment) const {
    if (linear_) std::copy_n(stored_iterate(batch), batch.element().samples(), kernel.samples.data());
    gather(batch, increment, kernel.residual.data());
    set_iterate(batch, kernel);
    if (!microcontroller && linear_) fill(kernel.samples, Real{});
}

void State::move(std::span<const double> increment, double t) {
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
    for_each_item(structure_->team(), structure_->batch_count(), [&](int index, int desk) {
        const Batch batch = structure_->batch(index);
        Kernel& kernel = structure_->kernel(desk);
        measure(batch, kernel);
        fill(kernel.residual, Real{});
        if (linear_) gather(batch, current.displacement, kernel.residual.data());
        set_iterate(batch, kernel);
    });
}

}  // namespace hhj::detail::HHJ_WIDE
