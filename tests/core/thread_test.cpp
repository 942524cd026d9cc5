// The preset "threads" runs this under the thread sanitizer.
#include <thread>

#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

TEST_CASE("a skyline large enough for threads in its substitutions gives the same bits") {
    const auto solve = [](int threads) {
        Shell shell = cantilever({30, 30}, {0, 1, 3});
        shell.options = {.method = {1}, .linear = true, .threads = threads};
        shell.solve();
        REQUIRE(shell.analysis.size().skyline_bytes > (1 << 22));
        return shell.at({10, 1, 0}).displacement;
    };
    CHECK(solve(3) == solve(1));
}

TEST_CASE("of several faulty cells, the same one is named with any number of threads") {
    const auto faulty_cell = [](int threads) {
        Shell shell = cantilever({40, 10}, {0, 0, 1});
        for (const int node : {50, 300, 420}) shell.nodes[node][0] += 0.6;
        std::vector<std::byte> buffer(std::size_t{1} << 24);
        const Status status = shell.analysis.bind(shell.model(), {.method = {1}, .threads = threads}, buffer);
        REQUIRE(status.code == Code::invalid_model);
        REQUIRE(status.place.cell >= 0);
        return static_cast<int>(status.place.cell);
    };
    CHECK(faulty_cell(3) == faulty_cell(1));
}

TEST_CASE("independent analyses run at once, on one model, each with threads of its own") {
    Shell shell = cantilever({6, 5, 1, Shape::triangle}, {0, 0.5, 2});
    shell.loads.push_back({{.all_cells = true}, LoadType::pressure, {}, -0.1});
    shell.solve();

    PointResult tips[3];
    std::vector<std::jthread> threads;
    threads.reserve(3);
    for (int i = 0; i < 3; ++i) {
        threads.emplace_back([&, i] {
            Analysis analysis;
            std::vector<std::byte> buffer(std::size_t{1} << 23);
            const bool solved = analysis.bind(shell.model(), {.threads = i + 1}, buffer) && analysis.advance(1);
            if (!solved || !analysis.probe({10, 0, 0}, tips[i])) tips[i] = {};
        });
    }
    threads.clear();
    REQUIRE(shell.at({10, 0, 0}).displacement[2] > 1);
    for (const PointResult& tip : tips) CHECK(tip.displacement == shell.at({10, 0, 0}).displacement);
}
