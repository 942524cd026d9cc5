#include "summary.hpp"

#include "base/points.hpp"
#include "prepare/model_data.hpp"

namespace hhj::command {

using namespace io;

namespace {

/// Of a longer list only so many are printed.
constexpr std::size_t most_supports = 12;
constexpr std::size_t most_critical_points = 10;

template <class T>
std::span<const T> at_most(std::size_t count, const std::vector<T>& items) {
    return std::span(items).first(std::min(count, items.size()));
}

void print_step(const StepResult& step, double extent, std::FILE* out) {
    const Summary& s = step.summary;
    std::fprintf(out, "load factor %.6g, %s, after %s and %s; strain energy %.6g\n", s.load_factor,
                 s.stable ? "stable" : "UNSTABLE", counted(s.steps, "step").c_str(),
                 counted(s.iterations, "iteration").c_str(), s.energy);
    // A support that carries nothing shows as 0, not as the round-off of the others.
    double force_scale = norm(s.applied_force);
    double moment_scale = norm(s.applied_moment);
    for (const auto& [name, reaction] : step.reactions) {
        force_scale = std::max(force_scale, norm(reaction.force));
        moment_scale = std::max(moment_scale, norm(reaction.moment));
    }
    const auto row = [&](const std::string& name, const Vec3& force, const Vec3& moment) {
        std::fprintf(out, "  %-10s force %-42s moment %s\n", name.c_str(), point_text(force, force_scale).c_str(),
                     point_text(moment, moment_scale).c_str());
    };
    row("total load", s.applied_force, s.applied_moment);
    for (const auto& [name, reaction] : at_most(most_supports, step.reactions))
        row("support " + printable(name), reaction.force, reaction.moment);
    if (step.reactions.size() > most_supports)
        std::fprintf(out, "  and %s, which --json has\n",
                     counted(step.reactions.size() - most_supports, "more support").c_str());
    for (const auto& [name, reaction] : at_most(most_supports, step.springs))
        row("spring " + printable(name), reaction.force, reaction.moment);
    row("reactions", s.reaction_force, s.reaction_moment);
    std::fprintf(out, "  %-10s force %-42.2g moment %.2g\n", "balance", norm(s.applied_force + s.reaction_force),
                 norm(s.applied_moment + s.reaction_moment));
    for (const auto& [name, cut] : step.cuts) row("cut " + printable(name), cut.force, cut.moment);
    for (const auto& [name, tie] : at_most(most_supports, step.ties)) {
        std::fprintf(out, "  tie %s: displacement %s, rotation %s\n", printable(name).c_str(),
                     point_text(tie.displacement, norm(tie.displacement) + extent * norm(tie.rotation)).c_str(),
                     point_text(tie.rotation, norm(tie.rotation)).c_str());
    }
    const Peak& peak = step.peak;
    std::fprintf(out, "  peak displacement %.6g at %s\n", peak.displacement,
                 point_text(peak.displacement_at, extent).c_str());
    std::fprintf(out, "  peak von Mises stress %.6g at %s\n", peak.von_mises,
                 point_text(peak.von_mises_at, extent).c_str());
    if (step.tsai_wu)
        std::fprintf(out, "  peak Tsai-Wu index %.6g at %s\n", *step.tsai_wu,
                     point_text(step.tsai_wu_at, extent).c_str());
    for (const auto& [name, point, wall, plies, rotation] : step.probes) {
        const std::string more = rotation ? "rotation " + point_text(*rotation, norm(*rotation))
                                          : "von Mises stress " + rounded_text(point.von_mises);
        std::fprintf(out, "  probe %s: displacement %s, %s\n", printable(name).c_str(),
                     point_text(point.displacement, norm(point.displacement)).c_str(), more.c_str());
    }
}

void print_values(const char* name, const std::vector<double>& values, std::FILE* out) {
    if (values.empty()) return;
    std::fprintf(out, "%s:", name);
    for (const double value : values) std::fprintf(out, " %.6g", value);
    std::fprintf(out, "\n");
}

void print_accuracy(const Accuracy& accuracy, double extent, std::FILE* out) {
    std::string parts;
    const auto add = [&](const char* subject, double error) {
        parts += (parts.empty() ? "" : ", ") + std::string(subject) + " within " + percent_text(std::max(error, 1e-6));
    };
    const auto add_worst = [&](const char* subject, const std::vector<double>& errors) {
        if (!errors.empty()) add(subject, *std::max_element(errors.begin(), errors.end()));
    };
    if (accuracy.displacement) add("displacements", *accuracy.displacement);
    if (accuracy.von_mises && !accuracy.singular_at) add("peak stress", *accuracy.von_mises);
    if (accuracy.critical_load) add("first critical load", *accuracy.critical_load);
    add_worst("buckling factors", accuracy.buckling_factors);
    add_worst("frequencies", accuracy.frequencies);
    if (accuracy.singular_at) parts += "; the stress at " + point_text(*accuracy.singular_at, extent) + " is singular";
    std::fprintf(out, "accuracy, estimated from order %d: %s\n", accuracy.compared_order, parts.c_str());
}

void print_outcome(const Result& result, std::size_t first_note, std::size_t first_warning, std::FILE* out) {
    if (result.last_converged || !result.steps.empty())
        print_step(result.last_converged ? *result.last_converged : result.steps.back(), result.extent, out);
    for (const CriticalPoint& point : at_most(most_critical_points, result.critical_points)) {
        const auto [low, high] = std::minmax(point.bracket[0], point.bracket[1]);
        if (point.kind == CriticalPoint::Kind::limit) {
            std::fprintf(out, "limit point at load factor %.5g\n", point.load_factor);
        } else {
            std::fprintf(out, "%sbifurcation between the load factors %.5g and %.5g\n",
                         point.doubtful ? "doubtful " : "", low, high);
        }
    }
    if (result.critical_points.size() > most_critical_points)
        std::fprintf(out, "and %zu more critical points\n", result.critical_points.size() - most_critical_points);
    if (!result.displacements.empty()) std::fprintf(out, "%10s  displacement along x, y and z\n", "node");
    for (const auto& [name, u] : result.displacements)
        std::fprintf(out, "%10s %14.6e %14.6e %14.6e\n", name.c_str(), u[0], u[1], u[2]);
    print_values("buckling factors", result.buckling_factors, out);
    if (result.collapse_load_factor) {
        std::fprintf(out, "collapse load factor %.5g", *result.collapse_load_factor);
        if (result.knock_down_factor)
            std::fprintf(out, ", which is %.4g times the linear buckling factor", *result.knock_down_factor);
        std::fputc('\n', out);
    }
    print_values("frequencies", result.frequencies, out);
    if (result.accuracy) print_accuracy(*result.accuracy, result.extent, out);
    for (std::size_t rank = 0; rank < result.peak_bytes.size(); ++rank) {
        const std::string peak = bytes_text(static_cast<double>(result.peak_bytes[rank]));
        std::fprintf(out, "peak memory of rank %zu: %s\n", rank, peak.c_str());
    }
    print_remarks(result, first_note, first_warning, out);
}

}  // namespace

void print_remarks(const Result& result, std::size_t first_note, std::size_t first_warning, std::FILE* out) {
    for (const std::string& note : std::span(result.notes).subspan(first_note))
        std::fprintf(out, "note: %s\n", note.c_str());
    std::fflush(out);
    for (const std::string& warning : std::span(result.warnings).subspan(first_warning)) {
        std::fprintf(stderr, "warning: %s\n", warning.c_str());
    }
}

void print_model(const ModelFile& file, const Result& result, std::FILE* out) {
    const char* const types[] = {"linear", "nonlinear", "arc-length", "buckling", "vibration"};
    const std::shared_ptr<const Cases> cases = data_of(file).cases;
    const std::string kind = cases ? counted(cases->list.size(), "case")
                                   : types[static_cast<int>(file.request().type)] + std::string(" analysis");
    std::fprintf(out, "%s: %s, order %d, %d dofs", kind.c_str(),
                 counted(file.model().mesh.cell_count(), "cell").c_str(), result.order, result.size.dofs);
    if (result.mass > 0) std::fprintf(out, ", mass %.6g", result.mass);
    const std::string ranks = result.ranks > 1 ? " on each of " + counted(result.ranks, "rank") : "";
    std::fprintf(out, "\nsolver %s; memory %s%s; work %.3g Gflop to factorise, once for each iteration\n",
                 result.solver.c_str(), bytes_text(static_cast<double>(result.size.bytes)).c_str(), ranks.c_str(),
                 result.size.flops / 1e9);
    if (result.target)
        std::fprintf(out, "buffer on %s: %zu bytes\n", result.target->name.c_str(), result.target->bytes);
    print_remarks(result, 0, 0, out);
}

void print_solution(const Result& result, std::size_t first_note, std::size_t first_warning, std::FILE* out) {
    for (const Result& own : result.cases) {
        std::fprintf(out, "case %s: %s\n", in_quotes(own.name).c_str(), own.status.c_str());
        print_outcome(own, 0, 0, out);
    }
    print_outcome(result, first_note, first_warning, out);
    std::fprintf(out, "status: %s\n", result.status.c_str());
}

}  // namespace hhj::command
