// Memory that a long computation will need at its end. Asked for a little at a time meanwhile, it arrives for free.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

namespace hhj::detail {

class Lookahead {
public:
    /// What finds no room is left to the processor.
    void add(std::span<const std::byte> region) {
        if (!region.empty() && count_ < capacity) regions_[count_++] = region;
    }

    /// Asks for the next few cache lines. Many at once would make the processor wait.
    void fetch(std::size_t lines) {
        if (first_ == count_) return;
        constexpr std::size_t line = 64;
        constexpr int second_level = 2;
        std::span<const std::byte>& region = regions_[first_];
        const std::size_t bytes = std::min(lines * line, region.size());
        for (std::size_t at = 0; at < bytes; at += line) __builtin_prefetch(&region[at], 0, second_level);
        region = region.subspan(bytes);
        if (region.empty()) ++first_;
    }

private:
    static constexpr int capacity = 48;
    std::span<const std::byte> regions_[capacity];
    int first_ = 0;
    int count_ = 0;
};

}  // namespace hhj::detail
