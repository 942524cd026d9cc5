// Every vector width that the machine has gives the same answer, and in a strict build the same bits.
#include <cstdlib>

#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// Sets HHJ_VECTORS while it lives.
struct Vectors {
    explicit Vectors(const char* name) { setenv("HHJ_VECTORS", name, 1); }
    Vectors(const Vectors&) = delete;
    Vectors& operator=(const Vectors&) = delete;
    ~Vectors() { unsetenv("HHJ_VECTORS"); }
};

/// The number of cells fills no whole number of batches.
std::vector<double> results_of(Shape shape, const Method& method, bool save_memory) {
    Shell shell({5, method.order < 3 ? 3 : 1, 2, shape}, [](double u, double v) {
        return Vec3{10 * u, v, u * u + 0.1 * v * v};
    });
    shell.supports = {{.on = {.edges = shell.u_min}, .hold = Hold::clamped}};
    shell.loads = {{.on = {.edges = shell.u_max}, .type = LoadType::total_force, .vector = {0, 0.1, 0.5}},
                   {.on = {.all_cells = true}, .type = LoadType::pressure, .pressure = -0.01}};
    shell.options = {.method = method, .save_memory = save_memory};
    shell.solve();
    const PointResult point = shell.at({5, 0.5, 0.275});
    return {point.displacement[2], point.von_mises, shell.analysis.summary().energy};
}

}  // namespace

TEST_CASE("the widths agree, and keeping the weights changes no bit") {
    for (const Method& method :
         {Method{1}, Method{2}, Method{4}, Method{1, Formulation::published}, Method{3, Formulation::published}}) {
        for (const Shape shape : shapes) {
            const std::vector<double> expected = results_of(shape, method, false);
            CHECK(results_of(shape, method, true) == expected);
            for (const char* name : {"sse2", "avx2", "avx512"}) {
                const Vectors vectors(name);
                if (*vector_instructions() == '\0') continue;
                INFO(std::string(name), ", order ", method.order);
                CHECK(std::string(vector_instructions()) == name);
                const std::vector<double> found = results_of(shape, method, false);
                for (std::size_t i = 0; i < found.size(); ++i) {
                    CHECK(std::abs(found[i] - expected[i]) <= (HHJ_STRICT_FP ? 0 : 1e-8 * std::abs(expected[i])));
                }
            }
        }
    }
}

TEST_CASE("an analysis keeps the width that it was bound with, and an unknown one is refused") {
    Shell shell = cantilever({8, 1}, {0, 0, 4});
    require_ok(shell.bind());
    const Vectors vectors("avx1024");
    require_ok(shell.analysis.advance(1));
    CHECK(shell.at({10, 0, 0}).displacement[2] == near(6.6996, 1e-3));
    CHECK(*vector_instructions() == '\0');
    const Status status = shell.bind();
    CHECK(status.code == Code::invalid_argument);
    CHECK(std::string(status.cause).find("HHJ_VECTORS") != std::string::npos);
}
