#include "support/arena.hpp"

namespace hhj::detail {

void* Arena::take_bytes(std::uint64_t count, std::size_t size, std::size_t boundary) {
    const auto start = static_cast<std::size_t>((used_ + boundary - 1) & ~std::uint64_t{boundary - 1});
    used_ = count > static_cast<std::size_t>(limit - start) / size ? limit : start + count * size;
    peak_ = std::max(peak_, used_);
    return fits() ? base_ + start : nullptr;
}

}  // namespace hhj::detail
