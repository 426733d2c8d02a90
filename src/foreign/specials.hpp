// NaN and the infinities in a product, as IEEE 754 has them: a sum with such a term is NaN if a
// term is NaN or 0·∞, or if infinities of both signs meet, and is otherwise that infinity.
#pragma once

#include "foreign/view.hpp"
#include "proof/doubles.hpp"

namespace sunzi::detail {

/// Each cell as NaN, an infinity, or else its sign.
Doubles signs_of(const ForeignView& view, const Exacts& values);

/// From the signs of two factors, the cells of their product that are not finite, and 0 for the
/// others.
Doubles special_product(const Doubles& a, const Doubles& b);

/// Adds what is not finite in x, times the 1×1 matrix, to the sums. A part of that number which is
/// 0 makes no term.
void add_specials(const Exacts& number, const Doubles& x, Doubles& sums);

}  // namespace sunzi::detail
