// A perfectly straight column, loaded to three times Euler's load. The stable path must find the buckled shape by
// itself, and follow it until the tip hangs below the foot.
//
//      ↓ P
//      │        length 10, width 1, t = 0.01, E = 1.2e7, ν = 0, so EI = 1
//      │        the load factor is P over π² EI / (4 L²)
//     ─┴─
//
// With the elliptic integrals K and E of modulus sin(θ/2), for the tip's angle θ, the load factor is (2K/π)², and the
// tip moves sideways by 2 L sin(θ/2) / K and down by 2 L (1 - E/K).
//
//   build/release/bin/elastica
#include "harness/benchmark.hpp"

namespace hhj::bench::elastica {
namespace {

constexpr double length = 10;

void cases(CaseList& list) {
    list.add({.method = standard(3), .label = Name("8x1"), .reach = Reach::quick, .cells_u = 8});
    list.add({.method = standard(3), .label = Name("16x1/triangles"), .cells_u = 16, .shape = Shape::triangle});
}

Problem define(const Case& c, Memory& memory) {
    const GridMesh strip = memory.grid({c.cells_u, 1, 1, c.shape}, [](double u, double v) {
        return Vec3{length * u, v, 0};
    });
    constexpr double euler = pi * pi / (4 * length * length);
    return {.model = {.mesh = strip.mesh,
                      .sections = memory.list<Section>({{.thickness = 0.01, .young = 1.2e7}}),
                      .supports = memory.list<Support>({{.on = {.edges = strip.u_min}, .hold = Hold::clamped}}),
                      .loads = memory.list<Load>(
                          {{.on = {.edges = strip.u_max}, .type = LoadType::total_force, .vector = {-euler, 0, 0}}})},
            .stable_path = true};
}

void solve(const Case& /*c*/, Run& run) {
    for (const double load : {1.02, 1.1, 1.5, 2.0, 3.0}) {
        if (!run.advance(load)) return;
        const Vec3 tip{length, 0.5, 0};
        run.report(Name("|W|"), absolute(motion(tip, along_z)));
        run.report(Name("-U"), motion(tip, along_x, -1));
    }
    const Summary summary = run.analysis().summary();
    run.report_whole(Name("bifurcation"), Gauge::Kind::first_critical);
    run.report_at(1, Name("jumps"), summary.jumps);
}

}  // namespace

extern const Benchmark benchmark{"elastica", cases, define, solve};

}  // namespace hhj::bench::elastica
