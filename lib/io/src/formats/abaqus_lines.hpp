// The lines of an Abaqus or CalculiX deck, without comments and with its includes in place.
#pragma once

#include <deque>
#include <map>

#include "base/text_input.hpp"

namespace hhj::io {

inline constexpr std::size_t max_include_depth = 16;
inline constexpr std::size_t max_includes = 10000;

struct Card {
    std::string name;                               ///< in lower case and without spaces
    std::string title;                              ///< as written
    std::map<std::string, std::string> parameters;  ///< keys likewise, and spelt out

    bool has(const std::string& key) const { return parameters.contains(key); }
    std::string value(const std::string& key) const { return has(key) ? parameters.at(key) : ""; }
};

class AbaqusLines {
public:
    AbaqusLines(std::string_view content, const std::filesystem::path& file, bool includes);

    /// Names the file and the line last read.
    [[noreturn]] void fail(const std::string& cause) const;
    std::string place() const;

    /// Skips any data before the next card. False at the end.
    bool next_card(Card& card);

    /// The fields of the card's next data line, without empty ones at the end. False if there is none.
    bool next_data(std::vector<std::string_view>& fields);

    /// Whether the last data line ended with a comma.
    bool continues() const { return continues_; }

    /// Reads on in another file, and then returns.
    void include(const std::string& name);

    const std::vector<std::filesystem::path>& included_files() const { return included_files_; }

    /// Those of the mesh cards, each with its card.
    const std::set<std::string>& unknown_parameters() const { return unknown_parameters_; }

private:
    struct Source {
        std::filesystem::path file;
        std::string_view rest;
        std::size_t line = 0;
    };

    bool read_line();
    bool peek();
    Card parse_card();

    bool includes_;
    std::vector<Source> sources_;
    std::deque<std::string> included_;
    std::vector<std::filesystem::path> included_files_;
    std::set<std::string> unknown_parameters_;
    std::size_t included_bytes_ = 0;
    std::string_view line_;
    bool pending_ = false;
    Card card_;  ///< the pending line, if that is a card
    bool continues_ = false;
};

}  // namespace hhj::io
