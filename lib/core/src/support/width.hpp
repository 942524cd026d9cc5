// The vector instructions that the kernels use. On x86-64 all that sees `Real` is compiled once for each width, into a
// namespace of its own, and an analysis takes the widest that the processor has. Elsewhere there is one width.
#pragma once

#include <cstdint>

#include "hhj/status.hpp"

namespace hhj::detail {

/// `base` is whatever the compiler's flags allow. `board` is never chosen: it lets a host lay out a microcontroller's
/// buffer, to tell its size.
enum class Width : std::uint8_t { base, avx2, avx512, board };

/// The widest, unless the environment variable HHJ_VECTORS names another. Fails if that one cannot be had.
Status choose_width(Width& width);

template <Width Value>
struct WidthTag {
    static constexpr Width value = Value;
};

/// Returns `call(WidthTag<width>{})`.
template <class Call>
auto on_width([[maybe_unused]] Width width, const Call& call) {
#ifdef HHJ_DISPATCH
    if (width == Width::avx512) return call(WidthTag<Width::avx512>{});
    if (width == Width::avx2) return call(WidthTag<Width::avx2>{});
#endif
    return call(WidthTag<Width::base>{});
}

}  // namespace hhj::detail
