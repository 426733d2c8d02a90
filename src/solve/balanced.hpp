// A square matrix scaled twice: its rows to integers, and then rows and columns by powers of two,
// so that the largest entry of each is in [1/2, 1).
#pragma once

#include "exact/scaling.hpp"
#include "matrix/dense.hpp"

namespace sunzi::detail {

/// What a first inverse takes for each entry.
inline constexpr double first_inverse_bytes = 130;

/// Â(i, j) = integers(i, j)·2^(row_shifts[i] + column_shifts[j] − bits)
struct Balanced {
  explicit Balanced(const RationalMatrix& a);

  [[nodiscard]] std::size_t order() const { return scaled.integers.rows; }
  /// Entry e of Â·2^(bits + extra), an integer. It is `spare`, or the entry itself.
  const mpz_class& shifted(std::size_t e, long extra, mpz_class& spare) const;
  /// Â to within one unit.
  [[nodiscard]] Dense to_dense(const SystemPtr& system) const;
  /// Â to a relative 2^−52, or an absolute 2^−1000.
  [[nodiscard]] std::vector<double> to_doubles() const;
  /// Hadamard's bound on the determinant of the integers, in bits.
  [[nodiscard]] double hadamard_bits() const;

  Scaled scaled;
  long bits = 0;
  std::vector<long> row_shifts;
  std::vector<long> column_shifts;
};

}  // namespace sunzi::detail
