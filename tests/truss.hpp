#pragma once

#include "shells.hpp"

namespace hhj::test {

/// Half of von Mises' truss: a flat bar of span 1 and rise h, pinned below and guided at its apex. Its Green strain
/// is linear in the sag w, so P = E A w (h - w)(2h - w) / (2 L³) exactly, and the limit loads are ± E A h³ / (√27 L³).
struct Truss {
    static constexpr double rise = 0.05;
    Shell shell{{1, 1}, [](double u, double v) { return Vec3{u, v, rise * u}; }};
    std::vector<Progress> steps;

    /// The load factor 1 is `load` times the limit load.
    explicit Truss(double load) {
        const double limit = 1.2e5 * std::pow(rise / std::hypot(1, rise), 3) / std::sqrt(27);
        shell.supports = {{{.edges = shell.u_min}, Hold::pinned}, {{.edges = shell.u_max}, Hold::x | Hold::y}};
        shell.loads = {{{.edges = shell.u_max}, LoadType::total_force, {0, 0, -load * limit}}};
        shell.options = {.method = {1}, .context = &steps};
        shell.options.progress = [](const Progress& progress, void* list) {
            if (progress.converged) static_cast<std::vector<Progress>*>(list)->push_back(progress);
            return true;
        };
    }

    /// The load that the closed form gives for the current sag, over the limit load.
    double exact_load() const {
        const double w = -shell.at({1, 0.5, rise}).displacement[2] / rise;
        return std::sqrt(27) * w * (1 - w) * (2 - w) / 2;
    }

    std::vector<double> limits() const {
        std::vector<double> found;
        for (const Progress& step : steps) {
            if (step.critical.kind == CriticalPoint::Kind::limit) found.push_back(step.critical.load_factor);
        }
        return found;
    }
};

}  // namespace hhj::test
