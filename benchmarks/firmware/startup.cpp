// Reset and faults on any Cortex-M.
#include "firmware/startup.hpp"

#include <algorithm>

#include "firmware/board.hpp"
#include "firmware/registers.hpp"
#include "harness/outcome.hpp"

extern "C" {
extern std::byte stack_begin[], stack_end[], data_begin[], data_end[], data_image[], bss_begin[], bss_end[];
extern std::byte pool_begin[], pool_end[];
}

namespace hhj::board {
namespace {

constexpr std::byte paint{0xa5};

/// ARMv6-M has no fault status, and the Cortex-M0 no memory protection. There the stack runs into unmapped addresses.
constexpr bool can_protect = __ARM_ARCH >= 7;

volatile bool stopping = false;

[[noreturn]] void sleep() {
    for (;;) asm volatile("wfi");
}

/// Lets the memory protection unit forbid the 64 KiB below the stack, which is more than any frame can skip.
void guard_stack() {
    word_at(0xe000ed9c) = (reinterpret_cast<std::uintptr_t>(stack_begin) - 0x10000) | 0x10;  // region 0
    word_at(0xe000eda0) = 1U << 28 | 15 << 1 | 1;                                            // no access, 2¹⁶ bytes
    word_at(0xe000ed94) = 5;                                                                 // on, over the default map
    asm volatile("dsb\n isb");
}

void paint_stack() {
    std::byte* in_use = nullptr;
    asm volatile("mov %0, sp" : "=r"(in_use));
    for (volatile std::byte* at = stack_begin; at < in_use; ++at) *at = paint;
}

}  // namespace

const char* processor_name() {
    switch (word_at(0xe000ed00) >> 4 & 0xfff) {  // the part number in CPUID
        case 0xc20: return "Cortex-M0";
        case 0xc60: return "Cortex-M0+";
        case 0xc23: return "Cortex-M3";
        case 0xc24: return "Cortex-M4";
        case 0xc27: return "Cortex-M7";
        default: return "Cortex-M";
    }
}

/// SYS_EXIT_EXTENDED, with the reason "application exit". If nothing takes the breakpoint, it is a fault.
void stop(int status) {
    stopping = true;
    const std::uint32_t arguments[] = {0x20026, static_cast<std::uint32_t>(status)};
    asm volatile("mov r1, %0\n movs r0, #0x20\n bkpt 0xab" : : "r"(arguments) : "r0", "r1", "memory");
    sleep();
}

std::span<std::byte> pool() { return {pool_begin, pool_end}; }

std::size_t static_bytes() { return std::span<std::byte>(stack_end, pool_begin).size(); }

std::size_t peak_stack_bytes() {
    const std::span<std::byte> stack(stack_begin, stack_end);
    return stack.end() - std::find_if(stack.begin(), stack.end(), [](std::byte b) { return b != paint; });
}

extern "C" {

[[noreturn, gnu::used]] void start() {
    std::copy_n(data_image, std::span<std::byte>(data_begin, data_end).size(), data_begin);
    std::ranges::fill(std::span<std::byte>(bss_begin, bss_end), std::byte{0});
    if (can_protect) guard_stack();
    paint_stack();
    exit(run());
}

[[noreturn, gnu::used]] void report_fault() {
    if (stopping) sleep();
    // The guard is the only protected region, so any fault of memory management is the stack's.
    write(can_protect && (word_at(0xe000ed28) & 0xff) != 0 ? "\nfault: stack overflow\n"
                                                           : "\nfault: the processor stopped\n");
    exit(bench::solver_failed);
}

// The C library's own versions of these two would bring in its allocator.
void abort() { report_fault(); }

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
[[noreturn]] void __assert_func(const char*, int, const char*, const char*) { report_fault(); }

/// Switches the floating-point unit on, if the code uses it, before any prologue can touch it.
[[gnu::naked]] void reset() {
#ifdef __ARM_FP
    asm("movw r0, #0xed88\n movt r0, #0xe000\n mov r1, #0x00f00000\n str r1, [r0]\n dsb\n isb");
#endif
    asm("bl start");
}

/// The old stack may be the cause, so it starts a new one.
[[gnu::naked]] void fault() { asm("ldr r0, =stack_end\n mov sp, r0\n bl report_fault\n .ltorg"); }

struct Vectors {
    std::byte* stack;
    void (*handlers[6])();
};

[[gnu::section(".vectors"), gnu::used]] const Vectors vectors{stack_end, {reset, fault, fault, fault, fault, fault}};
}

}  // namespace hhj::board
