// Rigid and distributing ties, against beams and statics.
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

constexpr TieType tie_types[] = {TieType::rigid, TieType::distributing};

Vec3 askew(const Vec3& v) { return rotate({0.4, -0.9, 0.7}, v); }

/// The cantilever, askew, with a tie on its end whose point is at `arm` from the end's middle.
void tie_end(Shell& shell, TieType type, const Vec3& arm = {}) {
    for (Vec3& x : shell.nodes) x = askew(x);
    shell.ties = {{{.edges = shell.u_max}, type, askew(Vec3{10, 0.5, 0} + arm)}};
    shell.loads.clear();
}

void check_balance(const Shell& shell) {
    constexpr double tolerance = 1e-6;
    const Summary sum = shell.analysis.summary();
    const double scale = norm(sum.applied_force) + norm(sum.applied_moment);
    CHECK(scale > 0);
    CHECK(norm(sum.applied_force + sum.reaction_force) < tolerance * scale);
    CHECK(norm(sum.applied_moment + sum.reaction_moment) < tolerance * scale);
}

}  // namespace

TEST_CASE("a tube that is twisted through a tie turns by T L / G J") {
    for (const TieType type : tie_types) {
        for (const Shape shape : shapes) {
            Shell shell = tube(12, 2, 5, shape);
            for (Vec3& x : shell.nodes) x = askew(x);
            shell.sections = {{0.01, 2.6e6, 0.3}};
            shell.supports = {{{.edges = shell.v_min}, Hold::clamped}};
            shell.ties = {{{.edges = shell.v_max}, type, askew({0, 0, 5})}};
            shell.loads = {{{.tie = 0}, LoadType::moment, askew({0, 0, 3})}};
            shell.options = {.method = {3}, .linear = true};
            shell.solve();
            const double twist = 3 * 5 / (1e6 * 2 * pi * 0.01);
            CHECK(norm(shell.tie_motion().rotation - askew({0, 0, twist})) < 1e-3 * twist);
            check_balance(shell);
        }
    }
}

TEST_CASE("a force on an arm bends a strip as the force and its moment would") {
    for_each_element(
        [](int order, Shape shape) {
            for (const TieType type : tie_types) {
                Shell shell = cantilever({4, 2, 1, shape}, {});
                Random random(order);
                shell.scramble(random);
                tie_end(shell, type, {2, 0, 0});
                shell.loads = {{{.tie = 0}, LoadType::force, askew({0, 0, 1})}};
                shell.options = {.method = {order}, .linear = true};
                shell.solve();
                CHECK(norm(shell.tie_motion().rotation - askew({0, -0.7, 0})) < 1e-6);
                CHECK(norm(shell.tie_motion().displacement - askew({0, 0, 10 / 3.0 + 1 + 1.4})) < 1e-5);
                check_balance(shell);
            }
        },
        2);
}

TEST_CASE("a tie rolls a strip through a full turn, by a moment or by its own rotation") {
    for_each_element([](int order, Shape shape) {
        const bool driven = (order % 2 == 0) == (shape == Shape::triangle);
        Shell shell = cantilever({order == 1 ? 32 : 40 / order, 1, 1, shape}, {});
        tie_end(shell, order == 3 ? TieType::distributing : TieType::rigid);
        const Vec3 turn = askew({0, -2 * pi, 0});
        if (driven) {
            shell.supports.push_back({.on = {.tie = 0}, .hold = Hold::rotation, .rotation = turn});
        } else {
            shell.loads = {{{.tie = 0}, LoadType::moment, 10 * turn}};
        }
        shell.options.method.order = order;
        shell.solve();
        CHECK(norm(shell.tie_motion().displacement - askew({-10, 0, 0})) < 0.03);
        CHECK(norm(shell.tie_motion().rotation - turn) < 0.02);
        CHECK(norm(shell.support_reaction(0).moment + 10 * turn) < 0.2);
    });
}

TEST_CASE("a shell that a driven tie alone holds turns far without strain") {
    for_each_element([](int order, Shape shape) {
        Shell shell({3, 2, 2, shape}, [](double u, double v) { return Vec3{2 * u, v, 0.3 * v * v + 0.2 * u * v}; });
        const Vec3 point{-1, 0.2, 0.4};
        const Vec3 turn{1.5, -2, 2.5};
        shell.ties = {{{.edges = shell.u_min}, TieType::rigid, point}};
        shell.supports = {{.on = {.tie = 0}, .hold = Hold::clamped, .displacement = {1, 2, 3}, .rotation = turn}};
        shell.options.method.order = order;
        shell.solve();
        const Vec3 corner{2, 1, 0.5};
        CHECK(norm(corner + shell.at(corner).displacement - (point + Vec3{1, 2, 3} + rotate(turn, corner - point))) <
              1e-6);
        CHECK(shell.at(corner).von_mises < 1e-2);
    });
}

TEST_CASE("Newton's method stays quadratic with a tie that turns about all axes, and the loads balance") {
    for (const TieType type : tie_types) {
        Shell shell = cantilever({6, 1, 1}, {});
        tie_end(shell, type, {1, 0.5, 0.7});
        shell.loads = {{{.tie = 0}, LoadType::force, askew({-0.3, 0.4, 1})},
                       {{.tie = 0}, LoadType::moment, askew({8, -4, 3})}};
        shell.springs = {{.on = {.tie = 0}, .stiffness = {0.1, 0, 0.05}, .rotation_stiffness = {2, 3, 4}}};
        shell.solve();
        CHECK(norm(shell.tie_motion().rotation) > 0.5);
        check_balance(shell);
        const int before = shell.analysis.summary().iterations;
        require_ok(shell.analysis.advance(1.002));
        CHECK(shell.analysis.summary().iterations - before <= 3);
    }
}

TEST_CASE("the pivots count the instability of a column that is loaded through an arm") {
    for (const TieType type : tie_types) {
        Shell shell = cantilever({5, 1, 1}, {});
        tie_end(shell, type, {10, 0, 0});
        // k L tan(k L) = L / a
        const double critical = 0.8603336 * 0.8603336;
        shell.loads = {{{.tie = 0}, LoadType::force, askew({-critical, 0, 0})}};
        shell.solve(0.99);
        CHECK(shell.analysis.summary().stable);
        require_ok(shell.analysis.advance(1.01));
        CHECK(!shell.analysis.summary().stable);
    }
}

TEST_CASE("a distributing tie leaves an edge free to contract, and a rigid one does not") {
    Shell shell = rectangle({4, 2, 1, Shape::triangle}, 10, 1);
    shell.sections[0].poisson = 0.3;
    shell.supports = {{{.tie = 1}, Hold::clamped}};
    shell.loads = {{{.tie = 0}, LoadType::force, {120, 0, 0}}};
    shell.options.linear = true;
    for (const TieType type : tie_types) {
        shell.ties = {{{.edges = shell.u_max}, type, {10, 0.5, 0}}, {{.edges = shell.u_min}, type, {0, 0.5, 0}}};
        shell.solve();
        const double contraction = shell.at({10, 0, 0}).displacement[1] - shell.at({10, 1, 0}).displacement[1];
        CHECK(std::abs(contraction - (type == TieType::rigid ? 0 : 3e-4)) < 1e-10);
        check_balance(shell);
    }
    CHECK(shell.tie_motion().displacement[0] == near(0.01, 1e-7));
}

TEST_CASE("distributing ties on nodes and on cells pass on the force and the moment") {
    Shell shell = cantilever({5, 2, 2}, {});
    const std::vector<int> cells{8, 9};
    const Selection corners = shell.select({shell.node({10, 0, 0}), shell.node({10, 1, 0}), shell.node({7, 0.5, 0})});
    for (const Selection& on : {corners, Selection{.cells = cells}}) {
        shell.ties = {{on, TieType::distributing, {9, 2, 1}}};
        shell.loads = {{{.tie = 0}, LoadType::force, {0, 0.3, 0.5}}, {{.tie = 0}, LoadType::moment, {1, 1, 1}}};
        shell.options.linear = true;
        shell.solve();
        const Vec3 moment = Vec3{1, 1, 1} + cross({9, 2, 1}, {0, 0.3, 0.5});
        CHECK(norm(shell.analysis.summary().reaction_moment + moment) < 1e-6 * norm(moment));
        shell.options.linear = false;
        shell.solve();
        check_balance(shell);
    }
}

TEST_CASE("a tie that leaves a motion free is refused") {
    Shell shell = cantilever({2, 1, 1}, {});
    shell.ties = {{{.edges = shell.u_min}, TieType::rigid, {0, 0.5, 0}}};
    shell.supports = {{{.tie = 0}, Hold::pinned | Hold::rotation_x | Hold::rotation_z}};
    require_ok(shell.bind());
    CHECK(!shell.analysis.check_supports());
    shell.springs = {{.on = {.tie = 0}, .rotation_stiffness = {0, 50, 0}}};
    shell.loads = {{{.edges = shell.u_max}, LoadType::total_force, {0, 0, 1}}};
    shell.options.linear = true;
    shell.solve();
    CHECK(shell.at({10, 0, 0}).displacement[2] == near(10 / 3.0 + 2, 1e-6));
}
