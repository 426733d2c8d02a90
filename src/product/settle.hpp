// Deciding how one entry of a product rounds.
#pragma once

#include "exact/dyadic.hpp"
#include "exact/matrix.hpp"

namespace sunzi::detail {

/// Whether all numbers less than radix^error from x round as x does, in the target's radix.
bool rounds_alike(const Packed& x, long error, const Target& target);

/// Every term of entry (i, j) of A·B is below radix^this.
long top_of_terms(PackedView a, PackedView b, std::size_t i, std::size_t j, Radix radix);

/// A 1×1 matrix that rounds as entry (i, j) of A·B does.
RationalMatrix settle_entry(PackedView a, PackedView b, std::size_t i, std::size_t j,
                            const Target& target);

}  // namespace sunzi::detail
