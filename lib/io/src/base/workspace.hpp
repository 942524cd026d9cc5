#pragma once

#include <cstdlib>
#include <memory>
#include <span>

namespace hhj::io {

/// A buffer from the heap that is not initialised, so that pages which are never used cost nothing.
class Workspace {
public:
    Workspace() = default;

    /// Throws `std::bad_alloc`.
    explicit Workspace(std::size_t size);

    std::span<std::byte> bytes() const { return {data_.get(), size_}; }

private:
    struct Free {
        void operator()(std::byte* data) const { std::free(data); }
    };

    std::unique_ptr<std::byte, Free> data_;
    std::size_t size_ = 0;
};

}  // namespace hhj::io
