// The harness can fail.
#include <charconv>
#include <limits>

#include "harness/decimal.hpp"
#include "harness/json_output.hpp"
#include "harness/logarithm.hpp"
#include "shells.hpp"

using namespace hhj;
using namespace hhj::bench;

namespace {

void one_case(CaseList& list) { list.add({.method = standard(1), .label = Name("a")}); }

struct Text final : Output {
    std::string content;
    void write(std::string_view text) override { content += text; }
};

struct Fixture {
    Benchmark benchmark{"toy", one_case, nullptr, nullptr};
    std::vector<Reference> rows{{"standard/p1/a", "W", 1, 2.0, 0.01, 1000, "a \"source\"\n", "", false}};
    std::vector<RunRecord> runs{{Name("standard/p1/a")}};
    std::vector<Value> values{{0, "W", 1, 0.002005}};

    Outcome outcome() const { return {benchmark, rows, {}, runs, values}; }

    std::string json() const {
        Text text;
        write_json(outcome(), {}, text);
        return text.content;
    }
};

}  // namespace

TEST_CASE_FIXTURE(Fixture, "a value within its tolerance passes") {
    CHECK(outcome().verdict() == all_well);
    CHECK(json().find(R"("source": "a \u0022source\u0022\u000a", "passed": true)") != std::string::npos);
}

TEST_CASE_FIXTURE(Fixture, "each of these is a mismatch") {
    SUBCASE("a moved reference") { rows[0].value = 2.02; }
    SUBCASE("a NaN") {
        values[0].computed = NAN;
        rows[0].tolerance = INFINITY;
        CHECK(json().find(R"("computed": null)") != std::string::npos);
    }
    SUBCASE("a row that nothing computed") { rows.push_back({"standard/p1/a", "W", 0.5, 1, 1, 1, "", "", false}); }
    SUBCASE("a row of an unknown case") { rows.push_back({"standard/p1/b", "W", 1, 2, 1, 1, "", "", false}); }
    SUBCASE("a value that has no row") { values.push_back({0, "U", 1, 0}); }
    SUBCASE("no check at all") {
        rows.clear();
        values.clear();
    }
    CHECK(outcome().verdict() == mismatch);
    CHECK(json().find("\"toy\",\n \"passed\": false") != std::string::npos);
}

TEST_CASE_FIXTURE(Fixture, "a failed solve has a status of its own, and its message is in the result") {
    runs[0].status = {Code::buffer_too_small, "the buffer is too small", {}, 4096};
    CHECK(outcome().verdict() == solver_failed);
    CHECK(json().find("4096 bytes are needed") != std::string::npos);
}

TEST_CASE_FIXTURE(Fixture, "a wrong answer gets no score") {
    benchmark.score = [](std::span<const RunRecord>) { return std::optional(Score{2, 1.5}); };
    CHECK(json().find(R"("score": {"speed": 2, "spread": 1.5})") != std::string::npos);
    rows[0].value = 2.02;
    CHECK(json().find("score") == std::string::npos);
}

TEST_CASE("the logarithm and its inverse agree with the C library's") {
    test::Random random(5);
    for (int i = 0; i < 200; ++i) {
        const double exponent = 40 * random.number();
        CHECK(power_of_two(exponent) == test::near(std::exp2(exponent), 1e-12));
        CHECK(std::abs(logarithm(std::exp2(exponent)) - exponent) < 1e-12);
    }
    for (const double x : {0.0, -1.0, HUGE_VAL, double{NAN}}) CHECK(std::isnan(logarithm(x)));
}

TEST_CASE("numbers are printed as std::to_chars prints them") {
    using Limits = std::numeric_limits<double>;
    std::vector<double> values{0, 1, 0.1, 1e-4, 1e-5, 1e22, 1e23, 5e-324, 100000, 0.3, Limits::max(), Limits::min()};
    for (int power = -1074; power <= 1023; power += 7) values.push_back(std::ldexp(1, power));
    test::Random random(3);
    for (int i = 0; i < 2000; ++i) {
        values.push_back(std::ldexp(random.number(), i % 10 == 0 ? random.below(2090) - 1070 : random.below(80) - 40));
        values.push_back(std::round(1e6 * random.number()) / 1000);
    }
    for (const double value : values) {
        char text[32];
        const std::string expected(text, std::to_chars(text, text + sizeof(text), value).ptr);
        const std::string printed(Decimal(value).text());
        // Where the standard spells out a long whole number, we pad it with zeros.
        const bool spelt_out = std::abs(value) > 1e15 && expected.find('e') == std::string::npos;
        CHECK((spelt_out ? std::stod(printed) == value : printed == expected));
    }
}
