// Structs of the C interface, which say how large their caller thinks they are.
#pragma once

#include <algorithm>
#include <cstring>

#include "hhj/status.hpp"

namespace hhj::detail {

/// The least size that is accepted. When a struct first grows, specialise this with the size that it had before.
template <class T>
inline constexpr std::size_t first_size = sizeof(T);

inline constexpr Status null_argument{Code::invalid_argument, "a pointer that is needed is null"};

template <class T>
Status check_struct(const T* given) {
    if (given == nullptr) return null_argument;
    // A size in the thousands is one that was never set.
    if (given->size >= first_size<T> && given->size <= 4096 && given->size % alignof(std::size_t) == 0) return {};
    return {Code::invalid_argument, "a struct's size field must be set to its sizeof"};
}

/// Element `index` of the caller's array. Fields that the caller does not know are zero, and those that we do not
/// know must be.
template <class T>
Status read_struct(const T* given, std::size_t index, T& result) {
    if (const Status status = check_struct(given); !status) return status;
    const char* bytes = reinterpret_cast<const char*>(given) + index * given->size;
    const std::size_t known = std::min(given->size, sizeof(T));
    result = {};
    std::memcpy(&result, bytes, known);
    if (std::all_of(bytes + known, bytes + given->size, [](char byte) { return byte == 0; })) return {};
    return {Code::invalid_argument, "a struct sets fields that this release does not know"};
}

/// Fields that we do not know become zero.
template <class T>
Status write_struct(T value, T* given) {
    if (const Status status = check_struct(given); !status) return status;
    value.size = given->size;
    std::memset(given, 0, value.size);
    std::memcpy(given, &value, std::min(value.size, sizeof(T)));
    return {};
}

}  // namespace hhj::detail
