#include "export/value_table.hpp"

#include <cmath>
#include <map>

#include "base/origin.hpp"
#include "base/text_input.hpp"
#include "formats/path_table.hpp"

namespace hhj::bench {
namespace {

/// Where the result of `hhjshell solve` has it.
std::string place_in_result(const Script::Reading& reading) {
    const Gauge& gauge = *reading.gauge;
    const std::string step = "steps[" + std::to_string(reading.level) + "].";
    const std::string probe = step + "probes." + probe_name(reading.probe);
    const std::string index = '[' + std::to_string(gauge.index) + ']';
    const std::string places[] = {probe + ".displacement" + index,
                                  probe + ".membrane_force" + index,
                                  probe + ".principal_top" + index,
                                  probe + ".principal_bottom" + index,
                                  step + "energy",
                                  step + "peak.displacement",
                                  step + "peak.von_mises",
                                  "critical_points[0].load_factor",
                                  "collapse_load_factor",
                                  "buckling_factors" + index,
                                  "frequencies" + index};
    const std::string& place = places[static_cast<int>(gauge.kind)];
    return gauge.is_absolute ? "abs(" + place + ')' : place;
}

struct Line {
    io::Origin origin;
    std::vector<std::string> fields;
};

/// Fields may be quoted, and then hold commas and line ends. Empty lines are left out.
std::vector<Line> csv_lines(const std::filesystem::path& path) {
    const auto file = std::make_shared<const std::string>(path.string());
    std::vector<Line> lines;
    Line line{{file, "line 1"}, {""}};
    int number = 1;
    bool is_quoted = false;
    char last = '\0';
    for (const char c : io::read_text(path) + '\n') {
        const bool ends_line = c == '\r' || c == '\n';
        number += c == '\r' || (c == '\n' && last != '\r') ? 1 : 0;
        if (c == '"') {
            if (!is_quoted && last == '"') line.fields.back() += c;
            is_quoted = !is_quoted;
        } else if (is_quoted || (c != ',' && !ends_line)) {
            line.fields.back() += c;
        } else if (c == ',') {
            line.fields.emplace_back();
        } else {
            for (std::string& field : line.fields) field = std::string(io::trimmed(field));
            if (!std::ranges::all_of(line.fields, &std::string::empty)) lines.push_back(line);
            line = {{file, "line " + std::to_string(number)}, {""}};
        }
        last = c;
    }
    if (is_quoted) line.origin.fail("a quotation mark is not closed");
    if (lines.empty()) throw io::Error(path.string() + ": the file is empty");
    return lines;
}

enum Column { benchmark_column, case_column, quantity_column, load_column, value_column };
constexpr std::string_view column_names[] = {"benchmark", "case", "quantity", "load_factor", "value"};
using Entry = std::array<std::string, std::size(column_names)>;

Entry entry_of(const Line& line, const Line& head) {
    Entry entry;
    for (std::size_t column = 0; column < entry.size(); ++column) {
        if (std::ranges::count(head.fields, column_names[column]) != 1)
            head.origin.fail("expected names between commas, with " + io::in_quotes(column_names[column]) + " once");
        if (line.fields.size() != head.fields.size())
            line.origin.fail("expected " + std::to_string(head.fields.size()) + " fields, as in the first line");
        entry[column] = line.fields[std::ranges::find(head.fields, column_names[column]) - head.fields.begin()];
    }
    return entry;
}

/// A value may have the rows of several sources.
std::vector<Reference> rows_for(const Entry& entry, std::span<const Reference> rows, const io::Origin& origin) {
    const std::optional<double> load_factor = io::parse_real(entry[load_column]);
    if (!load_factor) origin.fail("the load factor " + io::in_quotes(entry[load_column]) + " is not a number");
    std::vector<Reference> found;
    std::vector<std::string_view> quantities;
    for (const Reference& row : rows) {
        if (entry[case_column] != row.case_name) continue;
        constexpr double printed_round_off = 1e-6;
        if (entry[quantity_column] == row.quantity && std::abs(*load_factor - row.load_factor) < printed_round_off)
            found.push_back(row);
        if (std::ranges::count(quantities, row.quantity) == 0) quantities.emplace_back(row.quantity);
    }
    if (!found.empty()) return found;
    if (quantities.empty())
        origin.fail("there is no case " + io::in_quotes(entry[case_column]) + "; --list shows them");
    if (std::ranges::count(quantities, entry[quantity_column]) > 0)
        origin.fail("there is no reference at the load factor " + entry[load_column]);
    origin.fail("the case has no quantity " + io::in_quotes(entry[quantity_column]) +
                io::suggestion(entry[quantity_column], quantities));
}

/// The largest reference of the row's case and quantity; or if that is 0, of its case.
double largest_like(const Reference& own, std::span<const Reference> rows) {
    double of_quantity = 0;
    double of_case = 0;
    for (const Reference& row : rows) {
        if (std::string_view(row.case_name) != own.case_name) continue;
        of_case = std::max(of_case, std::abs(row.value));
        if (std::string_view(row.quantity) == own.quantity) of_quantity = std::max(of_quantity, std::abs(row.value));
    }
    return of_quantity > 0 ? of_quantity : of_case;
}

}  // namespace

std::string expected_text(const char* benchmark, const Script& script, const std::vector<int>* probe_nodes) {
    std::string text = "benchmark,case,quantity,load_factor,value,reference,tolerance,factor,result,step,node,source\n";
    for (const Script::Reading& reading : script.readings) {
        const Reference& row = reading.row;
        const bool in_deck = reading.gauge && probe_nodes != nullptr;
        const std::string fields[] = {
            benchmark,
            row.case_name,
            row.quantity,
            io::exact_text(row.load_factor),
            "",
            std::isnan(row.value) ? "" : io::exact_text(row.value),
            row.shown_only ? "" : io::exact_text(row.tolerance),
            reading.gauge ? io::exact_text(row.scale * reading.gauge->factor) : "",
            reading.gauge ? place_in_result(reading) : "",
            in_deck ? std::to_string(reading.level + 1) : "",
            in_deck && reading.probe >= 0 ? std::to_string((*probe_nodes)[reading.probe] + 1) : "",
            row.source};
        for (const std::string& field : fields) text += io::csv_field(field) + ',';
        text.back() = '\n';
    }
    return text;
}

GivenValues::GivenValues(const std::filesystem::path& path, const Program& source, double within) {
    const std::vector<Line> lines = csv_lines(path);
    std::map<std::tuple<std::string, std::string, double>, std::pair<std::optional<double>, const Line*>> taken;
    for (const Line& line : lines) {
        const Entry entry = entry_of(line, lines[0]);
        // Tables that have been joined repeat their first line.
        if (line.fields == lines[0].fields || entry[value_column].empty()) continue;
        if (entry[benchmark_column] != source.benchmark.name) {
            ++of_others;
            continue;
        }
        const std::vector<Reference> own = rows_for(entry, source.references, line.origin);
        const std::optional<double> value = io::parse_real(entry[value_column]);
        if (!value && io::lower_case(entry[value_column]) != "nan")
            line.origin.fail("the value " + io::in_quotes(entry[value_column]) + " is not a number");
        const auto [first, is_new] =
            taken.try_emplace({entry[case_column], entry[quantity_column], own[0].load_factor}, value, &line);
        if (first->second.first != value)
            line.origin.fail("another value is given in " + first->second.second->origin.place);
        if (!is_new) continue;
        if (run_of(runs, own[0]) < 0) runs.push_back({Name(own[0].case_name)});
        values.push_back(Value::of(run_of(runs, own[0]), own[0].quantity, own[0].load_factor, value.value_or(NAN)));
        for (Reference row : own) {
            row.scale = 1;
            row.tolerance = std::max(row.tolerance, within * largest_like(row, source.references));
            rows.push_back(row);
        }
    }
    if (rows.empty()) throw io::Error(path.string() + ": no line has a value for " + source.benchmark.name);
}

}  // namespace hhj::bench
