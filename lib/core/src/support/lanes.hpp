// The library's one vector type. Element routines work on `lanes` cells at once, one in each lane, and so read
// like scalar code. No operation mixes lanes, which is why results need not depend on the vector width.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace hhj::detail {

#if defined(__AVX512F__)
#define HHJ_LANES 8
#elif defined(__AVX__)
#define HHJ_LANES 4
#elif defined(__SSE2__) || defined(__aarch64__)
#define HHJ_LANES 2
#else
#define HHJ_LANES 1
#endif

inline constexpr int lanes = HHJ_LANES;

#if HHJ_LANES > 1
using Real = double __attribute__((vector_size(lanes * sizeof(double))));
#else
using Real = double;
#endif

#if defined(__AVX512F__) || defined(__aarch64__)
inline constexpr int vector_registers = 32;
#else
inline constexpr int vector_registers = 16;
#endif

inline double& lane(Real& x, int index) { return reinterpret_cast<double*>(&x)[index]; }
inline double lane(const Real& x, int index) { return reinterpret_cast<const double*>(&x)[index]; }

/// The same value in every lane.
inline Real broadcast(double x) { return x - Real{}; }

inline Real square_root(Real x) {
    for (int l = 0; l < lanes; ++l) lane(x, l) = std::sqrt(lane(x, l));
    return x;
}

enum class Cache { second = 2, first = 3 };

/// Asks for the memory `bytes` beyond an address, which need not exist.
template <Cache Level>
void prefetch([[maybe_unused]] const void* address, [[maybe_unused]] std::ptrdiff_t bytes) {
#if HHJ_LANES > 1
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(address) + bytes), 0,
                       static_cast<int>(Level));
#endif
}

/// A vector in space, for each lane.
struct Real3 {
    Real x, y, z;

    Real& operator[](int c) {
        if (c == 0) return x;
        return c == 1 ? y : z;
    }
    const Real& operator[](int c) const {
        if (c == 0) return x;
        return c == 1 ? y : z;
    }
};

inline std::array<double, 3> lane(const Real3& v, int index) {
    return {lane(v.x, index), lane(v.y, index), lane(v.z, index)};
}

inline Real3 operator+(const Real3& a, const Real3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Real3 operator-(const Real3& a, const Real3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Real3& operator+=(Real3& a, const Real3& b) { return a = a + b; }

template <class Scalar>
Real3 operator*(const Scalar& s, const Real3& a) {
    return {s * a.x, s * a.y, s * a.z};
}

inline Real dot(const Real3& a, const Real3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Real norm(const Real3& a) { return square_root(dot(a, a)); }

inline Real3 cross(const Real3& a, const Real3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

}  // namespace hhj::detail
