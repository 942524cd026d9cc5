#pragma once

#include <cstddef>
#include <span>

namespace hhj::board {

/// The RAM that neither the stack nor static data takes.
std::span<std::byte> pool();

std::size_t static_bytes();

/// The deepest that the stack has been.
std::size_t peak_stack_bytes();

/// What runs after reset. Returns the exit status.
int run();

}  // namespace hhj::board
