// The converters for integers that are cut into slices of `width` bits, a multiple of 64. The
// slices lie as the coefficients of a polynomial do.
#pragma once

#include "convert/integers.hpp"

namespace sunzi::detail {

/// Each slice has the sign of its entry.
Residues forward_slices(const SystemPtr& system, std::span<const mpz_class> values,
                        std::size_t slices, std::size_t width);

/// out[e] = Σ slice s of entry e, times 2^(s·width).
void reverse_slices(const Residues& sums, std::size_t slices, std::size_t width,
                    std::span<mpz_class> out);

}  // namespace sunzi::detail
