// Peaks, the reactions of single supports and nodes, and probes where the stresses jump.
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

TEST_CASE("the corners' reactions add up to the load, with its moment in the plane, at every order") {
    for (int order = 1; order <= 4; ++order) {
        Shell shell = cantilever({4, 3}, {1, 2, 4});
        shell.options = {.method = {order}, .linear = true};
        shell.solve();
        Vec3 sum{};
        double moment = 0;
        for (int node = 0; node < static_cast<int>(shell.nodes.size()); ++node) {
            Vec3 force;
            require_ok(shell.analysis.reaction(node, force));
            sum = sum + force;
            moment += cross(shell.nodes[node], force)[2];
        }
        CHECK(norm(sum + Vec3{1, 2, 4}) < 1e-7);
        CHECK(moment == near(-19.5, 1e-7));
    }
}

TEST_CASE("a propped cantilever's supports carry 5/8 and 3/8 of its load") {
    Shell shell = cantilever({5, 1}, {});
    shell.supports.push_back({{.edges = shell.u_max}, Hold::z});
    shell.loads = {{{.all_cells = true}, LoadType::area_force, {0, 0, -0.8}}};
    shell.options = {.method = {4}, .linear = true};
    shell.solve();
    CHECK(norm(shell.support_reaction(0).force - Vec3{0, 0, 5}) < 1e-8);
    CHECK(norm(shell.support_reaction(0).moment - Vec3{2.5, -10, 0}) < 1e-8);
    CHECK(norm(shell.support_reaction(1).force - Vec3{0, 0, 3}) < 1e-8);
    CHECK(norm(shell.support_reaction(1).moment - Vec3{1.5, -30, 0}) < 1e-8);
    Reaction unused;
    CHECK(shell.analysis.support_reaction(2, unused).code == Code::invalid_argument);
}

TEST_CASE("overlapping supports share their reactions, in any order, and in a large rotation") {
    Shell shell = cantilever({6, 2}, {0, 0.5, 3});
    shell.supports = {{{.edges = shell.u_min}, Hold::clamped},
                      {{.edges = shell.u_min}, Hold::along_normal | Hold::z, {1, 1, 1}},
                      {{.edges = shell.v_min}, Hold::symmetry, {0, 1, 0}},
                      {{.edges = shell.u_min}, Hold::rotation}};
    shell.loads.push_back({{.edges = shell.u_min}, LoadType::line_moment, {0, 2, 0}});
    shell.solve();
    std::vector<Reaction> first;
    Reaction sum;
    for (int support = 0; support < 4; ++support) {
        first.push_back(shell.support_reaction(support));
        sum = {sum.force + first.back().force, sum.moment + first.back().moment};
        CHECK(shell.at({5, 0.5, 0}).von_mises > 0);
    }
    const Summary summary = shell.analysis.summary();
    CHECK(norm(sum.force + summary.applied_force) < 1e-6);
    CHECK(norm(sum.moment + summary.applied_moment) < 1e-5);

    std::reverse(shell.supports.begin(), shell.supports.end());
    shell.solve();
    for (int support = 0; support < 4; ++support) {
        CHECK(norm(shell.support_reaction(3 - support).force - first[support].force) < 1e-5);
        CHECK(norm(shell.support_reaction(3 - support).moment - first[support].moment) < 1e-5);
    }
}

TEST_CASE("the peaks are found between the nodes") {
    // A simply supported beam under its weight, on one cell.
    Shell shell = rectangle({1, 1}, 10, 1);
    shell.supports = {{{.edges = shell.u_min}, Hold::pinned}, {{.edges = shell.u_max}, Hold::z}};
    shell.loads = {{{.all_cells = true}, LoadType::area_force, {0, 0, -1}}};
    shell.options = {.method = {3}, .linear = true};
    shell.solve();
    Peak peak;
    require_ok(shell.analysis.peak(peak));
    CHECK(peak.von_mises == near(600 * 100 / 8.0, 1e-6));
    CHECK(peak.von_mises_at[0] == near(5, 1e-3));
    CHECK(peak.displacement == near(norm(shell.at({5, 0, 0}).displacement), 1e-6));
    CHECK(peak.displacement_at[0] == near(5, 1e-3));
}

TEST_CASE("no node has more than the peaks, whether or not the weights are kept") {
    for (const Shape shape : shapes) {
        for (int order = 1; order <= 4; ++order) {
            Shell shell({5, 3, 2, shape}, [](double u, double v) { return Vec3{4 * u, 2 * v, u * u - u * v}; });
            shell.supports = {{{.edges = shell.u_min}, Hold::clamped}};
            shell.loads = {{{.all_cells = true}, LoadType::area_force, {3, -2, order % 2 == 0 ? 1.0 : -1.0}}};
            shell.options = {.method = {order}, .linear = true};
            shell.options.many_loads = shape == Shape::triangle;
            shell.solve();
            Peak peak;
            require_ok(shell.analysis.peak(peak));
            Peak at_corners;
            for (int cell = 0; cell + 1 < std::ssize(shell.offsets); ++cell) {
                for (const auto& xi : {std::array{0.0, 0.0}, std::array{1.0, 0.0}, std::array{0.0, 1.0}}) {
                    PointResult corner;
                    require_ok(shell.analysis.evaluate({cell, xi}, corner));
                    at_corners.von_mises = std::max(at_corners.von_mises, corner.von_mises);
                    at_corners.displacement = std::max(at_corners.displacement, norm(corner.displacement));
                }
            }
            CHECK(peak.von_mises >= (1 - 1e-12) * at_corners.von_mises);
            CHECK(peak.displacement >= (1 - 1e-12) * at_corners.displacement);
            CHECK(peak.von_mises < 1.5 * at_corners.von_mises);
        }
    }
}

TEST_CASE("pure shear has opposite principal stresses, in any plane") {
    const auto turned = [](const Vec3& v) { return rotate({0.4, -1, 0.7}, v); };
    Shell shell({2, 2}, [&](double u, double v) { return turned({u, v, 0}); });
    shell.supports = {{{.edges = shell.u_min}, Hold::clamped}};
    shell.loads = {{{.edges = shell.u_max}, LoadType::line_force, turned({0, 1, 0})},
                   {{.edges = shell.v_max}, LoadType::line_force, turned({1, 0, 0})},
                   {{.edges = shell.v_min}, LoadType::line_force, turned({-1, 0, 0})}};
    shell.options.linear = true;
    shell.solve();
    const PointResult point = shell.at(turned({0.3, 0.6, 0}));
    for (const auto& principal : {point.principal_top, point.principal_bottom}) {
        CHECK(principal[0] == near(10, 1e-7));
        CHECK(principal[1] == near(-10, 1e-7));
    }
}

TEST_CASE("a probe on a step or a junction has the worse side, whichever cell comes first") {
    const std::vector<std::vector<int>> cells{{0, 2, 3, 1}, {2, 4, 5, 3}, {2, 3, 7, 6}};
    for (std::array order{0, 1, 2};;) {
        // A strip that is thinner beyond its middle, where a stem takes a force of its own.
        for (const double stem_force : {0.0, -20.0, 200.0}) {
            Shell shell;
            shell.nodes = {{0, 0, 0}, {0, 1, 0}, {5, 0, 0}, {5, 1, 0}, {10, 0, 0}, {10, 1, 0}, {5, 0, 1}, {5, 1, 1}};
            shell.sections = {{0.1, 1.2e6}, {0.05, 1.2e6}, {1, 1.2e6}};
            for (const int cell : order) shell.add_cell(cells[cell]);
            shell.cell_sections.assign(order.begin(), order.end());
            const Edge root[] = {{0, 1}}, tip[] = {{4, 5}}, top[] = {{6, 7}};
            shell.supports = {{{.edges = root}, Hold::clamped}};
            shell.loads = {{{.edges = tip}, LoadType::total_force, {0, 0, 1}},
                           {{.edges = top}, LoadType::total_force, {stem_force, 0, 0}}};
            shell.options.linear = true;
            shell.solve();
            const double worst = std::max(6 * 5 / 0.0025, 600 * std::abs(5 - stem_force) + 10 * std::abs(stem_force));
            for (const double y : {0.0, 0.4}) CHECK(shell.at({5, y, 0}).von_mises == near(worst, 1e-7));
        }
        if (!std::next_permutation(order.begin(), order.end())) break;
    }
}

TEST_CASE("a held rotation and one held direction are a symmetry plane, also on a ridge") {
    const auto tip = [](const Hold hold, const Vec3& normal) {
        Shell shell({12, 1}, [](double u, double v) { return Vec3{12 * u, 0.5 * v, -0.1 * v}; });
        shell.sections[0].poisson = 0.3;
        shell.supports = {{{.edges = shell.u_min}, Hold::clamped}, {{.edges = shell.v_min}, hold, normal}};
        shell.loads = {{{.edges = shell.u_max}, LoadType::line_force, {0, 0, 12}}};
        shell.solve();
        return shell.at({12, 0, 0}).displacement;
    };
    const Vec3 mirrored = tip(Hold::symmetry, {0, 1, 0});
    CHECK(mirrored[2] > 9);
    CHECK(norm(tip(Hold::y | Hold::rotation, {}) - mirrored) < 1e-8);
}
