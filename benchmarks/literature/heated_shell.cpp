// Uniform heat in one material, with E = 1e6 and α = 1e-5.
//
//   arc     a quarter circle of R = 10, t = 0.1 and ν = 0, clamped at one end. At 100 degrees it only grows, by 1e-3
//   plate   a square of side 1, t = 0.01 and ν = 0.3, pinned all round. It buckles at π² t² (m² + n²) / (12 (1 + ν) α)
//   strip   1 long, t = 0.01 and ν = 0, pinned at both ends. Beyond T* = π² t² / (12 α) it bows by
//           t √((T / T* - 1) / 3)
//
//   build/release/bin/heated_shell
#include "literature/report_modes.hpp"
#include "literature/walls.hpp"

namespace hhj::bench::heated_shell {
namespace {

enum Variant { arc, plate, strip };

constexpr double expansion = 1e-5;

void cases(CaseList& list) {
    list.add({.method = standard(3),
              .label = Name("arc/6x1"),
              .reach = Reach::quick,
              .cells_u = 6,
              .variant = arc,
              .thickness = 0.1,
              .load = 100});
    list.add({.method = standard(3),
              .label = Name("plate/6x6"),
              .reach = Reach::quick,
              .cells_u = 6,
              .cells_v = 6,
              .variant = plate,
              .thickness = 0.01,
              .load = 1});
    list.add({.method = standard(3),
              .label = Name("strip/8x1"),
              .cells_u = 8,
              .variant = strip,
              .thickness = 0.01,
              .load = pi * pi * 1e-4 / (12 * expansion)});
}

std::span<const Support> supports_of(const Case& c, const GridMesh& grid, Memory& memory) {
    if (c.variant == arc)
        return memory.list<Support>(
            {{{.edges = grid.u_min}, Hold::x | Hold::z | Hold::rotation}, {{.nodes = memory.list({0})}, Hold::y}});
    const bool all_round = c.variant == plate;
    return memory.list<Support>(
        {{{.edges = grid.u_min}, Hold::pinned},
         {{.edges = grid.u_max}, Hold::pinned},
         all_round ? Support{{.edges = grid.v_min}, Hold::pinned} : mirror({.edges = grid.v_min}, {0, 1, 0}),
         all_round ? Support{{.edges = grid.v_max}, Hold::pinned} : mirror({.edges = grid.v_max}, {0, 1, 0})});
}

Problem define(const Case& c, Memory& memory) {
    // The strip is narrow, or the stress across it would buckle it too.
    const double width = c.variant == strip ? 0.1 : 1;
    const GridMesh grid = c.variant == arc ? quarter_circle(c, 10, 1, memory)
                                           : memory.grid({c.cells_u, c.cells_v}, [=](double u, double v) {
                                                 return Vec3{u, width * v, 0};
                                             });
    return {.model = {.mesh = grid.mesh,
                      .sections = sections_of({c.thickness, 1e6, c.variant == plate ? 0.3 : 0},
                                              {.expansion = expansion}, memory),
                      .supports = supports_of(c, grid, memory),
                      .loads = memory.list<Load>(
                          {{.on = {.all_cells = true}, .type = LoadType::temperature, .temperature = c.load}})},
            .linear = c.variant == arc,
            .stable_path = c.variant == strip};
}

void solve(const Case& c, Run& run) {
    if (c.variant == plate) return report_modes(run, ModeKind::buckling, 3);
    if (c.variant == arc) {
        if (!run.advance(1)) return;
        run.report(Name("U"), motion({10, 0, 0}, along_x));
        return run.report(Name("W"), motion({10, 0, 0}, along_z));
    }
    for (const double load : {2, 4}) {
        if (!run.advance(load)) return;
        run.report(Name("|W|"), absolute(motion({0.5, 0, 0}, along_z)));
    }
    run.report_whole(Name("bifurcation"), Gauge::Kind::first_critical);
}

}  // namespace

extern const Benchmark benchmark{"heated_shell", cases, define, solve};

}  // namespace hhj::bench::heated_shell
