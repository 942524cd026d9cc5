#pragma once

#include <cstddef>
#include <span>

namespace hhj::board {

/// The RAM that neither the stack nor static data takes.
std::span<std::byte> pool();

std::size_t static_bytes();

/// The deepest that the stack has been.
std::size_t peak_stack_bytes();

/// Such as "Cortex-M4", as the processor says of itself.
const char* processor_name();

/// Hands the status to an emulator or a debugger, by semihosting. Without either, the processor just stops.
[[noreturn]] void stop(int status);

/// What runs after reset. Returns the exit status.
int run();

}  // namespace hhj::board
