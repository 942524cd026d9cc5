// Smoothing on a caller's own arrays. The new nodes are checked against the surfaces' equations.
#include "hhj/io.hpp"
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// The furthest that a node of the smoothed mesh is off a surface, as a share of the largest move.
double miss_of(const io::SmoothMesh& smooth, const std::function<double(const Vec3&)>& distance) {
    double miss = 0;
    for (const Vec3& node : smooth.mesh().nodes) miss = std::max(miss, std::abs(distance(node)));
    return miss / smooth.largest_move();
}

Shell shaken(const Grid& grid, const Surface& surface) {
    Random random(7);
    return {grid, [&](double u, double v) {
                const auto shake = [&](double r, int cells) {
                    return r * (1 - r) > 0 ? r + 0.2 * random.number() / cells : r;
                };
                const double a = shake(u, grid.cells_u);
                return surface(a, shake(v, grid.cells_v));
            }};
}

}  // namespace

TEST_CASE("new nodes lie on spheres, cones and tori, wherever those stand") {
    const Vec3 turn{0.3, -0.8, 0.5};
    const Vec3 shift{40, -7, 3};
    const auto placed = [&](const Vec3& p) { return rotate(turn, p) + shift; };
    const auto back = [&](const Vec3& p) { return rotate(-1 * turn, p - shift); };
    const auto radius = [](const Vec3& p) { return std::hypot(p[0], p[1]); };
    struct Known {
        std::function<Vec3(double)> meridian;
        std::function<double(const Vec3&)> distance;
    };
    const Known surfaces[] = {{[](double v) {
                                   return Vec3{std::cos(v), 0, std::sin(v)};
                               },
                               [](const Vec3& p) { return norm(p) - 1; }},
                              {[](double v) {
                                   return Vec3{1 + v, 0, 2 * v};
                               },
                               [&](const Vec3& p) { return radius(p) - 1 - p[2] / 2; }},
                              {[](double v) {
                                   return Vec3{2 + std::cos(2.5 * v), 0, std::sin(2.5 * v)};
                               },
                               [&](const Vec3& p) { return std::hypot(radius(p) - 2, p[2]) - 1; }}};
    for (const Known& known : surfaces) {
        for (const Shape shape : shapes) {
            const Shell shell = shaken({10, 10, 1, shape}, [&](double u, double v) {
                return placed(rotate({0, 0, 1.5 * u}, known.meridian(v)));
            });
            const io::SmoothMesh smooth(shell.model());
            CHECK(miss_of(smooth, [&](const Vec3& p) { return known.distance(back(p)); }) < 0.01);
            CHECK(smooth.sharp_edges().empty());
            CHECK(smooth.warnings().empty());
            CHECK(smooth.mesh().cell_count() == shell.model().mesh.cell_count());
            CHECK(std::equal(shell.nodes.begin(), shell.nodes.end(), smooth.mesh().nodes.begin()));
        }
    }
}

TEST_CASE("the error on a free form falls with at least the cube of the mesh size") {
    const auto height = [](double x, double y) { return 0.1 * std::sin(5 * x) * std::cos(3 * y); };
    const auto error = [&](int cells) {
        const Shell shell = shaken({cells, cells, 1, Shape::triangle}, [&](double u, double v) {
            return Vec3{u, v, height(u, v)};
        });
        const io::SmoothMesh smooth(shell.model());
        return smooth.largest_move() * miss_of(smooth, [&](const Vec3& p) { return p[2] - height(p[0], p[1]); });
    };
    CHECK(error(48) < error(12) / 40);
}

TEST_CASE("noise in the nodes is not amplified") {
    Random random(3);
    constexpr double noise = 1e-3;
    const Shell shell({20, 20, 1, Shape::triangle}, [&](double u, double v) {
        return (1 + noise * random.number()) * rotate({0, 0, 1.5 * u}, {std::cos(v), 0, std::sin(v)});
    });
    const io::SmoothMesh smooth(shell.model());
    CHECK(smooth.largest_move() * miss_of(smooth, [](const Vec3& p) { return norm(p) - 1; }) < 2 * noise);
}

TEST_CASE("the caller's surfaces keep pleats sharp, and the smoothed mesh takes the model's place") {
    const Shell pleats({2, 6}, [](double u, double v) { return Vec3{2 * u, 6 * v, 0.176 * (std::lround(6 * v) % 2)}; });
    CHECK(!io::SmoothMesh(pleats.model()).warnings().empty());
    const std::vector<int> surfaces{0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5};
    const io::SmoothMesh kept(pleats.model(), {.cell_surfaces = surfaces});
    CHECK(kept.largest_move() == 0);
    CHECK(kept.sharp_edges().size() == 10);
    CHECK_THROWS_AS(io::SmoothMesh(pleats.model(), {.cell_surfaces = std::span(surfaces).first(3)}), io::Error);
    CHECK_THROWS_AS(io::SmoothMesh(Model{}), io::Error);

    Shell tube({12, 1}, [](double u, double v) { return rotate({0, 0, pi / 2 * u}, {2, 0, v}); });
    tube.supports = {{{.edges = tube.u_min}, Hold::symmetry, {0, 1, 0}},
                     {{.edges = tube.u_max}, Hold::symmetry, {1, 0, 0}},
                     {{.edges = tube.v_min}, Hold::z}};
    tube.loads = {{.on = {.all_cells = true}, .type = LoadType::pressure, .pressure = -1}};
    Model model = tube.model();
    const io::SmoothMesh smooth(model);
    model.mesh = smooth.mesh();
    std::vector<std::byte> buffer(1 << 22);
    Analysis analysis;
    Peak peak;
    require_ok(analysis.bind(model, {.linear = true}, buffer));
    require_ok(analysis.advance(1));
    require_ok(analysis.peak(peak));
    // p R / t, and t / 2R more from the change of curvature.
    CHECK(peak.von_mises == near(20 * 1.025, 1e-3));
}
