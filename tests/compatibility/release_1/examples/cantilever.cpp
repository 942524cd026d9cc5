// A strip, clamped at one end, under a force at the other. The elastica lifts its tip by 6.6996.
#include <cmath>
#include <cstdio>
#include <hhj/analysis.hpp>
#include <hhj/grid.hpp>
#include <vector>

int main() {
    const hhj::Grid grid{.cells_u = 8, .cells_v = 1};
    std::vector<std::byte> mesh_memory(hhj::grid_bytes(grid));
    hhj::GridMesh strip;
    const auto surface = [](double u, double v) { return hhj::Vec3{10 * u, v, 0}; };
    if (!hhj::make_grid(grid, surface, mesh_memory, strip)) return 1;

    const hhj::Section sections[] = {{.thickness = 0.1, .young = 1.2e6, .poisson = 0}};
    const hhj::Support supports[] = {{.on = {.edges = strip.u_min}, .hold = hhj::Hold::clamped}};
    const hhj::Load loads[] = {{.on = {.edges = strip.u_max}, .type = hhj::LoadType::total_force, .vector = {0, 0, 4}}};
    const hhj::Model model{strip.mesh, sections, supports, loads};

    hhj::Analysis analysis;
    std::vector<std::byte> buffer;
    hhj::Status status;
    while ((status = analysis.bind(model, {}, buffer)).bytes_needed > 0) buffer.resize(status.bytes_needed);

    hhj::PointResult tip;
    if (status) status = analysis.advance(1.0);
    if (status) status = analysis.probe({10, 0.5, 0}, tip);
    std::printf("%s: the tip rises by %.4f\n", status.message().text, tip.displacement[2]);
    return std::abs(tip.displacement[2] - 6.6996) < 0.001 ? 0 : 1;
}
