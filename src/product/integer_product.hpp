// The exact product of integer matrices of any width, in residues.
#pragma once

#include "exact/scaling.hpp"

namespace sunzi::detail {

/// Cuts wide operands into slices of `width` bits, a multiple of 64. For 0 it takes the cheapest
/// width, or the sparse product if that is cheaper still.
IntegerMatrix integer_product(const IntegerMatrix& a, const IntegerMatrix& b,
                              std::size_t width = 0);

/// The same into a matrix of the right shape, whose memory is used again.
void integer_product(const IntegerMatrix& a, const IntegerMatrix& b, IntegerMatrix& c,
                     std::size_t width = 0);

}  // namespace sunzi::detail
