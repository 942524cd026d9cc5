#include "base/text_input.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <memory>
#include <numeric>

namespace hhj::io {
namespace {

std::string from_utf16(std::string_view bytes, bool big_endian) {
    const auto unit = [&](std::size_t i) {
        const std::uint32_t first = static_cast<unsigned char>(bytes[i]);
        const std::uint32_t second = static_cast<unsigned char>(bytes[i + 1]);
        return big_endian ? first << 8 | second : second << 8 | first;
    };
    std::string out;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        std::uint32_t code = unit(i);
        if ((code & 0xfc00) == 0xd800 && i + 3 < bytes.size() && (unit(i + 2) & 0xfc00) == 0xdc00) {
            code = 0x10000 + ((code & 0x3ff) << 10) + (unit(i + 2) & 0x3ff);
            i += 2;
        }
        append_utf8(out, code);
    }
    return out;
}

/// Levenshtein's distance.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char c : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 0; j < b.size(); ++j) {
            const std::size_t replaced = diagonal + (c == b[j] ? 0 : 1);
            diagonal = row[j + 1];
            row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
        }
    }
    return row.back();
}

constexpr std::size_t longest_quote = 80;

}  // namespace

void append_utf8(std::string& out, std::uint32_t code) {
    constexpr std::uint32_t first_with_tail[] = {0x80, 0x800, 0x10000};
    int tail = 0;
    while (tail < 3 && code >= first_with_tail[tail]) ++tail;
    constexpr std::uint32_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    out += static_cast<char>(lead[tail] | code >> (6 * tail));
    for (int i = tail - 1; i >= 0; --i) out += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
}

std::string read_bytes(const std::filesystem::path& path) {
    const auto fail = [&](const std::string& cause) { throw Error(path.string() + ": cannot be read: " + cause); };
    const std::string too_large = "it is larger than the limit of 2 GiB";
    std::error_code error;
    if (std::filesystem::is_character_file(path, error)) fail("it is a device");
    if (const std::uintmax_t size = std::filesystem::file_size(path, error); !error && size > max_file_bytes)
        fail(too_large);
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.string().c_str(), "rb"), std::fclose);
    if (!file) fail(std::generic_category().message(errno));
    std::string bytes;
    char block[1 << 14];
    while (const std::size_t count = std::fread(block, 1, sizeof(block), file.get())) {
        if (bytes.size() + count > max_file_bytes) fail(too_large);
        bytes.append(block, count);
    }
    if (std::ferror(file.get()) != 0) fail(std::generic_category().message(errno));
    return bytes;
}

std::string decoded(std::string bytes) {
    // Without a mark, UTF-16 shows in the zero byte of its first character, which is ASCII in every format here.
    if (bytes.size() >= 4) {
        if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)) {
            bytes = from_utf16(bytes, false);
        } else if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)) {
            bytes = from_utf16(bytes, true);
        }
    }
    std::size_t start = 0;
    while (bytes.compare(start, 3, "\xef\xbb\xbf") == 0) start += 3;
    bytes.erase(0, start);
    return bytes;
}

std::string lower_case(std::string_view text) {
    std::string out(text);
    for (char& c : out) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return out;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view spaces = " \t\f\x1a";
    text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
    return text.substr(0, text.find_last_not_of(spaces) + 1);
}

std::string_view unquoted(std::string_view text) {
    return text.size() >= 2 && text.front() == '"' && text.back() == '"' ? text.substr(1, text.size() - 2) : text;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    // The lowest value has no negative.
    return error == std::errc{} && end == text.data() + text.size() && value != INT64_MIN ? std::optional(value)
                                                                                          : std::nullopt;
}

std::optional<double> parse_real(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const auto read = static_cast<std::size_t>(end - text.data());
    if (error != std::errc{} || !std::isfinite(value)) return std::nullopt;
    if (read == text.size()) return value;
    if (text[read] != 'd' && text[read] != 'D') return std::nullopt;
    return text.substr(0, read).find_first_of("eE") == std::string_view::npos
               ? parse_real(std::string(text).replace(read, 1, "e"))
               : std::nullopt;
}

std::optional<double> parse_fortran_real(std::string_view text) {
    if (const std::optional<double> value = parse_real(text)) return value;
    const std::size_t sign = text.find_first_of("+-", 1);
    if (sign == std::string_view::npos || text.find('.') > sign) return std::nullopt;
    return parse_real(std::string(text).insert(sign, "e"));
}

std::string joined(const std::set<std::string>& words) {
    std::string text;
    int count = 0;
    for (const std::string& word : words) {
        if (++count > 60) return text + " and more";
        text += (text.empty() ? "" : ", ") + word;
    }
    return text;
}

void add_once(std::vector<std::string>& texts, const std::string& text) {
    if (std::ranges::count(texts, text) == 0) texts.push_back(text);
}

std::string printable(std::string_view text) {
    std::string out;
    for (const char c : text.substr(0, longest_quote))
        out += static_cast<unsigned char>(c) < ' ' || c == 0x7f ? '?' : c;
    return text.size() > longest_quote ? out + "..." : out;
}

std::string suggestion(std::string_view word, std::span<const std::string_view> choices) {
    const std::string wanted = lower_case(word.substr(0, longest_quote));
    const std::string_view* nearest = nullptr;
    std::size_t least = 2 + wanted.size() / 3;
    for (const std::string_view& choice : choices) {
        const std::string candidate = lower_case(choice.substr(0, longest_quote));
        const bool contained = std::min(wanted.size(), candidate.size()) >= 4 &&
                               (wanted.starts_with(candidate) || candidate.starts_with(wanted));
        const std::size_t distance = std::min(edit_distance(wanted, candidate), contained ? 2 : longest_quote);
        if (distance < least && distance < std::max(wanted.size(), candidate.size())) {
            least = distance;
            nearest = &choice;
        }
    }
    if (nearest != nullptr) return "; did you mean " + in_quotes(*nearest) + "?";
    constexpr std::size_t most = 20;
    std::string list;
    for (const std::string_view choice : choices.first(std::min(choices.size(), most))) {
        list += (list.empty() ? "; the choices are " : ", ") + in_quotes(choice);
    }
    return choices.size() > most ? list + " and more" : list;
}

std::string exact_text(double value) {
    char text[32];
    return {text, std::to_chars(text, text + sizeof(text), value).ptr};
}

std::string rounded_text(double value, int digits) {
    char text[32];
    return {text, std::to_chars(text, text + sizeof(text), value + 0.0, std::chars_format::general, digits).ptr};
}

std::string percent_text(double share) {
    return (share < 0.1 ? rounded_text(100 * share, 2) : rounded_text(std::round(100 * share))) + " %";
}

std::string bytes_text(double bytes) {
    const char* const units[] = {"bytes", "KiB", "MiB", "GiB", "TiB"};
    int unit_index = 0;
    for (; bytes >= 1024 && unit_index < 4; ++unit_index) bytes /= 1024;
    return rounded_text(std::round(10 * bytes) / 10) + ' ' + units[unit_index];
}

}  // namespace hhj::io
