// Products of ball matrices.
#pragma once

#include "proof/cut_sums.hpp"

namespace sunzi::detail {

/// Holds A·B for all matrices in the balls. Each cell gains an error of about 2^−bits of the sum of
/// the sizes of its own terms, so one with no term is exactly 0.
Balls product(const Balls& a, const Balls& b, long bits, const IntegerProduct& elsewhere = {});
/// C + A·B likewise. In: C has the parts of the product.
Balls plus_product(const Balls& c, const Balls& a, const Balls& b, long bits);

/// Column j of A times entry j of the row.
Balls scale_columns(const Balls& a, const Balls& factors, long bits);

/// Each entry times that of the 1×1 matrix.
Balls times_number(Balls a, const Balls& number, long bits);

/// About what a product of balls of that many bits costs, in digit multiply-adds.
double product_work(std::size_t rows, std::size_t inner, std::size_t columns, long bits);

}  // namespace sunzi::detail
