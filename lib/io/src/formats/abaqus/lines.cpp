#include "formats/abaqus/lines.hpp"

#include <algorithm>

namespace hhj::io {
namespace {

/// Splits at commas outside quotes.
void split_fields(std::string_view line, std::vector<std::string_view>& fields) {
    fields.clear();
    bool quoted = false;
    std::size_t start = 0;
    for (std::size_t i = 0; i <= line.size(); ++i) {
        if (i < line.size() && line[i] == '"') quoted = !quoted;
        if (i < line.size() && (quoted || line[i] != ',')) continue;
        fields.push_back(trimmed(line.substr(start, i - start)));
        start = i + 1;
    }
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
}

/// The parameters of the cards that are read; none for any other card.
std::span<const std::string_view> parameters_of(const std::string& card) {
    static const std::map<std::string, std::vector<std::string_view>> known{
        {"node", {"nset", "input", "system"}},
        {"element", {"type", "elset", "input"}},
        {"nset", {"nset", "elset", "generate", "instance", "internal", "unsorted"}},
        {"elset", {"elset", "generate", "instance", "internal", "unsorted"}},
        {"part", {"name"}},
        {"assembly", {"name"}},
        {"instance", {"name", "part"}},
        {"include", {"input"}}};
    const auto found = known.find(card);
    if (found == known.end()) return {};
    return found->second;
}

}  // namespace

std::string_view spelt_out(std::string_view word, std::span<const std::string_view> names) {
    if (const auto same = std::ranges::find(names, word); same != names.end()) return *same;
    const auto begins = [&](std::string_view name) { return !word.empty() && name.starts_with(word); };
    return std::ranges::count_if(names, begins) == 1 ? *std::ranges::find_if(names, begins) : std::string_view{};
}

std::string keyword(std::string_view text) {
    std::string word = lower_case(text);
    std::erase_if(word, [](char c) { return c == ' ' || c == '\t'; });
    return word;
}

/// The next line that is neither blank nor a comment.
bool AbaqusLines::read_line() {
    while (source_.next(line_)) {
        line_ = trimmed(line_);
        if (line_.find_first_not_of(", \t") != std::string_view::npos && !line_.starts_with("**")) return true;
    }
    return false;
}

Card AbaqusLines::parse_card() {
    std::string text(line_.substr(1));
    const auto names = parameters_of(keyword(text.substr(0, text.find(','))));
    // After a comma the parameters may go on in the next line. After a stray comma that line is data: it has no "=",
    // and does not start with a parameter that takes no value.
    const auto goes_on = [&] {
        const std::string_view next = trimmed(source_.peek());
        const std::string first = keyword(next.substr(0, next.find(',')));
        const std::string_view flag = first.size() >= 3 ? spelt_out(first, names) : "";
        return text.ends_with(',') && !next.starts_with('*') &&
               (next.find('=') != std::string_view::npos || flag == "generate" || first == "internal" ||
                first == "unsorted");
    };
    while (goes_on() && read_line()) text += line_;

    std::vector<std::string_view> fields;
    split_fields(text, fields);
    if (fields.empty()) fail("a card has no name");
    Card card{keyword(fields[0]), '*' + printable(fields[0]), {}};
    for (const std::string_view field : std::span(fields).subspan(1)) {
        const std::size_t equals = std::min(field.find('='), field.size());
        const std::string written = keyword(field.substr(0, equals));
        const std::string_view full = spelt_out(written, names);
        if (full.empty() && !written.empty() && !names.empty())
            unknown_parameters_.insert(printable(trimmed(field.substr(0, equals))) + " of " + card.title);
        card.parameters[full.empty() ? written : std::string(full)] =
            unquoted(trimmed(field.substr(std::min(equals + 1, field.size()))));
    }
    return card;
}

bool AbaqusLines::peek() {
    while (!pending_ && read_line()) {
        card_ = line_.starts_with('*') ? parse_card() : Card{};
        pending_ = card_.name != "include";
        if (!pending_) include(card_.value("input"));
    }
    return pending_;
}

bool AbaqusLines::next_card(Card& card) {
    for (; peek(); pending_ = false) {
        if (card_.title.empty()) continue;
        card = card_;
        pending_ = false;
        return true;
    }
    return false;
}

bool AbaqusLines::next_data(std::vector<std::string_view>& fields) {
    if (!peek() || !card_.title.empty()) return false;
    pending_ = false;
    continues_ = line_.ends_with(',');
    split_fields(line_, fields);
    return true;
}

}  // namespace hhj::io
