// The exact product of integer matrices of any width, in residues.
#pragma once

#include "linalg/scaling.hpp"

namespace sunzi::detail {

/// Cuts wide operands into slices of `width` bits, a multiple of 64. For 0 it takes the cheapest
/// width: slices cost more products, and make the converters' quadratic work smaller.
IntegerMatrix integer_product(const IntegerMatrix& a, const IntegerMatrix& b,
                              std::size_t width = 0);

}  // namespace sunzi::detail
