// Distorted quadrilaterals are solved as two triangles, and callers still see their own cells.
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// A square of side 2 in four cells, the first with a corner near 180°, and the middle node at (x, x).
Shell wide_corner(int geometric_order, double x = 0.51) {
    Shell shell({2, 2, geometric_order}, [=](double u, double v) {
        const double hat = (1 - std::abs(2 * u - 1)) * (1 - std::abs(2 * v - 1));
        return Vec3{2 * u + (x - 1) * hat, 2 * v + (x - 1) * hat, 0};
    });
    shell.cut_distorted = true;
    shell.options.linear = true;
    shell.supports = {{{.edges = shell.u_min}, Hold::symmetry, {1, 0, 0}},
                      {{.edges = shell.v_min}, Hold::symmetry, {0, 1, 0}},
                      {{.edges = shell.u_max}, Hold::z}};
    shell.loads = {{{.edges = shell.u_max}, LoadType::line_force, {10, 0, 0}}};
    return shell;
}

}  // namespace

TEST_CASE("cut cells pass the patch test, and results are at the quadrilateral's own coordinates") {
    for (int geometric_order = 1; geometric_order <= 4; ++geometric_order) {
        Shell cut = wide_corner(geometric_order);
        Shell whole = wide_corner(geometric_order);
        whole.cut_distorted = false;
        cut.solve();
        whole.solve();
        Random random(1);
        for (int trial = 0; trial < 40; ++trial) {
            const auto coordinate = [&] { return std::clamp(0.5 + 0.7 * random.number(), 0.0, 1.0); };
            const Location at{random.below(4), {coordinate(), coordinate()}};
            PointResult a, b, back;
            require_ok(cut.analysis.evaluate(at, a));
            require_ok(whole.analysis.evaluate(at, b));
            CHECK(norm(a.position - b.position) < 1e-10);
            CHECK(a.von_mises == near(100, 1e-9));

            Location found;
            require_ok(cut.analysis.locate(a.position, found));
            require_ok(cut.analysis.evaluate(found, back));
            CHECK(norm(back.position - a.position) < 1e-8);
        }
        PointResult unused;
        CHECK(cut.analysis.evaluate({4, {0.1, 0.1}}, unused).code == Code::invalid_argument);
    }
}

TEST_CASE("selections and sections cover both halves of a cut cell") {
    Shell shell = wide_corner(2);
    const int first[] = {0};
    const int last[] = {3};
    shell.sections = {{0.1, 1.2e6, 0, 0}, {0.1, 1.2e6, 0, 10}};
    shell.cell_sections = {1, 0, 0, 0};
    shell.supports = {{{.cells = last}, Hold::clamped}};
    shell.loads = {{{.cells = first}, LoadType::area_force, {1, 0, 0}},
                   {.on = {.cells = first}, .type = LoadType::pressure, .pressure = 1},
                   {shell.at_node({0.3775, 0.3775, 0}), LoadType::force, {0, 1, 0}}};
    shell.solve();
    const Summary summary = shell.analysis.summary();
    CHECK(summary.mass == near(0.51, 1e-12));
    CHECK(norm(summary.applied_force - Vec3{0.51, 1, -0.51}) < 1e-12);
    CHECK(norm(shell.at({1.8, 1.2, 0}).displacement) + norm(shell.at({1.2, 1.8, 0}).displacement) == 0);
}

TEST_CASE("order 1 and the published formulation cut nothing") {
    for (const Method& method : {Method{1}, Method{3, Formulation::published}}) {
        Shell cut = wide_corner(1);
        Shell whole = wide_corner(1);
        whole.cut_distorted = false;
        cut.options.method = whole.options.method = method;
        require_ok(cut.bind());
        require_ok(whole.bind());
        CHECK(cut.analysis.size().bytes == whole.analysis.size().bytes);
    }
}

TEST_CASE("a corner a little beyond 180° is cut, and a deep notch is refused under its own number") {
    Shell shell = wide_corner(1, 0.45);
    shell.solve();
    CHECK(shell.at({0.45, 0.45, 0}).von_mises == near(100, 1e-9));
    const Status status = wide_corner(1, 0.2).bind();
    CHECK(status.code == Code::invalid_model);
    CHECK(status.place.cell == 0);
}
