// Deciding how one entry of a product rounds.
#pragma once

#include "exact/matrix.hpp"

namespace sunzi::detail {

/// Whether all numbers less than 10^error from the decimal x round as x does.
bool rounds_alike(const Packed& x, long error, std::size_t digits);

/// Every term of entry (i, j) of A·B is below 10^this.
long top_of_terms(PackedView a, PackedView b, std::size_t i, std::size_t j);

/// A 1×1 matrix that rounds as entry (i, j) of A·B does.
RationalMatrix settle_entry(PackedView a, PackedView b, std::size_t i, std::size_t j,
                            std::size_t digits);

}  // namespace sunzi::detail
