// Asks the processor for its vector widths. The answer is kept by each analysis, and by nothing else.
#include <cpuid.h>

#include <cstdlib>
#include <cstring>

#include "support/lanes.hpp"

namespace hhj {
namespace {

using detail::Width;

constexpr const char* width_names[] = {detail::instruction_set, "avx2", "avx512"};

Width widest_width() {
    unsigned a = 0, b = 0, c = 0, d = 0;
    constexpr unsigned basics = bit_OSXSAVE | bit_AVX | bit_FMA;
    __cpuid(1, a, b, c, d);
    if ((c & basics) != basics) return Width::base;

    // The operating system must also save the registers when it switches tasks.
    constexpr unsigned saves_avx = 0x06;
    constexpr unsigned saves_avx512 = 0xe6;
    unsigned saved = 0;
    asm("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    constexpr unsigned avx512 = bit_AVX512F | bit_AVX512DQ | bit_AVX512VL;
    __cpuid_count(7, 0, a, b, c, d);
    if ((saved & saves_avx) != saves_avx || (b & bit_AVX2) == 0) return Width::base;
    return (saved & saves_avx512) == saves_avx512 && (b & avx512) == avx512 ? Width::avx512 : Width::avx2;
}

}  // namespace

Status detail::choose_width(Width& width) {
    const Width widest = width = widest_width();
    const char* wanted = std::getenv("HHJ_VECTORS");
    if (wanted == nullptr || *wanted == '\0') return {};
    for (const Width candidate : {Width::avx512, Width::avx2, Width::base}) {
        if (std::strcmp(wanted, width_names[static_cast<int>(candidate)]) != 0) continue;
        if (candidate > widest)
            return {Code::invalid_argument, "HHJ_VECTORS names instructions that this processor lacks"};
        width = candidate;
        return {};
    }
    return {Code::invalid_argument, "HHJ_VECTORS must be sse2, avx2 or avx512, and no narrower than the build's flags"};
}

const char* vector_instructions() {
    Width width{};
    return detail::choose_width(width) ? width_names[static_cast<int>(width)] : "";
}

}  // namespace hhj
