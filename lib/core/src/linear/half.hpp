#pragma once

namespace hhj::detail {

/// A positive definite A = L D Lᵀ has A⁻¹ = Hᵀ H, with H = D^-½ L⁻¹.
enum class Half { forward, backward };  ///< H and Hᵀ

}  // namespace hhj::detail
