// Loads that change between solves, and in a control loop.
#include "truss.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// Of the cantilever, as a column.
constexpr double euler = pi * pi / 4;

Shell first_order_strip(const Vec3& force) {
    Shell shell = cantilever({8, 1}, force);
    shell.options.method.order = 1;
    return shell;
}

Vec3 tip_of(const Shell& shell) { return shell.at({10, 0.5, 0}).displacement; }

Vec3 cold_tip(const Vec3& force) {
    Shell shell = first_order_strip(force);
    shell.solve();
    return tip_of(shell);
}

/// One period of a control loop.
Code tick(Shell& shell) {
    require_ok(shell.analysis.aim(1));
    const Status status = shell.analysis.iterate();
    if (status.code != Code::in_progress) require_ok(status);
    return status.code;
}

}  // namespace

TEST_CASE("after loads have changed in proportion, load factors are those of the new loads") {
    Shell shell = cantilever({4, 1}, {-0.1, 0, 0});
    shell.solve();
    shell.loads[0].vector[0] = -2 * euler;
    require_ok(shell.analysis.advance(1));
    const CriticalPoint point = shell.analysis.summary().first_critical;
    CHECK(point.bracket[0] < 0.5);
    CHECK(point.bracket[1] > 0.5);
    CHECK(point.load_factor == near(0.5, 0.005));
}

TEST_CASE("a force can be moved along the strip") {
    // w(L) = F a² (3 L - a) / (6 E I) for a force at a.
    Shell shell = cantilever({40, 1}, {});
    shell.options.method.order = 1;
    const auto force_at = [&](double a) {
        return Load{.on = shell.select({shell.node({a, 0, 0}), shell.node({a, 1, 0})}), .vector = {0, 0, 5e-4}};
    };
    shell.loads[0] = force_at(10);
    shell.solve();
    for (const double a : {8, 6, 4, 9, 5, 10}) {
        shell.loads[0] = force_at(a);
        require_ok(shell.analysis.advance(1));
        CHECK(tip_of(shell)[2] == near(1e-3 * a * a * (30 - a) / 600, 2e-3));
        CHECK(shell.analysis.summary().applied_moment[1] == near(-1e-3 * a, 1e-6));
    }

    // A microcontroller has kept room for the loads that it was bound with.
    shell.loads[0].on = shell.select({0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75});
    if (const Status status = shell.analysis.advance(1)) {
        CHECK(shell.analysis.summary().applied_force[2] == near(8e-3, 1e-12));
    } else {
        CHECK(std::string(vector_instructions()) == "scalar");
        CHECK(std::string(status.cause).ends_with("bind again"));
    }
}

TEST_CASE("a solve that stops within another change of the loads tells the share that it has made") {
    Shell shell = cantilever({4, 1}, {0, 0, 0.1});
    int allowed = 1000;
    shell.cancel_after(allowed);
    shell.solve();
    shell.loads[0].vector[0] = -10 * euler;
    allowed = 12;
    CHECK(shell.analysis.advance(1).code == Code::cancelled);
    const Summary summary = shell.analysis.summary();
    CHECK(summary.load_factor > 0);
    CHECK(summary.load_factor == near(summary.applied_force[0] / (-10 * euler), 1e-9));
    CHECK(summary.last_stable_load_factor == summary.load_factor);
}

TEST_CASE("a large change of the loads is stepped with care, however small that of their factor") {
    for (const double factor : {1.0, 1.00001, 1.001, 0.999}) {
        INFO("factor ", factor);
        // The elastica with 120° at its tip, from Timoshenko and Gere's table.
        Shell column = cantilever({4, 1}, {0, 0, 1e-3 * euler});
        column.solve();
        column.loads[0].vector[0] = -1.8848 * euler / factor;
        require_ok(column.analysis.advance(factor));
        CHECK(tip_of(column)[2] == near(8.03, 2e-3));
        CHECK(column.analysis.summary().stable);

        Truss truss(0.1);
        truss.shell.solve();
        truss.shell.loads[0].vector[2] *= 30 / factor;
        require_ok(truss.shell.analysis.advance(factor));
        CHECK(truss.exact_load() == near(3, 1e-8));
        REQUIRE(truss.limits().size() == 2);
        CHECK(truss.limits()[0] == near(factor / 3, 1e-3));
    }
}

TEST_CASE("loads that change within a snap-through lead to a stable state") {
    Truss truss(2);
    truss.shell.options.progress = [](const Progress& p, void*) {
        return p.critical.kind == CriticalPoint::Kind::none;
    };
    require_ok(truss.shell.bind());
    REQUIRE(truss.shell.analysis.advance(1).code == Code::cancelled);
    truss.shell.loads[0].vector[2] *= -1;
    require_ok(truss.shell.analysis.advance(1));
    CHECK(truss.exact_load() == near(-2, 1e-8));
    CHECK(truss.shell.analysis.summary().stable);
}

TEST_CASE("under a steady load a control loop takes the steps that advance takes") {
    for (const Vec3& force : {Vec3{0, 0, 40}, Vec3{-1.2 * euler, 0, 0}, Vec3{-1.88 * euler, 0, 0.01 * euler}}) {
        Shell whole = first_order_strip(force);
        whole.solve();
        Shell shell = first_order_strip(force);
        require_ok(shell.bind());
        for (int i = 1; i < whole.analysis.summary().iterations; ++i) REQUIRE(tick(shell) == Code::in_progress);
        CHECK(tick(shell) == Code::ok);
        CHECK(tip_of(shell) == tip_of(whole));
    }
}

TEST_CASE("a control loop tracks a ramp of forces or of prescribed motions") {
    Shell shell = first_order_strip({});
    Shell exact = first_order_strip({});
    double driven = 0;
    SUBCASE("forces") {}
    SUBCASE("both") { driven = 1; }
    require_ok(shell.bind());
    require_ok(exact.bind());
    for (int i = 1; i <= 100; ++i) {
        for (Shell* each : {&shell, &exact}) {
            each->loads[0].vector = {-1e-4 * i * i, 0, 0.04 * i};
            each->supports[0].rotation = {0, driven * 0.005 * i, 0};
        }
        tick(shell);
        require_ok(exact.analysis.advance(1));
        // The tip moves by up to 0.13 a tick.
        CHECK(norm(tip_of(shell) - tip_of(exact)) < (i < 10 ? 0.3 : 0.01));
    }
}

TEST_CASE("a ramp through buckling ends on the stable branch, with or without noise") {
    for (const double noise : {0.0, 1e-3}) {
        const Vec3 force{-1.5 * euler, 0, 1e-3 * euler};
        Random random(5);
        Shell shell = first_order_strip({});
        require_ok(shell.bind());
        for (int i = 1; i <= 400; ++i) {
            shell.loads[0].vector = std::min(1.0, i / 200.0) * force;
            shell.loads[0].vector[0] *= 1 + noise * random.number();
            tick(shell);
        }
        CHECK(norm(tip_of(shell) - cold_tip(force)) < 1e-7 + 20 * noise);
        CHECK(shell.analysis.summary().stable);
    }
}

TEST_CASE("a control loop sees the snap-through of a ramp") {
    for (const int ticks : {3, 20, 300}) {
        Truss truss(2);
        const Vec3 force = truss.shell.loads[0].vector;
        require_ok(truss.shell.bind());
        for (int i = 1; i <= ticks + 200; ++i) {
            truss.shell.loads[0].vector = std::min(1.0, 1.0 * i / ticks) * force;
            tick(truss.shell);
        }
        CHECK(truss.exact_load() == near(2, 1e-8));
        CHECK(truss.shell.analysis.summary().snapped);
    }
}

TEST_CASE("after a refusal, iterate fails too") {
    Shell shell = first_order_strip({0, 0, 1});
    shell.solve();
    const Vec3 before = tip_of(shell);
    double factor = 2;
    SUBCASE("a load") { shell.loads[0].vector[2] = NAN; }
    SUBCASE("the factor") { factor = INFINITY; }
    SUBCASE("within a step") {
        require_ok(shell.analysis.aim(3));
        CHECK(shell.analysis.iterate().code == Code::in_progress);
        shell.supports[0].rotation = {1, 0, 0};
    }
    CHECK_FALSE(shell.analysis.aim(factor));
    CHECK(shell.analysis.iterate().code == Code::not_converged);
    CHECK(tip_of(shell) == before);
}

TEST_CASE("a changed section or mesh is refused, and leaves the results as they were") {
    Shell shell = first_order_strip({0, 0, 0.1});
    shell.solve();
    const double stress = shell.at({2, 0.5, 0}).von_mises;
    SUBCASE("thickness") { shell.sections[0].thickness *= 2; }
    SUBCASE("modulus") { shell.sections[0].young *= 2; }
    SUBCASE("density") { shell.sections[0].density = 1; }
    SUBCASE("a node") { shell.nodes.back()[0] += 0.1; }
    CHECK(shell.analysis.advance(1).code == Code::invalid_model);
    CHECK(shell.at({2, 0.5, 0}).von_mises == stress);
}

TEST_CASE("a linear analysis keeps no round-off of a far larger load") {
    Shell shell = cantilever({4, 1}, {0, 0, 0.3});
    shell.options.linear = true;
    shell.solve(1e25);
    require_ok(shell.analysis.advance(1));
    CHECK(tip_of(shell)[2] == near(1, 1e-9));
}
