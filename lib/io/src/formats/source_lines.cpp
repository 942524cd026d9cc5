#include "formats/source_lines.hpp"

#include <algorithm>

namespace hhj::io {

SourceLines::SourceLines(std::string_view content, const std::filesystem::path& file, bool includes)
    : includes_(includes), deck_(std::make_shared<std::string>(file.string())), sources_{{file, content}} {}

std::string SourceLines::place() const {
    return sources_.back().file.string() + ": line " + std::to_string(sources_.back().line);
}

void SourceLines::fail(const std::string& cause) const { throw Error(place() + ": " + cause); }

void SourceLines::include(const std::string& name) {
    if (!includes_) fail("other files are not read here");
    if (name.empty() || name.find('\0') != std::string::npos) fail("the include names no file");
    if (sources_.size() > max_include_depth) {
        fail("includes are nested deeper than the limit of " + std::to_string(max_include_depth) +
             "; does a file include itself?");
    }
    if (included_.size() == max_includes) fail("more than the limit of " + std::to_string(max_includes) + " includes");
    std::string portable = name;
    std::replace(portable.begin(), portable.end(), '\\', '/');
    // Beside the including file, or else, as the solvers have it, beside the main one.
    std::filesystem::path path = sources_.back().file.parent_path() / path_of(portable);
    if (std::error_code error; !std::filesystem::exists(path, error))
        path = sources_.front().file.parent_path() / path_of(portable);
    try {
        included_bytes_ += included_.emplace_back(read_text(path)).size();
    } catch (const Error& error) {
        fail(error.what());
    }
    if (included_bytes_ > max_file_bytes) fail("the includes together are larger than the limit of 2 GiB");
    included_files_.push_back(path);
    sources_.push_back({path, included_.back()});
}

Origin SourceLines::origin() const {
    const Source& source = sources_.back();
    return {deck_, "line " + std::to_string(source.line) +
                       (sources_.size() > 1 ? " of " + printable(source.file.filename().string()) : "")};
}

std::string_view SourceLines::peek() const {
    const std::string_view rest = sources_.back().rest;
    return rest.substr(0, std::ranges::find_if(rest, [](char c) { return c == '\r' || c == '\n'; }) - rest.begin());
}

bool SourceLines::next(std::string_view& line) {
    while (sources_.size() > 1 && sources_.back().rest.empty()) sources_.pop_back();
    Source& source = sources_.back();
    if (source.rest.empty()) return false;
    line = peek();
    source.rest.remove_prefix(
        std::min(line.size() + (source.rest.substr(line.size()).starts_with("\r\n") ? 2 : 1), source.rest.size()));
    ++source.line;
    return true;
}

}  // namespace hhj::io
