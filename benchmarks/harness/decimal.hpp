// Prints a double with the fewest digits that read back as the same one. std::to_chars does that too, but its tables
// would take nearly half of a small board's flash.
#pragma once

#include <string_view>

namespace hhj::bench {

class Decimal {
public:
    /// The value must be finite. The text is in fixed or in scientific notation, whichever is shorter.
    explicit Decimal(double value);

    std::string_view text() const { return {text_, static_cast<std::size_t>(length_)}; }

private:
    void put(char c) { text_[length_++] = c; }

    char text_[32] = {};
    int length_ = 0;
};

}  // namespace hhj::bench
