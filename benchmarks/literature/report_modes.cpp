#include "literature/report_modes.hpp"

namespace hhj::bench {

void report_modes(Run& run, ModeKind kind, int count) {
    struct Found final : ModeShape {
        bool buckles;
        int count;
        Modes modes;
        int shown = 0;

        Found(bool of_buckling, int wanted) : buckles(of_buckling), count(wanted) {}

        Vec3 at(const Location& location) const override {
            Vec3 displacement;
            return modes.displacement(shown, location, displacement) ? displacement : Vec3{};
        }
    } found(kind == ModeKind::buckling, count);
    const auto search = [](Analysis& analysis, void* context) {
        Found& f = *static_cast<Found*>(context);
        return (f.buckles ? buckling : vibration)(analysis, f.count, f.modes);
    };
    if (!run.solve(search, &found)) return;
    for (const double value : found.modes.values()) {
        run.show(found, found.buckles ? "buckling_factor" : "frequency", value);
        run.report(Name(found.buckles ? "factor_" : "frequency_", ++found.shown), value);
    }
}

}  // namespace hhj::bench
