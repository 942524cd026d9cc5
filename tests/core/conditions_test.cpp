// Supports, loads and results, against closed forms.
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

void check_balance(const Summary& summary) {
    const double scale = norm(summary.applied_force) + norm(summary.applied_moment) + summary.energy;
    CHECK(norm(summary.applied_force + summary.reaction_force) < 1e-7 * scale);
    CHECK(norm(summary.applied_moment + summary.reaction_moment) < 1e-7 * scale);
}

/// A sector of a tube of radius 2 and length 1 about z, on symmetry planes, with its normal outward.
Shell sector(double angle, Shape shape) {
    Shell shell({6, 1, 4, shape}, [=](double u, double v) { return rotate({0, 0, angle * u}, {2, 0, v}); });
    shell.supports = {{{.edges = shell.u_min}, Hold::symmetry, {0, 1, 0}},
                      {{.edges = shell.u_max}, Hold::symmetry, rotate({0, 0, angle}, {0, 3, 0})},
                      {{.edges = shell.v_min}, Hold::z}};
    return shell;
}

}  // namespace

TEST_CASE("a linear cantilever has the deflection, moment, stress, energy and reactions of beam theory") {
    for (const Shape shape : shapes) {
        for (const Membrane membrane : {Membrane::regge, Membrane::l2, Membrane::full}) {
            INFO("shape ", shape, ", membrane ", membrane);
            Shell shell = cantilever({3, 2, 1, shape}, {600, 0, 3});
            shell.options = {.method = {3, Formulation::standard, membrane}, .linear = true};
            shell.solve();
            CHECK(shell.at({10, 0.3, 0}).displacement[2] == near(3 * 1000 / 300.0, 1e-9));
            CHECK(shell.at({10, 0.3, 0}).displacement[0] == near(600 * 10 / 1.2e5, 1e-9));
            const PointResult point = shell.at({4, 0.5, 0});
            CHECK(point.moment[0] == near(3 * 6, 1e-9));
            CHECK(point.membrane_force[0] == near(600, 1e-9));
            CHECK(point.stress_top[0] == near(6000 - 6 * 18 / 0.01, 1e-9));
            CHECK(point.von_mises == near(6000 + 6 * 18 / 0.01, 1e-9));
            const Summary summary = shell.analysis.summary();
            CHECK(summary.energy == near(0.5 * (3 * 10 + 600 * 0.05), 1e-9));
            CHECK(norm(summary.reaction_force - Vec3{-600, 0, -3}) < 1e-7);
            CHECK(norm(summary.reaction_moment - Vec3{-1.5, 30, 300}) < 1e-7);
        }
    }
}

TEST_CASE("each cell has its own section") {
    Shell shell = cantilever({2, 1}, {0, 0, 1});
    shell.sections = {{0.2, 1.2e6, 0, 5}, {0.1, 1.2e6, 0, 7}};
    shell.cell_sections = {0, 1};
    shell.options.linear = true;
    shell.solve();
    CHECK(shell.at({10, 0, 0}).displacement[2] == near((1000 - 125) / 2400.0 + 125 / 300.0, 1e-9));
    CHECK(shell.analysis.summary().mass == near(5 * 0.2 * 5 + 5 * 0.1 * 7, 1e-12));
}

TEST_CASE("area force, gravity and a linear pressure are the same load") {
    for (const Load& load : {Load{{.all_cells = true}, LoadType::area_force, {0, 0, -2}},
                             Load{{.all_cells = true}, LoadType::gravity, {0, 0, -10}},
                             Load{{.all_cells = true}, LoadType::pressure, {}, 2}}) {
        Shell shell = cantilever({2, 1}, {});
        shell.sections[0].density = 2;
        shell.loads = {load};
        shell.options = {.method = {4}, .linear = true};
        shell.solve();
        CHECK(shell.at({10, 0, 0}).displacement[2] == near(-2 * 1e4 / 800, 1e-9));
        CHECK(shell.analysis.summary().applied_force[2] == near(-20, 1e-12));
    }
}

TEST_CASE("a prescribed displacement takes the force that would have caused it") {
    Shell loaded = cantilever({6, 1}, {0, 0, 3});
    loaded.solve();
    const Vec3 tip = loaded.at({10, 0, 0}).displacement;

    Shell pushed = cantilever({6, 1}, {});
    pushed.supports.push_back({{.edges = pushed.u_max}, Hold::z, {}, {0, 0, tip[2]}});
    pushed.solve();
    CHECK(pushed.at({10, 0, 0}).displacement[0] == near(tip[0], 1e-6));
    // Each of the two corners takes half of an even line force.
    Vec3 force;
    require_ok(pushed.analysis.reaction(pushed.node({10, 1, 0}), force));
    CHECK(force[2] == near(3.0 / 2, 1e-3));
    check_balance(pushed.analysis.summary());
}

TEST_CASE("a prescribed rotation bends a strip into an arc") {
    for (const double angle : {1.0, 5.0}) {
        Shell shell = cantilever({12, 1}, {});
        shell.sections[0] = {0.001, 1.2e12};
        shell.supports.push_back({{.edges = shell.u_max}, Hold::rotation, {}, {}, {0, -angle, 0}});
        shell.supports.push_back({{.all_cells = true}, Hold::y});
        shell.solve();
        const Vec3 arc{10 * std::sin(angle) / angle - 10, 0, 10 * (1 - std::cos(angle)) / angle};
        CHECK(norm(shell.at({10, 0, 0}).displacement - arc) < 1e-4);
        CHECK(shell.analysis.summary().energy == near(0.5 * 100 * angle * angle / 10, 1e-5));
    }
}

TEST_CASE("supports that move rigidly carry the shell along without strain") {
    Shell shell = cantilever({3, 1}, {});
    shell.supports[0].displacement = {1, 2, 3};
    shell.supports[0].rotation = {0, -2, 0};
    shell.solve();
    CHECK(norm(shell.at({10, 0, 0}).displacement - Vec3{10 * std::cos(2) - 9, 2, 10 * std::sin(2) + 3}) < 1e-9);
    CHECK(shell.analysis.summary().energy < 1e-15);
    CHECK(shell.analysis.summary().steps <= 4);
}

TEST_CASE("a support on cells holds their interior too") {
    Shell shell = cantilever({2, 1}, {});
    shell.supports = {{{.edges = shell.u_min}, Hold::x | Hold::y}, {{.all_cells = true}, Hold::z, {}, {0, 0, 0.5}}};
    shell.loads = {{{.all_cells = true}, LoadType::area_force, {0, 0, 7}}};
    shell.solve();
    CHECK(shell.at({2.2, 0.4, 0}).displacement[2] == near(0.5, 1e-12));
    CHECK(shell.analysis.summary().reaction_force[2] == near(-70, 1e-10));
}

TEST_CASE("a tube on oblique symmetry planes swells under follower pressure as the closed form says") {
    for (const Shape shape : shapes) {
        Shell shell = sector(0.7, shape);
        shell.sections = {{0.002, 1e6}};
        shell.loads = {{{.all_cells = true}, LoadType::pressure, {}, -220}};
        shell.solve();
        // With ν = 0 the hoop force is E t (λ² - 1) / 2 = p R, whence λ = 1.2.
        const Vec3 point = rotate({0, 0, 0.7}, {2, 0, 0.5});
        CHECK(norm(shell.at(point).displacement - 0.2 * Vec3{point[0], point[1], 0}) < 1e-5);
        CHECK(shell.analysis.summary().iterations <= 7);
        check_balance(shell.analysis.summary());
    }
}

TEST_CASE("pressure with free edges converges quadratically, and stays in balance") {
    Shell shell = cantilever({6, 2}, {0, 1, 0});
    shell.sections[0].poisson = 0.3;
    shell.loads.push_back({{.all_cells = true}, LoadType::pressure, {}, -1.2});
    shell.solve();
    CHECK(shell.at({10, 0, 0}).normal[0] < -0.9);
    // From 1 % away, three iterations reach the tolerance only with the whole tangent.
    const int before = shell.analysis.summary().iterations;
    require_ok(shell.analysis.advance(1.01));
    CHECK(shell.analysis.summary().iterations - before <= 3);
    check_balance(shell.analysis.summary());
}

TEST_CASE("a strip with free sides is rolled up three times") {
    for (const int order : {1, 3}) {
        Shell shell = cantilever({order == 1 ? 48 : 30, 1}, {});
        shell.sections[0] = {0.01, 1.2e9};
        shell.loads = {{{.edges = shell.u_max}, LoadType::line_moment, {0, -60 * pi, 0}}};
        shell.options.method.order = order;
        shell.solve();
        const double tolerance = order == 1 ? 1e-7 : 3e-3;
        CHECK(norm(shell.at({10, 0.5, 0}).displacement - Vec3{-10, 0, 0}) < tolerance);
        CHECK(shell.analysis.summary().energy == near(0.5 * 60 * pi * 6 * pi, tolerance));
        check_balance(shell.analysis.summary());
    }
}

TEST_CASE("a point is found on a curved surface, and one far from it is refused") {
    Shell shell = sector(1.5, Shape::triangle);
    require_ok(shell.bind());
    const Vec3 on_surface = rotate({0, 0, 0.81}, {2, 0, 0.37});
    CHECK(norm(shell.at(rotate({0, 0, 0.81}, {2.1, 0, 0.37})).position - on_surface) < 1e-4);
    CHECK(norm(shell.at(rotate({0, 0, 0.81}, {2, 0, 1.2})).position - Vec3{on_surface[0], on_surface[1], 1}) < 1e-4);
    PointResult result;
    CHECK(shell.analysis.probe({9, 9, 9}, result).code == Code::invalid_argument);
    Location location;
    require_ok(shell.analysis.locate(on_surface, location));
    require_ok(shell.analysis.evaluate(location, result));
    CHECK(norm(result.position - on_surface) < 1e-5);
    CHECK(shell.analysis.evaluate({0, {0.8, 0.8}}, result).code == Code::invalid_argument);
    CHECK(shell.analysis.evaluate({99, {}}, result).place.cell == 99);
}
