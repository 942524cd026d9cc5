#include "formats/path_table.hpp"

#include <algorithm>
#include <cmath>

#include "base/text_input.hpp"

namespace hhj::io {
namespace {

template <class Read>
std::vector<std::vector<double>> components_of(const std::vector<StepResult>& steps, const Read& read) {
    std::vector<std::vector<double>> components(3, std::vector{0.0});
    for (const StepResult& step : steps) {
        for (int c = 0; c < 3; ++c) components[c].push_back(read(step)[c]);
    }
    return components;
}

/// Of the steps on either side of a critical point. One beyond a jump is far away, whatever its load.
std::size_t nearest_row(const std::vector<PathTable::Row>& rows, std::size_t after, double load_factor) {
    const auto gap = [&](std::size_t row) { return std::abs(rows[row].load_factor - load_factor); };
    return after < rows.size() && !rows[after].jumped && gap(after) < gap(after - 1) ? after : after - 1;
}

}  // namespace

PathTable::PathTable(const Result& result, std::span<const Probe> probes, std::span<const Support> supports) {
    const std::vector<StepResult>& steps = result.path.steps;
    rows.push_back({0, true, false});
    for (const StepResult& step : steps) rows.push_back({step.summary.load_factor, step.summary.stable, step.jumped});
    for (std::size_t i = 0; i < probes.size(); ++i) {
        const auto displacement = [&](const StepResult& step) { return step.probes[i].point.displacement; };
        quantities.push_back({.owner = "probe " + probes[i].name,
                              .name = "displacement",
                              .components = components_of(steps, displacement)});
    }
    for (std::size_t i = 0; i < supports.size() && !steps.empty(); ++i) {
        const bool pushes = supports[i].displacement != Vec3{};
        const bool turns = supports[i].rotation != Vec3{};
        if (!pushes && !turns) continue;
        const std::string owner = "support " + steps[0].reactions[i].first;
        const auto force = [&](const StepResult& step) { return step.reactions[i].second.force; };
        const auto moment = [&](const StepResult& step) { return step.reactions[i].second.moment; };
        quantities.push_back({owner, "force", true, pushes, components_of(steps, force)});
        quantities.push_back({owner, "moment", true, turns, components_of(steps, moment)});
    }
    Quantity peak{.owner = "peak", .name = "displacement", .is_drawn = quantities.empty(), .components = {{0.0}}};
    for (const StepResult& step : steps) peak.components[0].push_back(step.peak.displacement);
    quantities.push_back(peak);

    for (std::size_t i = 0; i < result.path.steps_before.size(); ++i) {
        const CriticalPoint& point = result.critical_points[i];
        marks.push_back({point, nearest_row(rows, result.path.steps_before[i] + 1, point.load_factor)});
    }
}

std::string csv_field(const std::string& text) {
    if (text.find_first_of(",;\"\t\r\n") == std::string::npos) return text;
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

std::string csv_text(const PathTable& table) {
    std::string text = "load_factor,stable,jumped";
    for (const PathTable::Quantity& quantity : table.quantities) {
        for (std::size_t c = 0; c < quantity.components.size(); ++c) {
            const std::string axis = quantity.components.size() > 1 ? std::string{' ', "xyz"[c]} : "";
            // It starts with a word of ours, so no spreadsheet takes it for a formula.
            text += ',' + csv_field(quantity.owner + ' ' + quantity.name + axis);
        }
    }
    text += ",critical_point,critical_load_factor\n";
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        const PathTable::Row& step = table.rows[row];
        text += exact_text(step.load_factor) + (step.stable ? ",1" : ",0") + (step.jumped ? ",1" : ",0");
        for (const PathTable::Quantity& quantity : table.quantities) {
            for (const std::vector<double>& values : quantity.components) text += ',' + exact_text(values[row]);
        }
        std::string kinds;
        std::string factors;
        for (const PathTable::Mark& mark : table.marks) {
            if (mark.row != row) continue;
            kinds += (kinds.empty() ? "" : " ") + std::string(name_of(mark.point.kind));
            factors += (factors.empty() ? "" : " ") + exact_text(mark.point.load_factor);
        }
        text.append(",").append(kinds).append(",").append(factors).append("\n");
    }
    return text;
}

}  // namespace hhj::io
