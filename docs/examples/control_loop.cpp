// A strip follows a measured force with one Newton iteration a tick, and without a heap. The force rises for 100 ticks
// and then stays at 4, under which the elastica lifts its tip by 6.6996.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <hhj/analysis.hpp>
#include <hhj/grid.hpp>

namespace {

std::byte mesh_memory[1 << 12];
std::byte buffer[1 << 20];

double measured_force(int tick) { return 4 * std::min(tick / 100.0, 1.0); }

}  // namespace

int main() {
    hhj::GridMesh strip;
    const auto surface = [](double u, double v) { return hhj::Vec3{10 * u, v, 0}; };
    if (!hhj::make_grid({.cells_u = 8, .cells_v = 1}, surface, mesh_memory, strip)) return 1;
    const hhj::Section sections[] = {{.thickness = 0.1, .young = 1.2e6}};
    const hhj::Support supports[] = {{.on = {.edges = strip.u_min}, .hold = hhj::Hold::clamped}};
    hhj::Load loads[] = {{.on = {.edges = strip.u_max}, .type = hhj::LoadType::total_force}};

    hhj::Analysis analysis;
    hhj::Location tip;
    hhj::PointResult result;
    hhj::Status status = analysis.bind({strip.mesh, sections, supports, loads}, {}, buffer);
    if (status) status = analysis.locate({10, 0.5, 0}, tip);
    if (!status) return 1;

    for (int tick = 1; tick <= 105; ++tick) {
        loads[0].vector[2] = measured_force(tick);
        status = analysis.aim(1);
        if (status) status = analysis.iterate();  // ok in equilibrium, and in_progress on the way there
        if (!status && status.code != hhj::Code::in_progress) break;
        if (!analysis.evaluate(tip, result)) break;  // the current iterate; `tip` is from `locate`
    }

    std::printf("%s: the tip has risen by %.4f\n", status.message().text, result.displacement[2]);
    return status && std::abs(result.displacement[2] - 6.6996) < 0.001 ? 0 : 1;
}
