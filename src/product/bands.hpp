// The dense product of aligned matrices. Only B is ever whole in residues: the rows of A and of the
// result pass through the same planes, a band at a time.
#pragma once

#include "exact/aligned.hpp"
#include "product/product_plan.hpp"

namespace sunzi::detail {

/// The product sums of a block of the result, row by row.
struct Band {
  const Base& base;
  Slices slices;
  ConstPlanes sums;  ///< the first slices
  std::size_t row;
  std::size_t column;
  std::size_t rows;
  std::size_t columns;
};

/// Calls `take` from the top down. A band has all columns unless B's residues do not fit in memory
/// beside `kept_bytes`, which the caller will need; its blocks then come from left to right.
void for_bands(const Aligned& a, const Aligned& b, const ProductPlan& plan, double kept_bytes,
               const std::function<void(const Band&)>& take);

/// The rows of a band, if memory allows.
std::size_t band_rows(const ProductPlan& plan);

}  // namespace sunzi::detail
