// Limit points and bifurcations, against closed forms.
#include "truss.hpp"

using namespace hhj;
using namespace hhj::test;

TEST_CASE("arc length passes and locates both limit points, whatever the size of the load") {
    for (const double load : {1.01, 3.0, 1000.0}) {
        INFO("load ", load);
        Truss truss(load);
        require_ok(truss.shell.bind());
        require_ok(truss.shell.analysis.follow(1));
        CHECK(truss.exact_load() == near(load, 1e-8));
        REQUIRE(truss.limits().size() == 2);
        CHECK(truss.limits()[0] * load == near(1, 1e-4));
        CHECK(truss.limits()[1] * load == near(-1, 1e-4));
        const Summary summary = truss.shell.analysis.summary();
        CHECK((summary.stable && !summary.snapped && summary.bifurcations == 0));
    }
}

TEST_CASE("arc length ends at the first crossing") {
    for (const double load : {0.5, 0.9999}) {
        Truss truss(load);
        require_ok(truss.shell.bind());
        require_ok(truss.shell.analysis.follow(1));
        CHECK(truss.exact_load() == near(load, 1e-8));
        CHECK(truss.limits().empty());
    }
}

TEST_CASE("load control never leaps a snap-through unseen") {
    for (const double load : {0.99, 1.01, 2.0, 30.0, 1e4}) {
        INFO("load ", load);
        Truss truss(load);
        truss.shell.solve();
        CHECK(truss.exact_load() == near(load, 1e-8));
        CHECK(truss.shell.analysis.summary().snapped == (load > 1));
        if (load < 1) continue;
        CHECK(truss.shell.analysis.summary().first_critical.load_factor * load == near(1, 1e-3));
        // And back, through the other one.
        require_ok(truss.shell.analysis.advance(-1));
        CHECK(truss.exact_load() == near(-load, 1e-8));
        CHECK(truss.limits().size() == 4);
    }
}

TEST_CASE("arc length follows a prescribed displacement through snap-back") {
    // The truss, pushed through a soft vertical strip: the push must turn back for the apex to go on.
    Truss truss(0);
    Shell& shell = truss.shell;
    shell.nodes.insert(shell.nodes.end(), {{1, 0, 10}, {1, 1, 10}});
    shell.add_cell({2, 4, 5, 3});
    const std::vector<Edge> top{{4, 5}};
    shell.sections = {{0.1, 1.2e6}, {0.01, 6e4}};
    shell.cell_sections = {0, 1};
    shell.loads.clear();
    shell.supports.push_back({{.edges = top}, Hold::pinned, {}, {0, 0, -0.2}});
    require_ok(shell.bind());
    require_ok(shell.analysis.follow(1));
    CHECK(truss.limits().size() == 2);
    CHECK(shell.at({1, 0.5, 10}).displacement[2] == near(-0.2, 1e-12));
    CHECK(shell.at({1, 0.5, Truss::rise}).displacement[2] < -2 * Truss::rise);
}

TEST_CASE("a perfect column passes its bifurcation, and an imperfect one takes the stable branch") {
    const double euler = pi * pi * 100 / 400;
    for (const bool by_arc : {false, true}) {
        INFO("by arc length ", by_arc);
        Shell perfect = cantilever({6, 1}, {-euler / 0.47, 0, 0});
        require_ok(perfect.bind());
        require_ok(by_arc ? perfect.analysis.follow(1) : perfect.analysis.advance(1));
        const Summary summary = perfect.analysis.summary();
        CHECK((!summary.stable && summary.bifurcations == 1 && summary.limit_points == 0));
        CHECK(summary.first_critical.bracket[0] < 0.47);
        CHECK(summary.first_critical.bracket[1] > 0.47);
        CHECK(summary.first_critical.bracket[1] - summary.first_critical.bracket[0] < 0.003);

        // At 1.8848 times Euler's load the elastica's tip has turned by 120°, and stands 0.8032 L aside.
        Shell bent = cantilever({8, 1}, {-1.8848 * euler, 0, 1e-3 * euler});
        require_ok(bent.bind());
        require_ok(by_arc ? bent.analysis.follow(1) : bent.analysis.advance(1));
        CHECK(bent.analysis.summary().stable);
        CHECK(bent.at({10, 0.5, 0}).displacement[2] == near(8.032, 2e-3));
    }
}

TEST_CASE("small increments pass a snap-through too") {
    Truss truss(1);
    truss.shell.solve(0.995);
    require_ok(truss.shell.analysis.advance(1.005));
    CHECK(truss.exact_load() == near(1.005, 1e-8));
    CHECK(truss.limits().size() == 2);
}

TEST_CASE("a solve that stopped within a snap-through goes on from there") {
    Truss truss(2);
    truss.shell.options.max_iterations = 25;
    require_ok(truss.shell.bind());
    int stops_while_unstable = 0;
    for (int call = 0; call < 50 && !truss.shell.analysis.advance(1); ++call) {
        stops_while_unstable += truss.shell.analysis.summary().stable ? 0 : 1;
        CHECK(truss.shell.analysis.iterate().code == Code::not_converged);
    }
    CHECK(stops_while_unstable > 0);
    CHECK(truss.exact_load() == near(2, 1e-8));
    CHECK(truss.limits().size() == 2);
    CHECK(truss.shell.analysis.summary().bifurcations == 0);
}

TEST_CASE("advance from within a step still sees a snap-through") {
    Truss truss(30);
    require_ok(truss.shell.bind());
    require_ok(truss.shell.analysis.aim(0.01));
    REQUIRE(truss.shell.analysis.iterate().code == Code::in_progress);
    require_ok(truss.shell.analysis.advance(1));
    CHECK(truss.shell.analysis.summary().snapped);
}

TEST_CASE("past a bifurcation the last stable load stays, and unloading brackets it again") {
    for (const bool by_arc : {false, true}) {
        Shell column = cantilever({6, 1}, {-pi * pi / 4 / 0.47, 0, 0});
        column.solve(0.8);
        require_ok(column.analysis.advance(0.1 + 0.2 + 0.6));
        require_ok(column.analysis.follow(0.9));
        CHECK(column.analysis.summary().last_stable_load_factor == near(0.47, 0.005));
        require_ok(by_arc ? column.analysis.follow(0) : column.analysis.advance(0));
        CHECK(column.analysis.summary().stable);
        CHECK(column.analysis.summary().bifurcations == 2);
    }
}

TEST_CASE("an arch whose path branches jumps to the state that its symmetric half snaps to") {
    const auto arch = [](int cells, double span) {
        Shell shell({cells, 1, 2}, [=](double u, double v) {
            return Vec3{span * u, v, 0.3 * std::sin(pi * span * u / 10)};
        });
        shell.loads = {{{.all_cells = true}, LoadType::area_force, {0, 0, -6.5}}};
        return shell;
    };
    Shell whole = arch(10, 10);
    whole.supports = {{{.edges = whole.u_min}, Hold::pinned}, {{.edges = whole.u_max}, Hold::pinned}};
    whole.solve();
    const Summary summary = whole.analysis.summary();
    CHECK((summary.stable && summary.snapped && summary.jumps > 0));

    Shell half = arch(5, 5);
    half.supports = {{{.edges = half.u_min}, Hold::pinned}, {{.edges = half.u_max}, Hold::x | Hold::rotation}};
    half.solve();
    CHECK(half.at({5, 0.5, 0.3}).displacement[2] < -0.6);
    CHECK(whole.at({5, 0.5, 0.3}).displacement[2] == near(half.at({5, 0.5, 0.3}).displacement[2], 1e-6));
}

TEST_CASE("a buckled column straightens when unloaded, however slight its imperfection") {
    for (const double side_load : {1e-3, 1e-5}) {
        Shell column = cantilever({6, 1}, {-1.5 * pi * pi / 4, 0, side_load});
        column.solve();
        CHECK(column.at({10, 0.5, 0}).displacement[2] > 7);
        require_ok(column.analysis.advance(0));
        CHECK(norm(column.at({10, 0.5, 0}).displacement) < 1e-9);
    }
}
