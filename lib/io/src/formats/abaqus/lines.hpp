// The lines of an Abaqus or CalculiX deck, without comments and with its includes in place.
#pragma once

#include <map>
#include <span>

#include "formats/source_lines.hpp"

namespace hhj::io {

/// In lower case and without spaces.
std::string keyword(std::string_view text);

/// The parameter that a word means: the one of that name, or else the only one that it begins. Empty if there is none.
std::string_view spelt_out(std::string_view word, std::span<const std::string_view> names);

struct Card {
    std::string name;                               ///< in lower case and without spaces
    std::string title;                              ///< as written
    std::map<std::string, std::string> parameters;  ///< keys likewise, and spelt out

    bool has(const std::string& key) const { return parameters.contains(key); }
    std::string value(const std::string& key) const { return has(key) ? parameters.at(key) : ""; }
};

class AbaqusLines {
public:
    AbaqusLines(std::string_view content, const std::filesystem::path& file, bool includes)
        : source_(content, file, includes) {}

    /// Names the file and the line last read.
    [[noreturn]] void fail(const std::string& cause) const { source_.fail(cause); }
    std::string place() const { return source_.place(); }
    Origin origin() const { return source_.origin(); }

    /// Skips any data before the next card. False at the end.
    bool next_card(Card& card);

    /// The fields of the card's next data line, without empty ones at the end. False if there is none.
    bool next_data(std::vector<std::string_view>& fields);

    /// Whether the last data line ended with a comma.
    bool continues() const { return continues_; }

    /// Reads on in another file, and then returns.
    void include(const std::string& name) { source_.include(name); }

    const std::vector<std::filesystem::path>& included_files() const { return source_.included_files(); }

    /// Those of the mesh cards, each with its card.
    const std::set<std::string>& unknown_parameters() const { return unknown_parameters_; }

private:
    bool read_line();
    bool peek();
    Card parse_card();

    SourceLines source_;
    std::set<std::string> unknown_parameters_;
    std::string_view line_;
    bool pending_ = false;
    Card card_;  ///< the pending line, if that is a card
    bool continues_ = false;
};

}  // namespace hhj::io
