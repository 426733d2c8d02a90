// Gaussian elimination modulo a batch of primes, which share their pivots. What is nonzero modulo a
// prime is nonzero; what is zero there is only a candidate, since the primes may be unlucky.
#pragma once

#include "modular/lane_matrix.hpp"

namespace sunzi::detail {

/// Rows and columns that select a regular submatrix, in the order of their elimination.
struct Pivots {
  Indices rows;
  Indices columns;

  [[nodiscard]] std::size_t rank() const { return columns.size(); }
  /// Unlucky primes give a later pivot or none, so the true pivots come before any others.
  [[nodiscard]] bool precedes(const Pivots& other) const;
  bool operator==(const Pivots&) const = default;
};

/// P·M = L·U, with U in row echelon form.
class Echelon {
 public:
  /// Each of the first `candidates` columns has its pivot in the first row that offers one.
  Echelon(LaneMatrix m, std::size_t candidates);

  [[nodiscard]] const Pivots& pivots() const { return pivots_; }
  /// L(i, k) for i > k, and U(k, j) from the pivot on. Rows are in the order of P·M.
  [[nodiscard]] const Digit* factor(std::size_t i, std::size_t j) const { return m_(i, j); }
  /// The products of the first 1, 2, … pivots, in one row.
  [[nodiscard]] LaneMatrix leading_minors() const;
  /// The combinations of the pivot columns that give these others. One more entry follows, for the
  /// caller.
  [[nodiscard]] LaneMatrix combinations(const Indices& others) const;

 private:
  void eliminate_column(std::size_t j, std::size_t first_row, std::size_t panel_end);
  /// Takes the terms of the pivots from `first` to `end` from a block.
  void update(std::size_t i, std::size_t j, std::size_t rows, std::size_t columns,
              std::size_t first, std::size_t end) const;

  LaneMatrix m_;
  LaneMatrix inverses_;  // of the pivots
  Indices order_;
  Pivots pivots_;
};

/// Whether that order of 0 … n − 1 is an odd permutation.
bool is_odd(Indices order);

/// The coefficients of det(x·I + M), lowest first, in one row.
LaneMatrix characteristic_polynomial(const LaneMatrix& m);

}  // namespace sunzi::detail
