// Convolutions, as products with a Toeplitz matrix on each digit plane.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

/// The exact sums Σ taps[k]·x[t − k] for t ≥ first, not normalised. Samples before the start are
/// zero. Throws Overflow if a sum is out of range.
Residues convolution_sums(const Residues& taps, const Residues& x, std::size_t first);

}  // namespace sunzi::detail
