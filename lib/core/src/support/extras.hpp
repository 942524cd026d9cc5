// What a build for a small memory may leave out. The code of each such feature is entered only behind one of these
// constants, so that the linker drops it, and `bind` refuses a model that asks for it.
#pragma once

#ifndef HHJ_MAX_ORDER
#define HHJ_MAX_ORDER 4
#endif

namespace hhj::detail {

/// So far the one extra is `Mesh::cut_distorted`.
#ifdef HHJ_BASIC
inline constexpr bool with_extras = false;
#else
inline constexpr bool with_extras = true;
#endif

/// Of the displacement. The mesh may have any order.
inline constexpr int highest_order = HHJ_MAX_ORDER;

inline constexpr bool is_first_order(int order) { return highest_order == 1 || order == 1; }

}  // namespace hhj::detail
