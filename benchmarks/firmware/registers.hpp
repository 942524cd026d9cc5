#pragma once

#include <cstdint>

namespace hhj::board {

/// A memory-mapped register.
inline volatile std::uint32_t& word_at(std::uintptr_t address) {
    return *reinterpret_cast<volatile std::uint32_t*>(address);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace hhj::board
