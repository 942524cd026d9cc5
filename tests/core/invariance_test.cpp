// What must not change the answer.
#include <algorithm>
#include <numeric>
#include <utility>

#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// A curved, twisted channel with two kinks, of triangles and quadrilaterals, far into large deflection.
struct Channel {
    Shell shell;
    double unit;
    Vec3 rotation;

    explicit Channel(int order, double length_unit = 1, const Vec3& turn = {}) : unit(length_unit), rotation(turn) {
        const Shell grid({4, 3}, [&](double u, double v) {
            const double flange = std::abs(3 * v - 1.5) > 1 ? 0.3 : 0;
            return place(Vec3{4 * u, 0.3 * u * u, 0} +
                         rotate({0.4 * u, 0, 0}, {0, std::clamp(3 * v - 1.5, -0.5, 0.5), flange}));
        });
        shell.nodes = grid.nodes;
        shell.u_min = grid.u_min;
        shell.u_max = grid.u_max;
        for (int cell = 0; cell < 12; ++cell) {
            const int* q = &grid.cell_nodes[grid.offsets[cell]];
            if (cell % 5 == 0) {
                shell.add_cell({q[0], q[1], q[2]});
                shell.add_cell({q[0], q[2], q[3]});
            } else {
                shell.add_cell({q, q + 4});
            }
        }
        shell.sections = {{0.15 * unit, 1e4 / (unit * unit), 0.3}};
        shell.options.method.order = order;
    }

    Vec3 place(const Vec3& x) const { return unit * rotate(rotation, x); }

    /// The tip's displacement, in the units and axes of the plain channel.
    Vec3 solve(int steps = 1) {
        shell.supports = {{{.edges = shell.u_min}, Hold::clamped}};
        shell.loads = {{{.edges = shell.u_max}, LoadType::total_force, rotate(rotation, {0, 0.3, 1.5})}};
        require_ok(shell.bind());
        for (int step = 1; step <= steps; ++step) require_ok(shell.analysis.advance(1.0 * step / steps));
        return 1 / unit * rotate(-1 * rotation, shell.at(place({4, 0.3, 0})).displacement);
    }
};

void shuffle(std::vector<int>& values, Random& random) {
    for (int i = static_cast<int>(values.size()); i > 1; --i) std::swap(values[i - 1], values[random.below(i)]);
}

/// Other numbers for nodes and cells, other first corners, and on request other orientations.
void renumber(Shell& shell, Random& random, bool flip) {
    std::vector<int> number(shell.nodes.size());
    std::iota(number.begin(), number.end(), 0);
    shuffle(number, random);
    const std::vector<Vec3> nodes = shell.nodes;
    for (std::size_t i = 0; i < nodes.size(); ++i) shell.nodes[number[i]] = nodes[i];
    for (auto* side : {&shell.u_min, &shell.u_max}) {
        for (Edge& edge : *side) edge = {number[edge[1]], number[edge[0]]};
    }
    const std::vector<int> offsets = std::exchange(shell.offsets, {0});
    const std::vector<int> cell_nodes = std::exchange(shell.cell_nodes, {});
    std::vector<int> order(offsets.size() - 1);
    std::iota(order.begin(), order.end(), 0);
    shuffle(order, random);
    for (const int c : order) {
        std::vector<int> cell;
        for (int i = offsets[c]; i < offsets[c + 1]; ++i) cell.push_back(number[cell_nodes[i]]);
        std::rotate(cell.begin(), cell.begin() + random.below(3), cell.end());
        if (flip && random.number() > 0) std::reverse(cell.begin(), cell.end());
        shell.add_cell(cell);
    }
}

}  // namespace

TEST_CASE("the answer does not depend on steps, numbering, orientation, axes or the unit of length") {
    Random random(5);
    for (int order = 1; order <= 4; ++order) {
        INFO("order ", order);
        const Vec3 plain = Channel(order).solve();
        REQUIRE(norm(plain) > 0.3);
        CHECK(norm(Channel(order).solve(7) - plain) < 1e-8);
        for (const bool flip : {false, true}) {
            Channel channel(order);
            renumber(channel.shell, random, flip);
            CHECK(norm(channel.solve() - plain) < 1e-8);
        }
        CHECK(norm(Channel(order, 1e-6).solve() - plain) < 1e-8);
        CHECK(norm(Channel(order, 1e5, {1, -2, 0.5}).solve() - plain) < 1e-8);
    }
}

TEST_CASE("any number of threads gives the same bits") {
    const auto solve = [](int threads) {
        Shell shell = cantilever({12, 9}, {0, 1, 3});
        shell.options.threads = threads;
        shell.solve();
        return std::pair(shell.at({10, 1, 0}).displacement, shell.analysis.summary().energy);
    };
    const auto alone = solve(1);
    CHECK(solve(2) == alone);
    CHECK(solve(5) == alone);
}

TEST_CASE("a Möbius strip is the same wherever its seam lies") {
    const auto solve = [](int seam) {
        constexpr int n = 12;
        const auto band = [](double u, double v) {
            return rotate({0, 0, 2 * pi * u}, Vec3{3, 0, 0} + rotate({0, pi * u, 0}, {v - 0.5, 0, 0}));
        };
        Shell shell({n, 1}, [&](double u, double v) { return band(u + 1.0 * seam / n, v); });
        for (int& node : shell.cell_nodes) node = node < 2 * n ? node : 2 * n + 1 - node;
        shell.nodes.resize(std::size_t{2} * n);
        const std::vector<Edge> root{{shell.node(band(0, 0)), shell.node(band(0, 1))}};
        shell.supports = {{{.edges = root}, Hold::clamped}};
        shell.loads = {{shell.at_node(band(0.5, 0)), LoadType::force, {1, 2, 3}}};
        shell.options.method.order = 2;
        shell.solve();
        return shell.at(band(0.5, 0)).displacement;
    };
    REQUIRE(norm(solve(0)) > 0.3);
    CHECK(norm(solve(5) - solve(0)) < 1e-8);
}

TEST_CASE("cells of every geometric order describe the same flat plate") {
    Shell linear = cantilever({3, 1}, {0, 0, 2});
    linear.solve();
    const Vec3 expected = linear.at({10, 0, 0}).displacement;
    for (int order = 2; order <= 5; ++order) {
        Shell shell = cantilever({3, 1, order == 5 ? 2 : order}, {0, 0, 2});
        if (order == 5) {
            // Eight nodes: the nine without their centre.
            const std::vector<int> nine = std::exchange(shell.cell_nodes, {});
            shell.offsets = {0};
            for (auto cell = nine.begin(); cell != nine.end(); cell += 9) shell.add_cell({cell, cell + 8});
        }
        shell.solve();
        CHECK(norm(shell.at({10, 0, 0}).displacement - expected) < 1e-9);
    }
}

TEST_CASE("a plate, which keeps no undeformed angles, bends as it does when one corner is a hair off its plane") {
    for (const Shape shape : shapes) {
        for (const int variant : {0, 1, 2}) {
            const auto solved = [&](double lift) {
                Shell shell = cantilever({.cells_u = 6, .cells_v = 2, .shape = shape}, {0, 0, 2});
                shell.options.method.order = 1;
                shell.nodes.back()[2] += lift;
                // These two are no plates: a cell faces the other way, or a mirror sets the directors.
                if (variant == 1) std::reverse(shell.cell_nodes.begin(), shell.cell_nodes.begin() + shell.offsets[1]);
                if (variant == 2) shell.supports.push_back({{.edges = shell.v_min}, Hold::symmetry, {0, 1, 0}});
                shell.solve();
                return std::pair(shell.at({10, 0.5, 0}).displacement[2], shell.analysis.size().bytes);
            };
            const auto [flat, flat_bytes] = solved(0);
            const auto [lifted, lifted_bytes] = solved(1e-12);
            CHECK(flat == near(lifted, 1e-8));
            CHECK((variant == 0 ? flat_bytes < lifted_bytes : flat_bytes == lifted_bytes));
        }
    }
}
