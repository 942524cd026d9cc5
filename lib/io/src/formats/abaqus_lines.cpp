#include "formats/abaqus_lines.hpp"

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

std::string keyword(std::string_view text) {
    std::string word = lower_case(text);
    std::erase_if(word, [](char c) { return c == ' ' || c == '\t'; });
    return word;
}

/// The parameters of the cards that are read; null for any other card.
const std::vector<std::string_view>* parameters_of(const std::string& card) {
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
    return found != known.end() ? &found->second : nullptr;
}

/// A parameter may be cut short, as long as it begins only one of its card's. Returns nothing if it does not.
std::string_view spelt_out(const std::string& card, const std::string& word) {
    const std::vector<std::string_view>* names = parameters_of(card);
    const auto begins = [&](std::string_view name) { return !word.empty() && name.starts_with(word); };
    if (names == nullptr || std::count_if(names->begin(), names->end(), begins) != 1) return {};
    return *std::find_if(names->begin(), names->end(), begins);
}

}  // namespace

AbaqusLines::AbaqusLines(std::string_view content, const std::filesystem::path& file, bool includes)
    : includes_(includes), sources_{{file, content}} {}

std::string AbaqusLines::place() const {
    return sources_.back().file.string() + ": line " + std::to_string(sources_.back().line);
}

void AbaqusLines::fail(const std::string& cause) const { throw Error(place() + ": " + cause); }

void AbaqusLines::include(const std::string& name) {
    if (!includes_) fail("other files are not read here");
    if (name.empty()) fail("INPUT= names no file");
    if (sources_.size() > max_include_depth) {
        fail("includes are nested deeper than the limit of " + std::to_string(max_include_depth) +
             "; does a file include itself?");
    }
    if (included_.size() == max_includes) fail("more than the limit of " + std::to_string(max_includes) + " includes");
    std::string portable = name;
    std::replace(portable.begin(), portable.end(), '\\', '/');
    // Beside the including file, or else, as the solvers have it, beside the main one.
    std::filesystem::path path = sources_.back().file.parent_path() / portable;
    if (std::error_code error; !std::filesystem::exists(path, error))
        path = sources_.front().file.parent_path() / portable;
    try {
        included_bytes_ += included_.emplace_back(read_text(path)).size();
    } catch (const Error& error) {
        fail(error.what());
    }
    if (included_bytes_ > max_file_bytes) fail("the includes together are larger than the limit of 2 GiB");
    included_files_.push_back(path);
    sources_.push_back({path, included_.back()});
}

/// The next line that is neither blank nor a comment.
bool AbaqusLines::read_line() {
    for (;;) {
        while (sources_.size() > 1 && sources_.back().rest.empty()) sources_.pop_back();
        Source& source = sources_.back();
        if (source.rest.empty()) return false;
        const std::size_t end = std::min(source.rest.find_first_of("\r\n"), source.rest.size());
        line_ = trimmed(source.rest.substr(0, end));
        source.rest.remove_prefix(
            std::min(end + (source.rest.substr(end).starts_with("\r\n") ? 2 : 1), source.rest.size()));
        ++source.line;
        if (line_.find_first_not_of(", \t") != std::string_view::npos && !line_.starts_with("**")) return true;
    }
}

Card AbaqusLines::parse_card() {
    std::string text(line_.substr(1));
    const std::string name = keyword(text.substr(0, text.find(',')));
    // After a comma the parameters may go on in the next line. After a stray comma that line is data: it has no "=",
    // and does not start with a parameter that takes no value.
    const auto goes_on = [&] {
        const std::string_view rest = sources_.back().rest;
        const std::string_view next = trimmed(rest.substr(0, rest.find_first_of("\r\n")));
        const std::string first = keyword(next.substr(0, next.find(',')));
        const std::string_view flag = first.size() >= 3 ? spelt_out(name, first) : "";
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
        const std::string_view full = spelt_out(card.name, written);
        if (full.empty() && !written.empty() && parameters_of(card.name) != nullptr)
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
