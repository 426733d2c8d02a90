// The exact rank, with the submatrix that shows it, and the exact determinant.
#pragma once

#include "modular/reduction.hpp"

namespace sunzi::detail {

/// A regular submatrix of the largest order.
Pivots find_pivots(const Exacts& a);
/// One whose columns are the first independent ones.
Pivots first_pivots(const Exacts& a);
/// Each in the first row that offers one.
Pivots natural_pivots(const Exacts& a);

/// Throws SingularMatrix.
void require_regular(const Exacts& a);

class ExactDeterminant {
 public:
  /// In: square, and not empty.
  explicit ExactDeterminant(Exacts a);

  /// Its parts, if about that much more work proves them.
  std::optional<std::array<Exact, 2>> advance(double work);
  /// In: `advance` has been called, and has not ended.
  [[nodiscard]] std::vector<bool> nonzero() const { return images_.nonzero({0}); }

 private:
  Exacts a_;
  IntegerForm form_;
  Images images_;
  bool regular_ = false;
};

/// The coefficients of det(x·I − A), highest first, as a column. In: square.
Exacts exact_characteristic_polynomial(const Exacts& a);

}  // namespace sunzi::detail
