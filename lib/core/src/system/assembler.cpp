#include "system/assembler.hpp"

#include <limits>

#include "element/surface_loads.hpp"
#include "support/team.hpp"
#include "system/link_terms.hpp"

namespace hhj::detail::HHJ_WIDE {
namespace {

/// residual += A x, from the lower triangle of A.
void add_matrix_product(const ReferenceElement& e, Kernel& kernel, const Real* x) {
    for (int i = 0; i < e.dofs; ++i) {
        for (int j = 0; j < e.dofs; ++j) kernel.residual[i] += kernel.tangent()[std::max(i, j)][std::min(i, j)] * x[j];
    }
}

Real node_trace(const ReferenceElement& e, const Kernel& kernel, int node) {
    const int i = e.node_dof(node);
    const Real trace = kernel.tangent()[i][i] + kernel.tangent()[i + 1][i + 1] + kernel.tangent()[i + 2][i + 2];
    return trace < 0.0 ? -trace : trace;
}

/// Σ K_ii δ_i², for the errors δ that round-off leaves in the unknowns.
Real round_off_energy(const ReferenceElement& e, const Kernel& kernel) {
    constexpr double epsilon = std::numeric_limits<double>::epsilon();
    // The squares of those errors, in units of the last bit. An angle comes from differences of positions.
    constexpr double of_displacement = 4;
    constexpr double of_angle = 1e5;
    Real sum{};
    for (int i = 0; i < e.hinges; ++i) sum += of_angle * kernel.tangent()[i][i];
    for (int node = 0; node < e.nodes; ++node) {
        const Real3 u = node_of(e, kernel.unknowns.data(), node);
        sum += of_displacement * dot(u, u) * node_trace(e, kernel, node);
    }
    return epsilon * epsilon * sum;
}

/// a K + c G. Both geometric stiffnesses are linear in the stresses, so one pass forms their sum.
Real form_stiffness(const System& system, const Batch& batch, const Terms& terms, Kernel& kernel) {
    const State& state = system.state;
    const bool stressed = terms.stiffness == Stiffness::tangent;
    state.measure(batch, kernel);
    if (terms.move != nullptr) state.extrapolate_stresses(batch, kernel, *terms.move);
    set_weights(batch.cells, kernel);
    if (system.loads.has_heat())
        kernel.wall->heat_energy =
            heat_energy(batch.cells, kernel, system.loads.heat(batch, Blend::at(state.current.t + terms.rise)));
    Derivatives wanted{
        .strains = state.linear() || terms.iterated_forces ? state.iterate(batch) : Strains{kernel.samples.data()},
        .material = terms.stiffness != Stiffness::none,
        .iterate = stressed ? state.iterate(batch) : Strains{}};
    if (with_modes && terms.geometric != 0) {
        fill(kernel.samples, Real{});
        if (stressed) std::copy_n(wanted.iterate.values, batch.element().samples(), kernel.samples.data());
        gather(batch, terms.rate, kernel.residual.data());
        for (Real& entry : kernel.residual.first(batch.element().dofs)) entry *= terms.geometric;
        extrapolate_samples(batch.cells, kernel, kernel.residual.data(), kernel.samples.data());
        wanted.iterate = {kernel.samples.data()};
    }
    Blend blend = stressed ? Blend::at(state.current.t) : Blend{};
    blend.rate += terms.geometric;
    if (system.loads.has_heat()) {
        const std::span<Real>* room = kernel.wall->samples;
        wanted.strains = less_heat(batch.cells, system.loads.heat(batch, Blend::at(state.current.t + terms.rise)),
                                   wanted.strains, room[0].data());
        if (wanted.iterate.values != nullptr)
            wanted.iterate = less_heat(batch.cells, system.loads.heat(batch, blend), wanted.iterate, room[1].data());
    }
    const Real energy = differentiate(batch.cells, kernel, wanted);
    if (wanted.iterate.values != nullptr && system.loads.has_pressures())
        add_pressure_stiffness(batch.cells, kernel, system.loads.pressures(batch, blend));
    return energy;
}

void add_pins(const Structure& structure, const Batch& batch, std::span<const Pin> pins, Kernel& kernel) {
    for (const Pin& pin : pins) {
        const auto [index, l] = structure.seat(pin.cell);
        if (index != batch.index) continue;
        const int i = batch.element().node_dof(pin.corner) + pin.direction;
        lane(kernel.tangent()[i][i], l) += lane(node_trace(batch.element(), kernel, pin.corner), l);
    }
}

/// Above order 1 a batch takes long enough to hide the wait for the memory that comes after it.
Real form_looking_ahead(const System& system, const Batch& batch, const Terms& terms, Kernel& kernel) {
    const Structure& structure = system.structure;
    Lookahead ahead;
    system.tangent.announce(batch, ahead);
    const int next = batch.index + structure.team().size();
    if (batch.cells.weights != nullptr && next < structure.batch_count()) {
        const Batch later = structure.batch(next);
        ahead.add(std::as_bytes(std::span(later.cells.weights, later.element().weight_values())));
    }
    kernel.ahead = &ahead;
    const Real energy = form_batch(system, batch, terms, kernel);
    kernel.ahead = nullptr;
    return energy;
}

}  // namespace

Real form_batch(const System& system, const Batch& batch, const Terms& terms, Kernel& kernel) {
    const bool with_mass = with_modes && terms.mass != 0;
    const bool mass_alone = with_mass && terms.stiffness == Stiffness::none && terms.geometric == 0;
    if (mass_alone) fill(kernel.matrix, Real{});
    const Real energy = mass_alone ? Real{} : form_stiffness(system, batch, terms, kernel);
    if (with_modes) add_pins(system.structure, batch, terms.pins, kernel);
    if (const Links* links = system.structure.links;
        links != nullptr && links->has_beds() && terms.stiffness != Stiffness::none)
        add_beds(*links, batch, kernel);
    if (with_mass) add_mass(batch.cells, kernel, terms.mass);
    return energy;
}

Totals assemble(System& system, Assembly what, const Terms& terms, std::span<const double> motion,
                std::span<double> forces) {
    const Structure& structure = system.structure;
    const bool with_matrix = what == Assembly::matrix_and_forces;
    const Tangent::Share own = system.tangent.share();
    Totals totals;
    const auto form = [&](int item, int desk) {
        const Batch batch = structure.batch(own.begin + item);
        const ReferenceElement& e = batch.element();
        Kernel& kernel = structure.kernel(desk);
        const bool moved = batch.constrained && !motion.empty();
        const bool looks_ahead = !microcontroller && with_matrix && !e.first_order();
        kernel.totals = {
            .energy = (looks_ahead ? form_looking_ahead : form_batch)(
                system, batch, with_matrix || moved ? terms : Terms{.rise = terms.rise, .move = terms.move}, kernel)};
        if (system.loads.has_heat()) kernel.totals.energy += kernel.wall->heat_energy;
        kernel.totals.crushed = crushed(batch.cells, kernel);
        if (moved) {
            gather(batch, motion, kernel.work.data());
            add_matrix_product(e, kernel, kernel.work.data());
        }
        if (!with_matrix) return;
        kernel.totals.noise = round_off_energy(e, kernel);
        // The drag resists the free motion alone, and so comes after that of the supports.
        for (int i = e.node_dof(0); terms.drag > 0 && i < e.dofs; ++i) kernel.tangent()[i][i] += terms.drag;
        system.tangent.reduce(batch, kernel);
    };
    const auto merge = [&](int item, int desk) {
        const Batch batch = structure.batch(own.begin + item);
        const Kernel& kernel = structure.kernel(desk);
        if (!forces.empty()) scatter(batch, kernel.residual.data(), -1, forces);
        if (with_matrix) system.tangent.add(batch, kernel);
        for (int l = 0; l < batch.count; ++l) {
            totals.energy += 2 * lane(kernel.totals.energy, l);
            totals.noise += lane(kernel.totals.noise, l);
            if (lane(kernel.totals.crushed, l) != 0) totals.crushed_cell = structure.topology.given_cell(batch.cell[l]);
        }
    };
    if (with_matrix) {
        system.linear_noise = {};
        system.flexibility = 0;
        system.tangent.begin_matrix();
    }
    system.tangent.begin_sum(forces);
    for_each_item(structure.team(), own.count(), form, merge);
    system.tangent.end_sum(forces);
    if (const Ranks* ranks = system.tangent.ranks()) {
        ranks->sum({&totals.energy, 1});
        ranks->sum({&totals.noise, 1});
        totals.crushed_cell = static_cast<int>(ranks->largest(totals.crushed_cell));
    }
    if (structure.links == nullptr) return totals;
    const LinkTotals of_links = add_link_forces(system, -1, forces);
    totals.energy += of_links.energy;
    totals.link_noise = of_links.noise;
    if (!motion.empty()) add_link_product(system, terms, motion, -1, forces);
    if (with_matrix) add_link_matrix(system, terms);
    return totals;
}

}  // namespace hhj::detail::HHJ_WIDE
