// Rebuilding curved surfaces from facets, at two sizes: the time should grow as the number of cells.
#include <cmath>

#include "harness/host.hpp"
#include "hhj/io.hpp"
#include "timing/timing.hpp"

namespace hhj::bench {
namespace {

/// No quadric fits these waves, so every node takes the longer way.
double wave_height(double x, double y) { return 0.05 * std::sin(20 * x) * std::cos(14 * y); }
double dome_height(double x, double y) { return std::sqrt(4 - x * x - y * y); }

void time_smoothing(benchmark::State& state, double (*height)(double, double), Shape shape, int cells) {
    Host host;
    const int side = static_cast<int>(std::lround(std::sqrt(shape == Shape::triangle ? cells / 2 : cells)));
    const GridMesh facets = host.grid({side, side, 1, shape}, [&](double u, double v) {
        return Vec3{u, v, height(u, v)};
    });
    for ([[maybe_unused]] const auto iteration : state) {
        const io::SmoothMesh smooth({.mesh = facets.mesh});
        double miss = 0;
        for (const Vec3& node : smooth.mesh().nodes)
            miss = std::max(miss, std::abs(node[2] - height(node[0], node[1])));
        require(miss < 0.25 * smooth.largest_move(), "the new nodes are not on the surface");
    }
    state.counters["cells"] = rate(facets.mesh.cell_count());
}

}  // namespace

void add_smoothing_timings() {
    for (const auto& [name, height] : {std::pair("dome", &dome_height), std::pair("waves", &wave_height)}) {
        for (const Shape shape : {Shape::triangle, Shape::quadrilateral}) {
            for (const int cells : {10000, 100000}) {
                const std::string shape_name = shape == Shape::triangle ? "/triangles/" : "/quadrilaterals/";
                add_timing(
                    "smoothing/" + (name + shape_name) + std::to_string(cells), benchmark::kMillisecond,
                    [=, height = height](benchmark::State& state) { time_smoothing(state, height, shape, cells); });
            }
        }
    }
}

}  // namespace hhj::bench
