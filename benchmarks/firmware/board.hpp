// All that the firmware needs of a board, besides its linker script.
#pragma once

#include <cstdint>
#include <string_view>

namespace hhj::board {

struct Clock {
    std::uint64_t ticks = 0;
    std::uint32_t ticks_per_second = 1;
};

/// Sends text to wherever the result is read.
void write(std::string_view text);

/// A count that only rises. It is read before and after each Newton iteration.
Clock clock();

/// Ends the run with the exit status of a benchmark program.
[[noreturn]] void exit(int status);

}  // namespace hhj::board
