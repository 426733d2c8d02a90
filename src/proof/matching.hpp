// The scaling of a square matrix: powers of two for rows and columns that bring every entry below
// 1, and one entry in each row and column to at least 1/2. Those are a matching of the largest
// product.
#pragma once

#include "proof/balls.hpp"

namespace sunzi::detail {

/// Â(i, j) = A(i, j)/2^(rows[i] + columns[j])
struct Scaling {
  /// Nothing if the zeros alone make the matrix singular.
  static std::optional<Scaling> of(const Balls& a);

  [[nodiscard]] Balls applied(Balls a) const { return scaled(std::move(a), rows, columns, -1); }

  std::vector<long> rows;
  std::vector<long> columns;
  Indices row_of;  ///< the row that each column is matched with
  bool has_zeros = false;
};

}  // namespace sunzi::detail
