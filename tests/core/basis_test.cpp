#include "basis/lagrange.hpp"
#include "basis/line_table.hpp"
#include "shells.hpp"
#include "support/angle.hpp"

using namespace hhj;
using namespace hhj::test;

TEST_CASE("cell rules integrate monomials up to their degree") {
    for_each_element([](int order, Shape shape) {
        const bool triangle = shape == Shape::triangle;
        for (int i = 0; i <= 2 * order; ++i) {
            for (int j = 0; j <= 2 * order - (triangle ? i : 0); ++j) {
                double sum = 0;
                for (int q = 0; q < detail::cell_point_count(shape, order); ++q) {
                    const detail::CellPoint point = detail::cell_point(shape, order, q);
                    sum += point.weight * std::pow(point.xi[0], i) * std::pow(point.xi[1], j);
                }
                const double exact = triangle ? std::tgamma(i + 1) * std::tgamma(j + 1) / std::tgamma(i + j + 3)
                                              : 1.0 / ((i + 1) * (j + 1));
                CHECK(sum == near(exact, 1e-13));
            }
        }
    });
}

TEST_CASE("shape functions reproduce a polynomial of their degree, with its derivatives") {
    for_each_element([](int k, Shape shape) {
        std::vector<std::byte> memory(8192);
        detail::Arena arena(memory);
        detail::LagrangeBasis basis;
        basis.carve(arena, detail::PolynomialSpace::on(shape, k));
        basis.build([&](int i) { return detail::displacement_node(shape, k, i); });
        detail::Jet shapes_at[detail::max_nodes];
        basis.evaluate({0.2, 0.3}, shapes_at);

        // f = (1 + ξ¹ + 2ξ²)^k
        double unity = 0, value = 0, d2 = 0, d12 = 0;
        for (int i = 0; i < basis.size(); ++i) {
            const auto [a, b] = detail::displacement_node(shape, k, i);
            const double f = std::pow(1 + a + 2 * b, k);
            unity += shapes_at[i].value;
            value += shapes_at[i].value * f;
            d2 += shapes_at[i].d2 * f;
            d12 += shapes_at[i].d12 * f;
        }
        CHECK(unity == near(1, 1e-13));
        CHECK(value == near(std::pow(1.8, k), 1e-12));
        CHECK(d2 == near(2 * k * std::pow(1.8, k - 1), 1e-12));
        CHECK(std::abs(d12 - 2 * k * (k - 1) * std::pow(1.8, k - 2)) < 1e-10);
    });
}

TEST_CASE("reference nodes are in Gmsh's order") {
    using Xi = std::array<double, 2>;
    CHECK(reference_node(6, 4) == Xi{0.5, 0.5});
    CHECK(reference_node(8, 7) == Xi{0, 0.5});
    CHECK(reference_node(9, 8) == Xi{0.5, 0.5});
    CHECK(reference_node(15, 13) == Xi{0.5, 0.25});
    CHECK(reference_node(25, 10) == Xi{0.75, 1});
    CHECK(reference_node(25, 21) == Xi{0.75, 0.5});
    CHECK(reference_node(5, 0)[0] < 0);
}

TEST_CASE("our elementary functions agree with the C library's") {
    Random random(1);
    double worst_turn = 0, worst_angle = 0;
    for (int i = 0; i < 20000; ++i) {
        const double angle = random.number() * std::pow(10.0, i % 12 - 6);
        const CosSin turn = cos_sin(angle);
        worst_turn = std::max({worst_turn, std::abs(turn.cos - std::cos(angle)), std::abs(turn.sin - std::sin(angle))});
        const double x = random.number();
        const double ours = detail::lane(detail::angle_of(detail::broadcast(angle), detail::broadcast(x)), 0);
        worst_angle = std::max(worst_angle, std::abs(ours / std::atan2(angle, x) - 1));
    }
    CHECK(worst_turn < 4e-16);
    CHECK(worst_angle < 1e-15);
    CHECK(std::isnan(cos_sin(1e300).cos));
}
