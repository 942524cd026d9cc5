// Linear plates: patch tests, and the orders of convergence of the Hellan-Herrmann-Johnson plate method.
#include "basis/lagrange.hpp"
#include "basis/quadrature.hpp"
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// MacNeal and Harder's patch of five quadrilaterals. The first `cut` of them are made of triangles, and each is
/// divided n × n.
Shell patch(int order, int cut, int n) {
    Shell shell;
    shell.nodes = {{0, 0, 0},       {0.24, 0, 0},    {0.24, 0.12, 0}, {0, 0.12, 0},
                   {0.04, 0.02, 0}, {0.18, 0.03, 0}, {0.16, 0.08, 0}, {0.08, 0.08, 0}};
    const int quads[5][4] = {{0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}, {4, 5, 6, 7}};
    std::vector<Edge>* outer[] = {&shell.v_min, &shell.u_max, &shell.v_max, &shell.u_min};
    for (int q = 0; q < 5; ++q) {
        const auto x = [&](int i) { return shell.nodes[quads[q][i]]; };
        const Shell part({n, n, 1, q < cut ? Shape::triangle : Shape::quadrilateral}, [&](double u, double v) {
            return (1 - v) * ((1 - u) * x(0) + u * x(1)) + v * ((1 - u) * x(3) + u * x(2));
        });
        std::vector<int> number;
        for (const Vec3& point : part.nodes) {
            if (norm(shell.nodes[shell.node(point)] - point) > 1e-9) shell.nodes.push_back(point);
            number.push_back(shell.node(point));
        }
        for (std::size_t c = 0; c + 1 < part.offsets.size(); ++c) {
            std::vector<int> cell;
            for (int i = part.offsets[c]; i < part.offsets[c + 1]; ++i) cell.push_back(number[part.cell_nodes[i]]);
            shell.add_cell(cell);
        }
        for (int i = 0; i < n && q < 4; ++i) outer[q]->push_back({number[part.v_min[i][0]], number[part.v_min[i][1]]});
    }
    shell.sections = {{0.001, 1e6, 0.25}};
    shell.supports = {
        {shell.select({0}), Hold::pinned}, {shell.select({1}), Hold::y | Hold::z}, {shell.select({3}), Hold::z}};
    shell.options = {.method = {order}, .linear = true};
    return shell;
}

/// The root-mean-square deviation of a tensor from a constant one.
double patch_error(Shell& shell, Tensor PointResult::*field, const Tensor& exact) {
    shell.solve();
    double error = 0;
    for (int cell = 0; cell + 1 < static_cast<int>(shell.offsets.size()); ++cell) {
        for (const std::array<double, 2> xi : {std::array{0.4, 0.4}, {0.25, 0.6}}) {
            PointResult result;
            require_ok(shell.analysis.evaluate({cell, xi}, result));
            for (int c = 0; c < 6; ++c) error += std::pow((result.*field)[c] - exact[c], 2);
        }
    }
    return std::sqrt(error / static_cast<double>(shell.offsets.size() - 1));
}

/// Triangles and the p1 quadrilateral pass exactly. Higher quadrilaterals do not, but their error falls with the
/// mesh size at close to their order.
void check_patch(Tensor PointResult::*field, const Tensor& exact, const std::function<void(Shell&)>& load) {
    for (int order = 1; order <= 4; ++order) {
        for (const int cut : {0, 2, 5}) {
            INFO("order ", order, ", cut ", cut);
            const auto error = [&](int n) {
                Shell shell = patch(order, cut, n);
                load(shell);
                return patch_error(shell, field, exact);
            };
            if (order == 1 || cut == 5) {
                CHECK(error(1) < 1e-9);
                CHECK(error(3) < 1e-9);
            } else {
                CHECK(std::log2(error(3) / error(6)) > order - 0.5);
            }
        }
    }
}

/// A unit square with D = 1 and ν = 0.3.
Shell plate(const Grid& grid, int order, Hold edges) {
    Shell shell = rectangle(grid, 1, 1);
    shell.sections = {{0.01, 12 * 0.91e6, 0.3}};
    shell.supports = {{shell.boundary(), edges}};
    shell.options = {.method = {order}, .linear = true};
    return shell;
}

/// w = f(x) f(y), with f = sin πx if simply supported and sin² πx if clamped.
double profile(bool clamped, int derivative, double x) {
    const double sign = derivative == 2 ? -1 : 1;
    if (!clamped) return sign * std::pow(pi, derivative) * std::sin(pi * x);
    return (derivative == 0 ? 0.5 : 0) - 0.5 * sign * std::pow(2 * pi, derivative) * std::cos(2 * pi * x);
}

/// ∫ f L_i over each cell, for the shape functions L_i of its nodes. On cells of order 4 these forces do the same
/// work as the pressure f, for every order of the displacement.
std::vector<double> nodal_forces(const Shell& shell, Shape shape, const std::function<double(const Vec3&)>& f) {
    const int count = shell.offsets[1];
    std::vector<std::byte> memory(8192);
    detail::Arena arena(memory);
    detail::LagrangeBasis basis;
    basis.carve(arena, detail::PolynomialSpace::on(shape, 4));
    basis.build([&](int i) { return reference_node(count, i); });
    std::vector<double> forces(shell.cell_nodes.size());
    for (int q = 0; q < detail::cell_point_count(shape, 4); ++q) {
        const detail::CellPoint point = detail::cell_point(shape, 4, q);
        detail::Jet l[detail::max_nodes];
        basis.evaluate(point.xi, l);
        for (std::size_t first = 0; first < forces.size(); first += count) {
            const auto corner = [&](int i) { return shell.nodes[shell.cell_nodes[first + i]]; };
            const Vec3 a1 = corner(1) - corner(0);
            const Vec3 a2 = corner(detail::side_count(shape) - 1) - corner(0);
            const double force = point.weight * cross(a1, a2)[2] * f(corner(0) + point.xi[0] * a1 + point.xi[1] * a2);
            for (int i = 0; i < count; ++i) forces[first + i] += l[i].value * force;
        }
    }
    return forces;
}

struct Errors {
    double deflection = 0;
    double moment = 0;
};

/// Root-mean-square errors under the load Δ²w.
Errors manufactured_errors(Shape shape, int order, bool clamped, int n) {
    Shell shell = plate({n, n, 4, shape}, order, clamped ? Hold::clamped : Hold::pinned);
    const auto w = [&](int dx, int dy, const Vec3& p) {
        return profile(clamped, dx, p[0]) * profile(clamped, dy, p[1]);
    };
    const int cells = static_cast<int>(shell.offsets.size()) - 1;
    const auto forces =
        nodal_forces(shell, shape, [&](const Vec3& p) { return w(4, 0, p) + 2 * w(2, 2, p) + w(0, 4, p); });
    for (std::size_t i = 0; i < forces.size(); ++i) {
        shell.loads.push_back(
            {{.nodes = std::span(shell.cell_nodes).subspan(i, 1)}, LoadType::force, {0, 0, forces[i]}});
    }
    shell.solve();
    Errors sum;
    for (int cell = 0; cell < cells; ++cell) {
        for (const std::array<double, 2> xi : {std::array{0.1, 0.2}, {0.7, 0.15}, {0.3, 0.6}}) {
            PointResult r;
            require_ok(shell.analysis.evaluate({cell, xi}, r));
            sum.deflection += std::pow(r.displacement[2] - w(0, 0, r.position), 2) / cells;
            sum.moment += std::pow(r.moment[0] - w(2, 0, r.position) - 0.3 * w(0, 2, r.position), 2) / cells;
        }
    }
    return {std::sqrt(sum.deflection), std::sqrt(sum.moment)};
}

}  // namespace

TEST_CASE("the membrane patch test") {
    check_patch(&PointResult::membrane_force, {1.333, 1.333, 0, 0.4, 0, 0}, [](Shell& shell) {
        shell.loads = {{{.edges = shell.u_max}, LoadType::line_force, {1.333, 0.4, 0}},
                       {{.edges = shell.u_min}, LoadType::line_force, {-1.333, -0.4, 0}},
                       {{.edges = shell.v_max}, LoadType::line_force, {0.4, 1.333, 0}},
                       {{.edges = shell.v_min}, LoadType::line_force, {-0.4, -1.333, 0}}};
    });
}

TEST_CASE("the bending patch test") {
    check_patch(&PointResult::moment, {1.111, 1.111, 0, 0.333, 0, 0}, [](Shell& shell) {
        // A constant twisting moment is a force of twice its size at each corner.
        shell.loads = {{{.edges = shell.u_max}, LoadType::line_moment, {0, -1.111, 0}},
                       {{.edges = shell.u_min}, LoadType::line_moment, {0, 1.111, 0}},
                       {{.edges = shell.v_max}, LoadType::line_moment, {1.111, 0, 0}},
                       {{.edges = shell.v_min}, LoadType::line_moment, {-1.111, 0, 0}},
                       {shell.select({2}), LoadType::force, {0, 0, 0.666}}};
    });
}

TEST_CASE("plates converge at order k + 1 in the deflection and k in the moment") {
    for_each_element([](int order, Shape shape) {
        for (const bool clamped : {false, true}) {
            INFO("clamped ", clamped);
            const int n = order == 1 ? 12 : 6;
            const Errors coarse = manufactured_errors(shape, order, clamped, n);
            const Errors fine = manufactured_errors(shape, order, clamped, 2 * n);
            CHECK(std::log2(coarse.deflection / fine.deflection) > order + 1 - 0.25);
            CHECK(std::log2(coarse.moment / fine.moment) > order - 0.25);
        }
    });
}

TEST_CASE("the p1 quadrilateral converges at second order on trapezoids") {
    const auto error = [](int n) {
        Shell shell = plate({n, n}, 1, Hold::clamped);
        for (int i = 0; i <= n; ++i) {
            for (int j = 1; j < n; j += 2) shell.nodes[i * (n + 1) + j][1] += (i % 2 == 0 ? 0.25 : -0.25) / n;
        }
        shell.loads = {{{.all_cells = true}, LoadType::area_force, {0, 0, 1}}};
        shell.solve();
        return shell.at({0.5, 0.5, 0}).displacement[2] / 0.00126532 - 1;
    };
    // The errors of a separate implementation, to the digits given for it.
    CHECK(std::abs(error(4) - 0.3803) < 5e-5);
    CHECK(std::abs(error(8) - 0.1029) < 5e-5);
    CHECK(std::abs(error(16) - 0.0270) < 5e-5);
    CHECK(std::abs(error(32) - 0.0069) < 5e-5);
}
