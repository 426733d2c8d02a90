// Mixed-radix conversion: the exact way to learn a number's size from its digits.
#pragma once

#include <span>

#include "format/base.hpp"

namespace sunzi::detail {

/// Replaces the digits of X by dᵢ − ⌊mᵢ/2⌋, where X mod M = Σ dᵢ·m₀…mᵢ₋₁ and 0 ≤ dᵢ < mᵢ.
void to_mixed_radix(const Base& base, Planes x);

/// Sets negative[e] to 1 or 0 for each listed entry of a block, with no estimate involved.
void find_negative(const Base& base, ConstPlanes x, std::span<const std::size_t> entries,
                   Digit* negative);

}  // namespace sunzi::detail
