#include "hhj/skyline.hpp"

#include <algorithm>

#include "dense_algebra.hpp"
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// A = L D Lᵀ with a random, ragged profile.
struct Matrix {
    int n;
    std::vector<int> first;
    std::vector<double> dense;
    std::vector<std::byte> buffer;
    Skyline skyline;

    Matrix(const std::vector<double>& pivots, int height, Random& random)
        : n(static_cast<int>(pivots.size())), first(n), dense(pivots.size() * n) {
        std::vector<double> l(dense.size());
        for (int i = 0; i < n; ++i) {
            first[i] = std::max(0, i - random.below(height + 1));
            for (int j = first[i]; j <= i; ++j)
                l[i * n + j] = i == j ? 1 : random.number() / std::sqrt(2.0 + i - first[i]);
        }
        buffer.assign(Skyline::bytes(first), std::byte{0xff});
        require_ok(skyline.bind(first, buffer));
        for (int i = 0; i < n; ++i) {
            for (int j = first[i]; j <= i; ++j) {
                double sum = 0;
                for (int k = std::max(first[i], first[j]); k <= j; ++k) sum += l[i * n + k] * pivots[k] * l[j * n + k];
                dense[i * n + j] = dense[j * n + i] = sum;
            }
        }
        fill();
    }

    void fill() {
        skyline.clear();
        for (int i = 0; i < n; ++i) {
            for (int j = first[i]; j <= i; ++j) require_ok(skyline.add(j, i, dense[i * n + j]));
        }
    }
};

std::vector<double> random_pivots(int n, bool indefinite, Random& random) {
    std::vector<double> pivots(n);
    for (double& d : pivots) d = (indefinite && random.number() < -0.4 ? -1 : 1) * (2 + random.number());
    return pivots;
}

}  // namespace

TEST_CASE("solutions and inertia agree with a dense solver's, for any number of threads") {
    Random random(6);
    for (int trial = 0; trial < 40; ++trial) {
        int n = trial + 1;
        if (trial >= 20) n = trial == 39 ? 200 : 20 + random.below(100);
        INFO("trial ", trial);
        Matrix a(random_pivots(n, trial % 2 == 1, random), trial % 3 == 0 ? 3 * n : random.below(n), random);
        std::vector<double> b(n);
        for (double& entry : b) entry = random.number();

        std::vector<double> x = b;
        require_ok(a.skyline.factorise());
        require_ok(a.skyline.solve(x));
        const std::vector<double> expected = dense_solve(a.dense, b);
        double error = 0;
        for (int i = 0; i < n; ++i) error = std::max(error, std::abs(x[i] - expected[i]));
        CHECK(error < 1e-11);

        const std::vector<double> values = eigenvalues(a.dense, n);
        CHECK(a.skyline.inertia().negative ==
              std::count_if(values.begin(), values.end(), [](double v) { return v < 0; }));
        CHECK(a.skyline.inertia().negative + a.skyline.inertia().positive == n);

        a.fill();
        require_ok(a.skyline.factorise({.threads = 3}));
        require_ok(a.skyline.solve(b));
        CHECK(b == x);
    }
}

TEST_CASE("a singular matrix names its row, or on request is solved with that unknown held") {
    Random random(7);
    for (int trial = 0; trial < 20; ++trial) {
        const int n = 5 + random.below(80);
        const int row = random.below(n);
        std::vector<double> pivots = random_pivots(n, trial % 2 == 1, random);
        pivots[row] = pivots[n - 1] = 0;
        Matrix a(pivots, 20, random);
        const Status status = a.skyline.factorise({.pivot_tolerance = 1e-10});
        CHECK(status.code == Code::singular);
        CHECK(status.place.row == row);

        // A right-hand side in the range of the matrix: its last column.
        const std::vector<double> b(a.dense.end() - n, a.dense.end());
        std::vector<double> x = b;
        CHECK_FALSE(a.skyline.solve(x));
        a.fill();
        require_ok(a.skyline.factorise({.pivot_tolerance = 1e-10, .hold_vanishing_pivots = true}));
        CHECK(a.skyline.inertia().zero == (row == n - 1 ? 1 : 2));
        require_ok(a.skyline.solve(x));
        CHECK(x[row] == 0);
        double error = 0;
        for (int i = 0; i < n; ++i) {
            double sum = -b[i];
            for (int j = 0; j < n; ++j) sum += a.dense[i * n + j] * x[j];
            error = std::max(error, std::abs(sum));
        }
        CHECK(error < 1e-11);
    }
}

TEST_CASE("the skyline refuses bad profiles, entries and calls") {
    const std::vector<int> first{0, 0, 1};
    std::vector<std::byte> buffer(Skyline::bytes(first));
    Skyline skyline;
    CHECK(skyline.factorise().code == Code::invalid_argument);
    CHECK(skyline.bind(std::vector{0, 2}, buffer).place.row == 1);
    CHECK(skyline.bind(first, std::span(buffer).subspan(1)).bytes_needed == buffer.size());
    require_ok(skyline.bind(first, buffer));
    CHECK_FALSE(skyline.add(2, 0, 1));
    CHECK_FALSE(skyline.add(3, 3, 1));
    CHECK_FALSE(skyline.add(1, 1, NAN));
    for (int i = 0; i < 3; ++i) require_ok(skyline.add(i, i, 1));
    require_ok(skyline.factorise());
    CHECK_FALSE(skyline.add(0, 0, 1));
    CHECK_FALSE(skyline.factorise());
    std::vector<double> short_vector(2);
    CHECK_FALSE(skyline.solve(short_vector));
}
