// The lines of a deck, with those of the files that it includes.
#pragma once

#include <deque>

#include "formats/fields.hpp"

namespace hhj::io {

inline constexpr std::size_t max_include_depth = 16;
inline constexpr std::size_t max_includes = 10000;

class SourceLines {
public:
    /// Without `includes` no other file is read.
    SourceLines(std::string_view content, const std::filesystem::path& file, bool includes);

    /// False at the end. The text lives as long as this object.
    bool next(std::string_view& line);

    /// The line that would come next in the same file.
    std::string_view peek() const;

    /// Reads on in another file, and then returns.
    void include(const std::string& name);

    /// Of the line last read: "line 7", and "line 7 of part.inp" in an included file.
    Origin origin() const;
    std::string place() const;
    [[noreturn]] void fail(const std::string& cause) const;

    const std::vector<std::filesystem::path>& included_files() const { return included_files_; }

private:
    struct Source {
        std::filesystem::path file;
        std::string_view rest;
        std::size_t line = 0;
    };

    bool includes_;
    std::shared_ptr<const std::string> deck_;
    std::vector<Source> sources_;
    std::deque<std::string> included_;
    std::vector<std::filesystem::path> included_files_;
    std::size_t included_bytes_ = 0;
};

}  // namespace hhj::io
