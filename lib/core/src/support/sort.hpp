#pragma once

#include <algorithm>
#include <functional>
#include <span>

namespace hhj::detail {

/// `std::sort`, but on a microcontroller a heap sort, which takes less code and does not recurse. No two values may
/// tie.
template <class T, class Less = std::less<>>
void sort(std::span<T> values, const Less& less = {}) {
#ifdef HHJ_MICROCONTROLLER
    std::make_heap(values.begin(), values.end(), less);
    std::sort_heap(values.begin(), values.end(), less);
#else
    std::sort(values.begin(), values.end(), less);
#endif
}

}  // namespace hhj::detail
