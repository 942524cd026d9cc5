// The port to the nRF51822 of the first BBC micro:bit, with the registers' names of Nordic's reference manual. Text
// goes to the board's USB serial port at 115,200 baud, and TIMER0 counts microseconds.
#include <utility>

#include "firmware/board.hpp"
#include "firmware/registers.hpp"
#include "firmware/startup.hpp"

namespace hhj::board {
namespace {

constexpr std::uintptr_t oscillator = 0x40000000;
constexpr std::uintptr_t uart = 0x40002000;
constexpr std::uintptr_t timer = 0x40008000;
constexpr std::uintptr_t gpio = 0x50000000;
constexpr std::uint32_t transmit_pin = 24;

void start_once() {
    static bool started = false;
    if (std::exchange(started, true)) return;
    word_at(oscillator) = 1;          // HFCLKSTART: the baud rate needs the crystal
    wait_for(oscillator + 0x100, 1);  // HFCLKSTARTED

    word_at(gpio + 0x508) = 1U << transmit_pin;  // OUTSET
    word_at(gpio + 0x518) = 1U << transmit_pin;  // DIRSET
    word_at(uart + 0x50c) = transmit_pin;        // PSELTXD
    word_at(uart + 0x524) = 0x01d7e000;          // BAUDRATE
    word_at(uart + 0x500) = 4;                   // ENABLE
    word_at(uart + 0x008) = 1;                   // STARTTX

    word_at(timer + 0x508) = 3;  // BITMODE: 32 bits
    word_at(timer + 0x510) = 4;  // PRESCALER: 16 MHz / 2⁴
    word_at(timer) = 1;          // START
}

}  // namespace

void write(std::string_view text) {
    start_once();
    for (const char c : text) {
        word_at(uart + 0x11c) = 0;                              // TXDRDY
        word_at(uart + 0x51c) = static_cast<unsigned char>(c);  // TXD
        wait_for(uart + 0x11c, 1);
    }
}

Clock clock() {
    static LongCount ticks;
    start_once();
    word_at(timer + 0x040) = 1;                               // CAPTURE[0]
    return {ticks.after(word_at(timer + 0x540)), 1'000'000};  // CC[0]
}

void exit(int status) { stop(status); }

}  // namespace hhj::board
