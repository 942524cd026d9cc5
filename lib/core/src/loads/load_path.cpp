#include "loads/load_path.hpp"

#include "element/surface_loads.hpp"
#include "loads/motion.hpp"
#include "support/algebra.hpp"
#include "support/team.hpp"

namespace hhj::detail {

void LoadPath::carve(Arena& arena, const Structure& structure) {
    node_rates_ = arena.take<Vec3>(structure.constraints.nodes().size());
    hinge_rates_ = arena.take<double>(structure.topology.edge_count());
    origin_.carve(arena, structure);
    rate_.carve(arena, structure);
}

void LoadPath::clear() {
    fill(origin_.all, 0);
    fill(rate_.all, 0);
}

Status LoadPath::aim(Structure& s, double t, std::span<const double> settled, double load_factor, bool absolute,
                     std::span<double> work) {
    if (const Status status = check_loads(s); !status) return status;
    if (const Status status = read_motion(s, work); !status) return status;
    scale_by(work, load_factor);
    if (absolute) add_scaled(work, -1, settled);
    s.constraints.keep_held(work);
    for (int i = 0; i < length(node_rates_); ++i) {
        node_rates_[i] = array_of(node_value(work, s.constraints.nodes()[i].node));
    }
    for (int edge = 0; edge < length(hinge_rates_); ++edge) hinge_rates_[edge] = work[s.dofs.hinge(edge)];

    add_scaled(origin_.all, t, rate_.all);
    read_loads(s, rate_);
    scale_by(rate_.all, load_factor);
    if (absolute) add_scaled(rate_.all, -1, origin_.all);
    return {};
}

Real LoadPath::pressures(const Batch& batch, const Blend& blend) const {
    Real result{};
    for (int l = 0; l < batch.count; ++l) lane(result, l) = pressure(batch.cell[l], blend);
    return result;
}

void LoadPath::add_loads(const Structure& s, const Blend& blend, std::span<const double> displacement,
                         std::span<double> forces) const {
    for (std::size_t i = 0; i < forces.size(); ++i) {
        forces[i] += blend.origin * origin_.forces[i] + blend.rate * rate_.forces[i];
    }
    if (!has_pressures()) return;
    for_each_item(
        s.threads(), s.batch_count(),
        [&](int index, int member) {
            const Batch batch = s.batch(index);
            Kernel& kernel = s.kernel(member);
            fill(kernel.unknowns, Real{});
            if (!displacement.empty()) gather(batch, displacement, kernel.unknowns.data());
            pressure_forces(batch.cells, kernel, pressures(batch, blend));
        },
        [&](int index, int member) { scatter(s.batch(index), s.kernel(member).residual.data(), 1, forces); });
}

void LoadPath::add_support_rates(const Structure& s, double scale, std::span<double> motion) const {
    for (int i = 0; i < length(node_rates_); ++i) {
        node_part(motion, s.constraints.nodes()[i].node) += scale * vector_of(node_rates_[i]);
    }
    for (int edge = 0; edge < length(hinge_rates_); ++edge) motion[s.dofs.hinge(edge)] += scale * hinge_rates_[edge];
}

}  // namespace hhj::detail
