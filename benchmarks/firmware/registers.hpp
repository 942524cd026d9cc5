#pragma once

#include <cstdint>

namespace hhj::board {

/// A memory-mapped register.
inline volatile std::uint32_t& word_at(std::uintptr_t address) {
    return *reinterpret_cast<volatile std::uint32_t*>(address);  // NOLINT(performance-no-int-to-ptr)
}

inline void set_bits(std::uintptr_t address, std::uint32_t bits) { word_at(address) = word_at(address) | bits; }

/// Until all of the bits are set.
inline void wait_for(std::uintptr_t address, std::uint32_t bits) {
    while ((word_at(address) & bits) != bits) {
    }
}

/// Extends a counter of 32 bits, which must be read at least once in each of its rounds.
class LongCount {
public:
    std::uint64_t after(std::uint32_t reading) { return count_ += reading - static_cast<std::uint32_t>(count_); }

private:
    std::uint64_t count_ = 0;
};

}  // namespace hhj::board
