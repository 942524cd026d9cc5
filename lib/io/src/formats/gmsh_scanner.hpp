// Reads the values of a Gmsh file, which are the same in text and in binary but for their spelling.
#pragma once

#include <cstdint>

#include "base/text_input.hpp"

namespace hhj::io {

class GmshScanner {
public:
    GmshScanner(std::string_view content, const std::string& file) : content_(content), file_(file) {}

    /// Names the line, or in binary data the byte.
    [[noreturn]] void fail(const std::string& cause) const;

    /// Text, also within a binary file. Empty at the end.
    std::string_view word();
    std::string_view rest_of_line();
    std::int64_t text_integer();

    /// Reads the 1 that gives the byte order. `size_bytes` is the width of `size`.
    void start_binary(int size_bytes);
    bool binary() const { return size_bytes_ > 0; }

    /// Steps over the line end that comes before binary data.
    void begin_data();

    std::int64_t integer();
    std::int64_t size();
    double real();

    /// For a number that is not used, and that Gmsh may write beyond the range of doubles.
    void skip_real();

    void expect_end(std::string_view section);
    void skip_to_end(std::string_view section);

private:
    template <class T>
    T raw();

    std::string_view content_;
    const std::string& file_;
    std::size_t at_ = 0;
    int size_bytes_ = 0;
    bool swapped_ = false;
};

}  // namespace hhj::io
