// The port to Arm's MPS2 board with the AN500 image, as QEMU emulates it.
#include "firmware/board.hpp"
#include "firmware/registers.hpp"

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
    static std::uint64_t ticks = 0;
    if ((word_at(timer) & 1) == 0) {
        word_at(timer + 0x08) = 0xffffffff;  // the reload value
        word_at(timer + 0x04) = 0xffffffff;
        word_at(timer) = 1;
    }
    ticks += ~word_at(timer + 0x04) - static_cast<std::uint32_t>(ticks);
    return {ticks, 25'000'000};
}

/// By semihosting: SYS_EXIT_EXTENDED, with the reason "application exit".
void exit(int status) {
    const std::uint32_t arguments[] = {0x20026, static_cast<std::uint32_t>(status)};
    asm volatile("mov r1, %0\n movs r0, #0x20\n bkpt 0xab" : : "r"(arguments) : "r0", "r1", "memory");
    for (;;) asm volatile("wfi");
}

}  // namespace hhj::board
