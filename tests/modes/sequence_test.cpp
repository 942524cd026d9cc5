// Whatever has been called before, a solve ends where a cold one does, or is refused.
#include "hhj/modes.hpp"
#include "shells.hpp"

using namespace hhj;
using namespace hhj::test;

namespace {

/// A strip with every kind of load that a path blends, and only one equilibrium under each.
class Caller {
public:
    explicit Caller(int seed) : random_(seed), shell_(strip()) {
        shell_.options = {.method = {1 + seed % 2}, .linear = seed % 5 == 0};
        shell_.cancel_after(allowed_);
        require_ok(shell_.bind());
    }

    void call_something() {
        allowed_ = random_.below(10) < 3 ? 1 + random_.below(6) : endless;
        const double x = 2 * random_.number();
        Analysis& analysis = shell_.analysis;
        Modes modes;
        switch (random_.below(12)) {
            case 0: check_solve(analysis.advance(x), x); break;
            case 1: check_solve(analysis.follow(x), x); break;
            case 2: run_control_loop(x); break;
            case 3: check_refusal(analysis.aim(x)); break;
            case 4: (void)analysis.iterate(); break;
            case 5: (void)buckling(analysis, 1, modes); break;
            case 6: (void)vibration(analysis, 1, modes); break;
            case 7: shell_.loads[0].vector[2] = x; break;
            case 8: shell_.supports[0].rotation[1] = 0.1 * x; break;
            case 9: scale_loads(x); break;
            case 10: change_section(); break;
            default: rebind();
        }
    }

    void finish() {
        allowed_ = endless;
        check_solve(shell_.analysis.advance(1), 1);
    }

private:
    static constexpr int endless = 100000;

    static Shell strip() {
        Shell shell = cantilever({4, 1}, {0, 0, 1});
        shell.sections[0].density = 1;
        shell.loads.push_back({.on = {.all_cells = true}, .type = LoadType::pressure, .pressure = 0.05});
        shell.loads.push_back({.on = {.edges = shell.u_max}, .type = LoadType::line_moment, .vector = {0, 1, 0}});
        shell.supports[0].displacement = {0, 0, 0.1};
        shell.supports[0].rotation = {0, 0.1, 0};
        return shell;
    }

    void scale_loads(double x) {
        const double scale = std::copysign(0.9 + 0.1 * std::abs(x), x);
        for (Load& load : shell_.loads) {
            load.vector = scale * load.vector;
            load.pressure *= scale;
        }
        shell_.supports[0].displacement = scale * shell_.supports[0].displacement;
        shell_.supports[0].rotation = scale * shell_.supports[0].rotation;
    }

    void change_section() {
        shell_.sections[0].thickness *= 1.05;
        stale_ = true;
    }

    void rebind() {
        require_ok(shell_.bind());
        stale_ = false;
    }

    void run_control_loop(double factor) {
        Status status{Code::in_progress};
        for (int tick = 0; tick < 200 && (tick < 4 || status.code == Code::in_progress); ++tick) {
            if (tick < 4) shell_.loads[0].vector[2] += 0.05 * random_.number();
            status = shell_.analysis.aim(factor);
            if (status) status = shell_.analysis.iterate();
        }
        check_solve(status, factor);
    }

    void check_refusal(const Status& status) const { CHECK(status.code == (stale_ ? Code::invalid_model : Code::ok)); }

    void check_solve(const Status& status, double factor) const {
        if (status.code == Code::cancelled && allowed_ <= 0) return;
        check_refusal(status);
        if (!status) return;
        Shell cold = strip();
        cold.sections = shell_.sections;
        cold.supports = shell_.supports;
        cold.loads = shell_.loads;
        cold.options = {.method = shell_.options.method, .linear = shell_.options.linear};
        cold.solve(factor);
        const PointResult expected = cold.at({7, 0.5, 0});
        CHECK(norm(shell_.at({7, 0.5, 0}).displacement - expected.displacement) < 1e-7);
        CHECK(std::abs(shell_.at({7, 0.5, 0}).moment[0] - expected.moment[0]) < 1e-6);
        CHECK(shell_.analysis.summary().load_factor == factor);
    }

    Random random_;
    Shell shell_;
    int allowed_ = endless;
    bool stale_ = false;  ///< the section has changed since `bind`
};

}  // namespace

TEST_CASE("random sequences of calls end where a cold solve does") {
    for (int seed = 1; seed <= 100; ++seed) {
        INFO("seed ", seed);
        Caller caller(seed);
        for (int call = 0; call < 12; ++call) caller.call_something();
        caller.finish();
    }
}

TEST_CASE("buckling about a loaded state is of the loads as they now are, or is refused") {
    Shell shell = cantilever({4, 1}, {-1, 0, 0});
    shell.solve();
    Modes modes;
    shell.loads[0].vector[0] = -10;
    require_ok(buckling(shell.analysis, 1, modes));
    CHECK(modes.values()[0] == near(pi * pi / 40, 1e-3));

    shell.loads[0].vector = {-2, 0, 1e-4};
    for (int attempt = 0; attempt < 2; ++attempt)
        CHECK(buckling(shell.analysis, 1, modes).code == Code::invalid_argument);
    require_ok(shell.analysis.advance(0.5));
    require_ok(buckling(shell.analysis, 1, modes));
    CHECK(modes.values()[0] == near(pi * pi / 8, 1e-3));
}

TEST_CASE("modes outlive their analysis and their mesh") {
    Modes modes;
    {
        Shell shell = cantilever({4, 1}, {-1, 0, 0});
        require_ok(shell.bind());
        require_ok(buckling(shell.analysis, 1, modes));
        shell.options.method.order = 1;
        require_ok(shell.bind());
    }
    Vec3 middle{};
    require_ok(modes.displacement(0, {1, {1, 0.5}}, middle));
    CHECK(middle[2] == near(1 - std::cos(pi / 4), 1e-3));
    CHECK(modes.displacement(0, {4, {0, 0}}, middle).code == Code::invalid_argument);
}
