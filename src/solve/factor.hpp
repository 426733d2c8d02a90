// Approximate factorisations in residues. They halve the matrix, so that nearly all the work is in
// products. Their callers check the results. A format with too few whole bits gives Overflow.
#pragma once

#include <optional>
#include <vector>

#include "matrix/dense.hpp"

namespace sunzi::detail {

/// A with its columns swapped ≈ lower·upper, where `upper` has ones on its diagonal.
struct Lu {
  Dense lower;
  Dense upper;
  Dense upper_inverse;             ///< of its square part
  std::vector<std::size_t> swaps;  ///< for Dense::swap_columns
};

/// With the largest entry of each row as its pivot. Throws std::domain_error if that is zero.
Lu factor_lu(const Dense& a);

Dense invert_upper(const Dense& upper);

/// A ≈ upperᵀ·upper
struct Cholesky {
  Dense upper;
  Dense upper_inverse;
};

/// Gives up at the first pivot that is below 2^least_pivot, and sets `failed` to its index.
std::optional<Cholesky> factor_cholesky(const Dense& a, double least_pivot, std::size_t& failed);

}  // namespace sunzi::detail
