// The one place that reads files, and what all readers need for their messages.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>

#include "hhj/io.hpp"

namespace hhj::io {

/// The largest file that is read: 2 GiB, some ten million cells.
inline constexpr std::uintmax_t max_file_bytes = std::uintmax_t{1} << 31;

/// Of a name in UTF-8. On Windows, a path that is made straight from a string would take it for another encoding.
inline std::filesystem::path path_of(std::string_view name) {
#ifdef _WIN32
    return std::u8string(name.begin(), name.end());
#else
    return name;
#endif
}

std::string read_bytes(const std::filesystem::path& path);

/// UTF-8 from UTF-8 or UTF-16, without a byte-order mark. Anything else, binary data included, is left as it is.
std::string decoded(std::string bytes);

inline std::string read_text(const std::filesystem::path& path) { return decoded(read_bytes(path)); }

void append_utf8(std::string& out, std::uint32_t code);

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string_view unquoted(std::string_view text);

/// The whole text must be the number, which must be finite. Fortran's exponent D is allowed.
std::optional<std::int64_t> parse_integer(std::string_view text);
std::optional<double> parse_real(std::string_view text);

/// The same, and also with Fortran's exponent that has a sign and no letter, as in 2.9+7.
std::optional<double> parse_fortran_real(std::string_view text);

/// With commas between them, and only the first few dozen.
std::string joined(const std::set<std::string>& words);

/// For a note or a warning that several places may give.
void add_once(std::vector<std::string>& texts, const std::string& text);

/// A user's text for a message: shortened, and without control characters.
std::string printable(std::string_view text);
inline std::string in_quotes(std::string_view text) { return '"' + printable(text) + '"'; }

/// "; did you mean ...?" if one of the choices is near the word, and else a list of them.
std::string suggestion(std::string_view word, std::span<const std::string_view> choices);

/// The shortest digits that read back as the same number, or so many significant ones.
std::string exact_text(double value);
std::string rounded_text(double value, int digits = 6);

/// A share, such as "0.42 %" or "150 %".
std::string percent_text(double share);

/// Such as "1.5 GiB".
std::string bytes_text(double bytes);

}  // namespace hhj::io
