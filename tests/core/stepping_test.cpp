// Convergence at the extremes, warm starts, and what a failure leaves behind.
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

TEST_CASE("no load, tiny loads and unloading converge") {
    Shell shell({6, 1, 3}, [](double u, double v) { return rotate({0.3, 0.2, 0.1}, rotate({0, u, 0}, {0, v, 10})); });
    shell.supports = {{{.edges = shell.u_min}, Hold::clamped}};
    shell.loads = {{{.edges = shell.u_max}, LoadType::total_force, {0, 0, 1}}};
    const Vec3 tip = shell.nodes.back();
    shell.options.linear = true;
    shell.solve();
    const Vec3 linear = shell.at(tip).displacement;

    shell.options.linear = false;
    shell.solve(0);
    CHECK(shell.at(tip).displacement == Vec3{});
    for (const double load : {1e-8, 1e-12, 1e-16, 1e-25}) {
        INFO("load ", load);
        shell.solve(load);
        CHECK(norm(1 / load * shell.at(tip).displacement - linear) < 1e-5 * norm(linear));
    }
    require_ok(shell.analysis.advance(2));
    require_ok(shell.analysis.advance(0));
    CHECK(norm(shell.at(tip).displacement) < 1e-9);
}

TEST_CASE("a very thin strip converges to the elastica") {
    for (const double thickness : {1e-3, 1e-4}) {
        const Vec3 turn{0.4, -0.3, 0.8};
        Shell shell = cantilever({10, 1}, rotate(turn, {0, 0, 4}));
        for (Vec3& x : shell.nodes) x = rotate(turn, x);
        shell.sections = {{thickness, 1200 / std::pow(thickness, 3)}};
        shell.solve();
        CHECK(norm(shell.at(rotate(turn, {10, 0.5, 0})).displacement - rotate(turn, {-3.2894, 0, 6.6996})) < 3e-4);
    }
}

TEST_CASE("changed loads and prescribed values start from the last state") {
    const auto make = [](const Vec3& force, double lift) {
        Shell shell = cantilever({8, 1}, force);
        shell.supports[0].displacement = {0, 0, lift};
        shell.options.method.order = 2;
        return shell;
    };
    Shell cold = make({0.1, 0.05, 4.1}, 0.02);
    cold.solve();

    Shell warm = make({0, 0, 4}, 0);
    warm.solve();
    const int before = warm.analysis.summary().iterations;
    warm.loads[0].vector = cold.loads[0].vector;
    warm.supports[0].displacement = cold.supports[0].displacement;
    require_ok(warm.analysis.advance(1));
    CHECK(norm(warm.at({10, 0, 0}).displacement - cold.at({10, 0, 0}).displacement) < 1e-8);
    CHECK(warm.analysis.summary().iterations - before <= 3);

    warm.supports[0].hold = Hold::pinned;
    CHECK(warm.analysis.advance(1).code == Code::invalid_model);
}

TEST_CASE("each call of iterate does one iteration, and can follow a moving target") {
    Shell whole = cantilever({8, 1}, {0, 0, 4});
    whole.solve();

    Shell shell = cantilever({8, 1}, {0, 0, 4});
    require_ok(shell.bind());
    require_ok(shell.analysis.aim(1));
    int calls = 1;
    while (shell.analysis.iterate().code == Code::in_progress) CHECK(shell.analysis.summary().iterations == calls++);
    CHECK(shell.at({10, 0, 0}).displacement == whole.at({10, 0, 0}).displacement);

    require_ok(shell.bind());
    for (int tick = 1; tick <= 50; ++tick) {
        require_ok(shell.analysis.aim(tick / 50.0));
        CHECK(shell.analysis.iterate().code == Code::in_progress);
    }
    CHECK(norm(shell.at({10, 0, 0}).displacement - whole.at({10, 0, 0}).displacement) < 0.01);
    require_ok(shell.analysis.advance(1));
    CHECK(norm(shell.at({10, 0, 0}).displacement - whole.at({10, 0, 0}).displacement) < 1e-8);
}

TEST_CASE("a cancelled or failed solve leaves the last converged state") {
    Shell shell = cantilever({8, 1}, {0, 0, 4});
    int allowed = 1000;
    shell.cancel_after(allowed);
    Code expected = Code::cancelled;
    SUBCASE("cancelled") {}
    SUBCASE("out of iterations") {
        shell.options.progress = nullptr;
        shell.options.max_iterations = 4;
        expected = Code::not_converged;
    }
    shell.solve(0.05);
    const PointResult before = shell.at({5, 0, 0});
    allowed = 2;
    CHECK(shell.analysis.advance(1.5).code == expected);
    CHECK(shell.analysis.summary().load_factor == 0.05);
    CHECK(shell.at({5, 0, 0}).displacement == before.displacement);
    CHECK(shell.at({5, 0, 0}).moment[0] == near(before.moment[0], 1e-8));
    allowed = 1000;
    require_ok(shell.analysis.advance(0.06));
}
