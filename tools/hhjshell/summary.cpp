#include "summary.hpp"

#include "mesh/file_mesh.hpp"
#include "mesh/points.hpp"

namespace hhj::command {

using namespace io;

namespace {

void print_remarks(const Result& result, std::size_t first_note, std::size_t first_warning, std::FILE* out) {
    for (const std::string& note : std::span(result.notes).subspan(first_note))
        std::fprintf(out, "note: %s\n", note.c_str());
    std::fflush(out);
    for (const std::string& warning : std::span(result.warnings).subspan(first_warning)) {
        std::fprintf(stderr, "warning: %s\n", warning.c_str());
    }
}

/// Without the components that are round-off beside `scale`.
std::string vector_text(Vec3 v, double scale) {
    for (double& component : v) component = std::abs(component) < 1e-9 * scale ? 0 : component;
    return point_text(v);
}

void print_step(const StepResult& step, std::FILE* out) {
    const Summary& s = step.summary;
    std::fprintf(out, "load factor %.6g, %s, after %s and %s; strain energy %.6g\n", s.load_factor,
                 s.stable ? "stable" : "UNSTABLE", counted(s.steps, "step").c_str(),
                 counted(s.iterations, "iteration").c_str(), s.energy);
    const auto row = [&](const char* name, const Vec3& force, const Vec3& moment) {
        std::fprintf(out, "  %-10s force %-42s moment %s\n", name, vector_text(force, norm(force)).c_str(),
                     vector_text(moment, norm(moment)).c_str());
    };
    row("total load", s.applied_force, s.applied_moment);
    row("reactions", s.reaction_force, s.reaction_moment);
    std::fprintf(out, "  %-10s force %-42.2g moment %.2g\n", "balance", norm(s.applied_force + s.reaction_force),
                 norm(s.applied_moment + s.reaction_moment));
    for (const auto& [name, point] : step.probes) {
        std::fprintf(out, "  probe %s: displacement %s, von Mises stress %.6g\n", printable(name).c_str(),
                     vector_text(point.displacement, norm(point.displacement)).c_str(), point.von_mises);
    }
}

void print_values(const char* name, const std::vector<double>& values, std::FILE* out) {
    if (values.empty()) return;
    std::fprintf(out, "%s:", name);
    for (const double value : values) std::fprintf(out, " %.6g", value);
    std::fprintf(out, "\n");
}

}  // namespace

std::string bytes_text(double bytes) {
    const char* const units[] = {"bytes", "KiB", "MiB", "GiB", "TiB"};
    int unit_index = 0;
    for (; bytes >= 1024 && unit_index < 4; ++unit_index) bytes /= 1024;
    return rounded_text(std::round(10 * bytes) / 10) + ' ' + units[unit_index];
}

void print_model(const ModelFile& file, const Result& result, std::FILE* out) {
    const char* const types[] = {"linear", "nonlinear", "arc-length", "buckling", "vibration"};
    std::fprintf(out, "%s analysis: %s, order %d, %d dofs", types[static_cast<int>(file.request().type)],
                 counted(file.model().mesh.cell_count(), "cell").c_str(), result.order, result.size.dofs);
    if (result.mass > 0) std::fprintf(out, ", mass %.6g", result.mass);
    std::fprintf(out, "\nmemory %s; work %.3g Gflop to factorise, once for each iteration\n",
                 bytes_text(static_cast<double>(result.size.bytes)).c_str(), result.size.flops / 1e9);
    print_remarks(result, 0, 0, out);
}

void print_solution(const Result& result, std::size_t first_note, std::size_t first_warning, std::FILE* out) {
    if (result.last_converged || !result.steps.empty())
        print_step(result.last_converged ? *result.last_converged : result.steps.back(), out);
    for (const CriticalPoint& point :
         std::span(result.critical_points).first(std::min<std::size_t>(10, result.critical_points.size()))) {
        const auto [low, high] = std::minmax(point.bracket[0], point.bracket[1]);
        if (point.kind == CriticalPoint::Kind::limit) {
            std::fprintf(out, "limit point at load factor %.5g\n", point.load_factor);
        } else {
            std::fprintf(out, "bifurcation between the load factors %.5g and %.5g\n", low, high);
        }
    }
    if (result.critical_points.size() > 10)
        std::fprintf(out, "and %zu more critical points\n", result.critical_points.size() - 10);
    print_values("buckling factors", result.buckling_factors, out);
    print_values("frequencies", result.frequencies, out);
    print_remarks(result, first_note, first_warning, out);
    std::fprintf(out, "status: %s\n", result.status.c_str());
}

}  // namespace hhj::command
