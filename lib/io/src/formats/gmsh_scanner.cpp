#include "formats/gmsh_scanner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace hhj::io {
namespace {

/// Ctrl-Z is how DOS ended a text file.
bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == '\x1a'; }

std::string word_or_end(std::string_view word) { return word.empty() ? "the end of the file" : in_quotes(word); }

}  // namespace

void GmshScanner::fail(const std::string& cause) const {
    if (binary()) throw Error(file_ + ": byte " + std::to_string(at_) + ": " + cause);
    const std::string_view before = content_.substr(0, at_);
    const auto breaks =
        std::max(std::count(before.begin(), before.end(), '\n'), std::count(before.begin(), before.end(), '\r'));
    throw Error(file_ + ": line " + std::to_string(breaks + 1) + ": " + cause);
}

std::string_view GmshScanner::word() {
    while (at_ < content_.size() && is_space(content_[at_])) ++at_;
    const std::size_t start = at_;
    while (at_ < content_.size() && !is_space(content_[at_])) ++at_;
    return content_.substr(start, at_ - start);
}

std::string_view GmshScanner::rest_of_line() {
    const std::size_t start = at_;
    at_ = std::min(content_.find_first_of("\r\n", at_), content_.size());
    return trimmed(content_.substr(start, at_ - start));
}

std::int64_t GmshScanner::text_integer() {
    const std::string_view text = word();
    const std::optional<std::int64_t> value = parse_integer(text);
    if (!value) fail("expected a whole number, found " + word_or_end(text));
    return *value;
}

template <class T>
T GmshScanner::raw() {
    if (content_.size() - at_ < sizeof(T)) fail("the file ends in the middle of its data");
    std::array<char, sizeof(T)> bytes;
    std::copy_n(content_.begin() + at_, sizeof(T), bytes.begin());
    at_ += sizeof(T);
    if (swapped_) std::reverse(bytes.begin(), bytes.end());
    return std::bit_cast<T>(bytes);
}

void GmshScanner::start_binary(int size_bytes) {
    size_bytes_ = size_bytes;
    begin_data();
    const auto one = raw<std::int32_t>();
    if (one != 1 && one != 1 << 24) fail("the binary header is damaged");
    swapped_ = one != 1;
}

void GmshScanner::begin_data() {
    if (!binary()) return;
    rest_of_line();
    if (content_.substr(at_).starts_with('\r')) ++at_;
    if (content_.substr(at_).starts_with('\n')) ++at_;
}

std::int64_t GmshScanner::integer() { return binary() ? raw<std::int32_t>() : text_integer(); }

std::int64_t GmshScanner::size() {
    const std::int64_t value = size_bytes_ == 8 ? raw<std::int64_t>() : integer();
    if (value < 0) fail("a count or a tag is negative");
    return value;
}

double GmshScanner::real() {
    if (binary()) {
        const auto value = raw<double>();
        if (!std::isfinite(value)) fail("a number is not finite");
        return value;
    }
    const std::string_view text = word();
    const std::optional<double> value = parse_real(text);
    if (!value) fail("expected a finite number, found " + word_or_end(text));
    return *value;
}

void GmshScanner::skip_real() {
    if (binary()) {
        raw<double>();
    } else if (const std::string_view text = word(); text.empty() || text.starts_with('$')) {
        fail("the section ends before its count is reached");
    }
}

void GmshScanner::expect_end(std::string_view section) {
    const std::string end = "$End" + std::string(section);
    if (const std::string_view found = word(); lower_case(found) != lower_case(end)) {
        fail("expected " + end + ", found " + word_or_end(found) + "; does the section's count match its content?");
    }
}

void GmshScanner::skip_to_end(std::string_view section) {
    const std::string end = "$end" + lower_case(section);
    for (std::size_t at = content_.find('$', at_); at != std::string_view::npos; at = content_.find('$', at + 1)) {
        if (lower_case(content_.substr(at, end.size())) == end) {
            at_ = at + end.size();
            return;
        }
    }
    fail("the section " + in_quotes(section) + " has no end");
}

}  // namespace hhj::io
