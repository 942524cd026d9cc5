#include "base/workspace.hpp"

#include <sys/mman.h>

#include <new>

namespace hhj::io {

Workspace::Workspace(std::size_t size) : size_(size) {
    // A skyline is swept from end to end several times an iteration, which large pages make faster.
    constexpr std::size_t large_page = std::size_t{1} << 21;
    const bool large = size >= large_page / 2;
    const std::size_t alignment = large ? large_page : 64;
    const std::size_t rounded = (size / alignment + 1) * alignment;
    data_.reset(static_cast<std::byte*>(std::aligned_alloc(alignment, rounded)));
    if (!data_) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (large) madvise(data_.get(), rounded, MADV_HUGEPAGE);
#endif
}

}  // namespace hhj::io
