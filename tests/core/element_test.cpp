#include "hhj/element.hpp"

#include <algorithm>

#include "dense_algebra.hpp"
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// A doubly curved, distorted cell, with two sides that run against their edges.
struct Specimen {
    std::vector<std::byte> buffer;
    Element element;
    std::vector<Vec3> positions, undeformed_directors, directors;
    std::vector<double> unknowns, residual, tangent;
    int n = 0;

    Specimen(Shape shape, const Method& method) : buffer(Element::bytes(shape, method), std::byte{0xff}) {
        require_ok(element.bind(shape, method, buffer));
        for (int i = 0; i < element.node_count(); ++i) {
            const auto [a, b] = element.node(i);
            positions.push_back(
                {1.3 * a + 0.2 * b + 0.25 * a * b, b - 0.1 * a * a, 0.3 * a * a - 0.2 * a * b + 0.1 * b * b});
        }
        undeformed_directors.resize(std::size_t{1} * (shape == Shape::triangle ? 3 : 4) * element.side_points());
        require_ok(element.normals(cell(), undeformed_directors));
        directors = undeformed_directors;
        n = element.unknown_count();
        unknowns.resize(n);
        residual.resize(n);
        tangent.resize(std::size_t{1} * n * n);
    }

    ElementCell cell() const { return {positions, {0.3, 100, 0.3}, {false, true, true, false}, undeformed_directors}; }

    double evaluate(bool with_tangent) {
        double energy = 0;
        require_ok(element.evaluate(cell(), {unknowns, directors}, energy, residual,
                                    with_tangent ? tangent : std::span<double>{}));
        return energy;
    }

    void move_rigidly(const Vec3& rotation, const Vec3& translation) {
        for (std::size_t i = 0; i < positions.size(); ++i) {
            const Vec3 u = rotate(rotation, positions[i]) + translation - positions[i];
            std::copy(u.begin(), u.end(), &unknowns[3 * i]);
        }
        for (Vec3& d : directors) d = rotate(rotation, d);
    }

    /// A large rotation with large strains on top, and directors that lean along their edges, as held ones do.
    void deform(Random& random) {
        move_rigidly(2 * random.vector(), random.vector());
        for (double& u : unknowns) u += 0.3 / element.node_count() * random.number();
        for (Vec3& d : directors) {
            d = d + 0.3 * random.vector();
            d = 1 / norm(d) * d;
        }
    }
};

template <class Check>
void for_each_variant(const Check& check) {
    for_each_element([&](int order, Shape shape) {
        for (const Formulation formulation : {Formulation::standard, Formulation::published}) {
            for (const Membrane membrane : {Membrane::regge, Membrane::l2, Membrane::full}) {
                INFO("formulation ", formulation, ", membrane ", membrane);
                Specimen specimen(shape, {order, formulation, membrane});
                check(specimen);
            }
        }
    });
}

double largest(const std::vector<double>& values) {
    double result = 0;
    for (const double x : values) result = std::max(result, std::abs(x));
    return result;
}

}  // namespace

TEST_CASE("residual and tangent are the derivatives of the energy, at large deformations") {
    Random random(2);
    for_each_variant([&](Specimen& s) {
        s.deform(random);
        s.evaluate(true);
        const std::vector<double> state = s.unknowns;
        const std::vector<double> residual = s.residual;
        // A random direction meets every entry.
        for (int trial = 0; trial < 3; ++trial) {
            std::vector<double> direction(s.n);
            for (double& d : direction) d = random.number();
            constexpr double h = 1e-6;
            double energy_slope = 0;
            std::vector<double> error(s.n);
            for (const double sign : {1.0, -1.0}) {
                for (int i = 0; i < s.n; ++i) s.unknowns[i] = state[i] + sign * h * direction[i];
                energy_slope += sign * s.evaluate(false) / (2 * h);
                for (int i = 0; i < s.n; ++i) error[i] += sign * s.residual[i] / (2 * h);
            }
            const double scale = largest(error);
            for (int i = 0; i < s.n; ++i) {
                energy_slope -= residual[i] * direction[i];
                for (int j = 0; j < s.n; ++j) error[i] -= s.tangent[i * s.n + j] * direction[j];
            }
            CHECK(std::abs(energy_slope) < 1e-7 * largest(residual));
            CHECK(largest(error) < 1e-7 * scale);
        }
    });
}

TEST_CASE("large rigid motions cost no energy") {
    Random random(3);
    for_each_variant([&](Specimen& s) {
        s.move_rigidly(3 * random.vector(), 10 * random.vector());
        CHECK(s.evaluate(false) < 1e-22);
    });
}

TEST_CASE("moving the hinge rotations into the directors leaves the energy as it is") {
    Random random(4);
    for_each_variant([&](Specimen& s) {
        s.deform(random);
        const double before = s.evaluate(false);
        require_ok(s.element.update_directors(s.cell(), {s.unknowns, s.directors}, s.directors));
        std::fill(s.unknowns.begin() + 3 * s.element.node_count(), s.unknowns.end(), 0.0);
        CHECK(s.evaluate(false) == near(before, 1e-12));
    });
}

TEST_CASE("a cell has exactly six zero modes in the standard formulation") {
    for_each_element([](int order, Shape shape) {
        Specimen s(shape, {order});
        s.evaluate(true);
        const std::vector<double> values = eigenvalues(s.tangent, s.n);
        CHECK(std::abs(values[0]) < 1e-13 * values.back());
        CHECK(std::abs(values[5]) < 1e-13 * values.back());
        CHECK(values[6] > 1e-7 * values.back());
    });
}

TEST_CASE("a condensed cell has the paper's number of dofs") {
    const auto dofs = [](const std::vector<int>& cell, int order) {
        Shell shell;
        shell.nodes = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};
        shell.add_cell(cell);
        shell.options.method.order = order;
        require_ok(shell.bind());
        return shell.analysis.size().dofs;
    };
    CHECK(dofs({0, 1, 2}, 1) == 12);
    CHECK(dofs({0, 1, 2, 3}, 1) == 16);
    CHECK(dofs({0, 1, 2}, 3) == 36);
    CHECK(dofs({0, 1, 2, 3}, 3) == 48);
}

TEST_CASE("the element refuses what it cannot evaluate") {
    Specimen s(Shape::triangle, {2});
    double energy = 0;
    const auto evaluate = [&](std::span<double> residual) {
        return s.element.evaluate(s.cell(), {s.unknowns, s.directors}, energy, residual, {}).code;
    };
    CHECK(evaluate(std::span(s.residual).first(3)) == Code::invalid_argument);
    s.unknowns[4] = NAN;
    CHECK(evaluate(s.residual) == Code::invalid_argument);
    std::fill(s.positions.begin(), s.positions.end(), Vec3{});
    CHECK(evaluate(s.residual) == Code::invalid_model);
    CHECK(Element::bytes(Shape::triangle, {5}) == 0);
    CHECK(s.element.bind(Shape::triangle, {2}, std::span(s.buffer).first(100)).bytes_needed == s.buffer.size());
    CHECK(evaluate(s.residual) == Code::invalid_argument);
}
