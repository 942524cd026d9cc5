// The port to Arm's MPS2 board with the AN500 image, as QEMU emulates it.
#include "firmware/board.hpp"
#include "firmware/registers.hpp"
#include "firmware/startup.hpp"

namespace hhj::board {

void write(std::string_view text) {
    constexpr std::uintptr_t uart = 0x40004000;
    word_at(uart + 0x10) = 16;  // the baud divider
    word_at(uart + 0x08) = 1;   // transmit
    for (const char c : text) {
        while ((word_at(uart + 0x04) & 1) != 0) {
        }
        word_at(uart) = static_cast<unsigned char>(c);
    }
}

/// QEMU has no cycle counter. This timer counts down at 25 MHz: under `-icount shift=0`, once every 40 instructions.
Clock clock() {
    constexpr std::uintptr_t timer = 0x40000000;
    static LongCount ticks;
    if ((word_at(timer) & 1) == 0) {
        word_at(timer + 0x08) = 0xffffffff;  // the reload value
        word_at(timer + 0x04) = 0xffffffff;
        word_at(timer) = 1;
    }
    return {ticks.after(~word_at(timer + 0x04)), 25'000'000};
}

void exit(int status) { stop(status); }

}  // namespace hhj::board
