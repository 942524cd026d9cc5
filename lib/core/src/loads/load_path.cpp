#include "loads/load_path.hpp"

#include "element/surface_loads.hpp"
#include "support/algebra.hpp"
#include "support/team.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// Loads that differ by less than this share of the largest of their kind are the same.
constexpr double same_share = 1e-9;

/// A sum that ends at less than this share of its start has lost digits that matter.
constexpr double dwarfed_share = 1e-6;

/// Loads in one unit: those that the state carries, and those that the model now gives.
struct LoadKind {
    std::span<const double> carried;
    std::span<double> given;
};

/// The λ for which carried = λ × given in every kind, if there is one.
std::optional<double> common_factor(std::span<const LoadKind> kinds) {
    const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
    std::optional<double> factor;
    for (const auto& [carried, given] : kinds) {
        if (!factor && !is_zero(given)) {
            const auto largest = std::max_element(given.begin(), given.end(), smaller);
            factor = carried[largest - given.begin()] / *largest;
        }
        const double slack = same_share * largest_size(carried);
        for (std::size_t i = 0; i < given.size(); ++i) {
            if (!(std::abs(carried[i] - factor.value_or(0) * given[i]) <= slack)) return std::nullopt;
        }
    }
    return factor.value_or(0);
}

}  // namespace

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

Departure LoadPath::aim(const Structure& s, double t, std::span<const double> held, std::span<double> motion,
                        std::optional<double> load_factor) {
    add_scaled(origin_.all, t, rate_.all);
    read_loads(s, rate_);
    const LoadKind kinds[] = {{origin_.forces, rate_.forces},
                              {origin_.moments, rate_.moments},
                              {origin_.pressures, rate_.pressures},
                              {held, motion}};
    Departure departure{.load_factor = common_factor(kinds), .size = HUGE_VAL};
    for (const LoadKind& kind : kinds) {
        if (!load_factor) break;
        const double carried = largest_size(kind.carried);
        scale_by(kind.given, *load_factor);
        departure.dwarfs_end = departure.dwarfs_end || largest_size(kind.given) < dwarfed_share * carried;
        add_scaled(kind.given, -1, kind.carried);
        const double change = largest_size(kind.given);
        if (change > same_share * carried) departure.size = std::min(departure.size, carried / change);
    }
    for (int i = 0; i < length(node_rates_); ++i) {
        node_rates_[i] = array_of(node_value(motion, s.constraints.nodes()[i].node));
    }
    for (int edge = 0; edge < length(hinge_rates_); ++edge) hinge_rates_[edge] = motion[s.dofs.hinge(edge)];
    return departure;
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
        s.team(), s.batch_count(),
        [&](int index, int desk) {
            const Batch batch = s.batch(index);
            Kernel& kernel = s.kernel(desk);
            fill(kernel.unknowns, Real{});
            if (!displacement.empty()) gather(batch, displacement, kernel.unknowns.data());
            pressure_forces(batch.cells, kernel, pressures(batch, blend));
        },
        [&](int index, int desk) { scatter(s.batch(index), s.kernel(desk).residual.data(), 1, forces); });
}

void LoadPath::add_support_rates(const Structure& s, double scale, std::span<double> motion) const {
    for (int i = 0; i < length(node_rates_); ++i) {
        node_part(motion, s.constraints.nodes()[i].node) += scale * vector_of(node_rates_[i]);
    }
    for (int edge = 0; edge < length(hinge_rates_); ++edge) motion[s.dofs.hinge(edge)] += scale * hinge_rates_[edge];
}

}  // namespace hhj::detail::HHJ_WIDE
