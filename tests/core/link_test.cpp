// Equations, springs, masses, supports in other axes, cuts, and loads that stay.
#include <limits>

#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

TEST_CASE("equations may repeat each other and the supports, but not contradict them") {
    Shell shell = cantilever({4, 1, 1}, {});
    const int a = shell.node({10, 0, 0});
    const int b = shell.node({10, 1, 0});
    const EquationTerm lift[] = {{a, {0, 0, 2}}};
    const EquationTerm level[] = {{a, {0, 0, 1}}, {b, {0, 0, -1}}};
    const EquationTerm other[] = {{b, {0, 0, 1}}};
    const EquationTerm root[] = {{shell.node({}), {1, 1, 0}}};
    shell.equations = {{lift, 2}, {level}};
    for (const bool linear : {true, false}) {
        shell.options.linear = linear;
        shell.equations.resize(2);
        shell.solve();
        const double energy = shell.analysis.summary().energy;
        shell.equations.insert(shell.equations.end(), {{other, 1}, {level}, {root}});
        shell.solve();
        CHECK(shell.at({10, 1, 0}).displacement[2] == near(1, 1e-8));
        CHECK(shell.analysis.summary().energy == near(energy, 1e-8));
        CHECK(shell.analysis.summary().stable);
    }
    shell.equations = {{lift, 2}, {level}, {lift, 3}};
    Status status = shell.bind();
    if (status) status = shell.analysis.advance(1);
    CHECK(status.code == Code::invalid_model);
    CHECK(status.place.entry.index + status.place.other.index == 2);
    CHECK((status.place.other.kind == Entry::equation));

    shell.equations = {{root, 1}};
    status = shell.bind();
    if (status) status = shell.analysis.advance(1);
    CHECK(status.code == Code::invalid_model);
}

TEST_CASE("a long beam on an elastic bed sinks at its loaded end by 2 P β / k") {
    for_each_element(
        [](int order, Shape shape) {
            Shell shell = rectangle({20, 1, 1, shape}, 10, 1);
            const Vec3 turn{0.3, 1, -0.5};
            for (Vec3& x : shell.nodes) x = rotate(turn, x);
            shell.springs = {{.on = {.all_cells = true}, .axial_stiffness = 400}, {{.edges = shell.u_max}, {1, 1, 1}}};
            shell.loads = {{{.edges = shell.u_min}, LoadType::total_force, rotate(turn, {0, 0, 1})}};
            shell.options = {.method = {order}, .linear = true};
            shell.solve();
            CHECK(norm(shell.at(rotate(turn, {0, 0.5, 0})).displacement - rotate(turn, {0, 0, 2 / 400.0})) < 1e-5);
            CHECK(norm(shell.spring_reaction(0).force + rotate(turn, {0, 0, 1})) < 1e-5);
        },
        2);
}

TEST_CASE("springs at nodes, along edges and about them add their flexibility to a beam's") {
    Shell shell = cantilever({4, 2, 1}, {0, 0, 1});
    shell.options.linear = true;
    shell.springs = {{{.edges = shell.u_max}, {0, 0, 0.7}}};
    shell.solve();
    CHECK(shell.at({10, 0, 0}).displacement[2] == near(1, 1e-7));
    CHECK(shell.analysis.summary().reaction_force[2] == near(-1, 1e-7));

    shell.springs = {{shell.select({shell.node({10, 0, 0}), shell.node({10, 1, 0})}), {0, 0, 0.35}}};
    shell.solve();
    CHECK(shell.at({10, 0, 0}).displacement[2] == near(1, 1e-3));

    shell.supports[0].hold = Hold::pinned;
    shell.springs = {{.on = {.edges = shell.u_min}, .hinge_stiffness = 50}};
    shell.solve();
    CHECK(shell.at({10, 0, 0}).displacement[2] == near(10 / 3.0 + 2, 1e-7));
}

TEST_CASE("a spring between two points keeps to the line between them") {
    Shell shell = cantilever({8, 1, 1}, {});
    shell.ties = {{{.edges = shell.u_max}, TieType::rigid, {10, 0.5, 0}},
                  {{.edges = shell.u_min}, TieType::rigid, {0, 0.5, 5}}};
    shell.supports = {{{.tie = 1}, Hold::clamped}};
    shell.springs = {{.on = {.tie = 0}, .to = {.tie = 1}, .axial_stiffness = 1}};
    shell.loads = {{{.tie = 0}, LoadType::force, {0, 0, 3}}};
    shell.solve();
    const Vec3 line = Vec3{10, 0, -5} + shell.tie_motion().displacement;
    const Reaction pull = shell.spring_reaction(0);
    CHECK(norm(pull.force) > 0.5);
    CHECK(norm(pull.force + (1 - std::sqrt(125.0) / norm(line)) * line) < 1e-6);
}

TEST_CASE("gravity pulls on a point mass") {
    Shell shell = cantilever({4, 1, 1}, {});
    shell.sections[0].density = 1;
    shell.ties = {{{.edges = shell.u_max}, TieType::rigid, {10, 0.5, 0}}};
    shell.masses = {{{.tie = 0}, 3}};
    shell.loads = {{{.all_cells = true}, LoadType::gravity, {0, 0, 2}}};
    shell.options = {.method = {3}, .linear = true};
    shell.solve();
    CHECK(shell.analysis.summary().mass == near(4, 1e-12));
    CHECK(shell.tie_motion().displacement[2] == near(20 + 0.2 * 1e4 / 800, 1e-6));
}

TEST_CASE("supports in cylindrical axes let a tube swell, or make it") {
    const Cylinder cylinder{{0, 0, 3}, {0, 0, 2}};
    Shell shell = tube(12, 1, 1);
    shell.sections = {{0.01, 1e6}};
    shell.options = {.method = {3}, .linear = true};
    shell.supports = {{.on = {.edges = shell.v_min}, .hold = Hold::y | Hold::z, .cylinder = &cylinder}};
    shell.loads = {{{.all_cells = true}, LoadType::pressure, {}, -10}};
    shell.solve();
    CHECK(norm(shell.at({0.6, 0.8, 0}).displacement - Vec3{6e-4, 8e-4, 0}) < 2e-6);

    shell.loads.clear();
    shell.supports = {
        {.on = {.all_cells = true}, .hold = Hold::pinned, .displacement = {1e-3, 0, 0}, .cylinder = &cylinder}};
    shell.solve();
    CHECK(norm(shell.at({0.6, -0.8, 1}).displacement - Vec3{6e-4, -8e-4, 0}) < 2e-6);
}

TEST_CASE("a support holds a node in the middle of a side") {
    for (int order = 1; order <= 4; ++order) {
        Shell shell = cantilever({8, 1, 2}, {});
        shell.supports.push_back({.on = shell.at_node({10, 0.5, 0}), .hold = Hold::z, .displacement = {0, 0, 1}});
        shell.options = {.method = {order}, .linear = true};
        shell.solve();
        CHECK(shell.at({10, 0.5, 0}).displacement[2] == near(1, 1e-8));
        CHECK(shell.support_reaction(1).force[2] == near(0.3, 0.01));
    }
}

TEST_CASE("the force across a cut is what statics gives in the deformed state") {
    for_each_element([](int order, Shape shape) {
        const Vec3 force{0.2, 0.3, 2};
        Shell shell = cantilever({4, 2, 1, shape}, {});
        shell.loads = {{shell.at_node({10, 1, 0}), LoadType::force, force}};
        const Edge line[] = {{shell.node({5, 0, 0}), shell.node({5, 0.5, 0})},
                             {shell.node({5, 1, 0}), shell.node({5, 0.5, 0})}};
        std::vector<int> cells;
        for (int cell = 0; cell + 1 < std::ssize(shell.offsets); ++cell) {
            double furthest = 0;
            for (int i = shell.offsets[cell]; i < shell.offsets[cell + 1]; ++i)
                furthest = std::max(furthest, shell.nodes[shell.cell_nodes[i]][0]);
            if (furthest == 5) cells.push_back(cell);
        }
        shell.cuts = {{line, cells}};
        shell.options.method.order = order;
        shell.solve();
        CutResult cut;
        require_ok(shell.analysis.cut_force(0, cut));
        CHECK(norm(cut.force - force) < 1e-6);
        CHECK(norm(cut.moment - cross(Vec3{10, 1, 0} + shell.at({10, 1, 0}).displacement - cut.centre, force)) < 1e-5);
    });
}

TEST_CASE("loads that are kept stay on while others grow") {
    for (const bool linear : {true, false}) {
        Shell shell = cantilever({6, 1, 1}, {0, 0, 2});
        shell.loads.push_back({{.all_cells = true}, LoadType::pressure, {}, -0.2});
        shell.loads.push_back({{.edges = shell.u_max}, LoadType::line_moment, {0, 4, 0}});
        shell.options.linear = linear;
        shell.solve();
        const Vec3 together = shell.at({10, 0, 0}).displacement;

        shell.loads[0].vector = {};
        shell.solve();
        shell.loads[0].vector = {0, 0, 1};
        shell.loads[1].pressure = 0;
        shell.loads[2].vector = {};
        require_ok(shell.analysis.keep_loads());
        require_ok(shell.analysis.advance(2));
        CHECK(norm(shell.at({10, 0, 0}).displacement - together) < 1e-6);
        const Summary sum = shell.analysis.summary();
        CHECK(norm(sum.applied_force + sum.reaction_force) < 1e-6);
    }
}

TEST_CASE("an index is checked before it is cut to the bits of an entry") {
    Shell shell = cantilever({4, 1, 1}, {});
    const int tip[] = {shell.node({10, 0, 0})};
    const Edge root[] = {{shell.node({}), shell.node({0, 1, 0})}};
    const int first[] = {0};
    shell.ties = {{.on = {}, .point = {11, 0, 0}}};
    shell.supports.push_back({.on = {.tie = 0}, .hold = Hold::clamped});
    shell.springs = {{.on = {.nodes = tip}, .stiffness = {0, 0, 1}}};
    shell.cuts = {{.edges = root, .cells = first}};
    shell.solve();
    for (const int index : {0, 1, -1, 1 << 28, std::numeric_limits<int>::min()}) {
        TieResult tie;
        CutResult cut;
        Reaction spring;
        for (const Status& status : {shell.analysis.tie_motion(index, tie), shell.analysis.cut_force(index, cut),
                                     shell.analysis.spring_reaction(index, spring)}) {
            CHECK(status.code == (index == 0 ? Code::ok : Code::invalid_argument));
            CHECK((status.place.entry.kind != Entry::none) == (index == 1 || index == -1));
        }
    }
}
