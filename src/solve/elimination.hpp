// Gaussian elimination without pivoting, correctly rounded. Every factorisation is one, of a matrix
// whose rows and columns are already in the order of its pivots.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

/// The matrix M to eliminate, which may be a product that is costly to form exactly.
struct Eliminated {
  static Eliminated of(const Exacts& m, std::size_t pivots);

  std::size_t rows;
  std::size_t columns;
  std::size_t parts;
  std::size_t pivots;  ///< Its leading minors up to that order are not 0, unless `roots`.
  double bits;         ///< about those of its rows as integers
  std::function<Balls(long bits)> balls;
  std::function<Exacts()> exact;
  double exact_work = 0;
  bool hermitian = false;  ///< in its leading block
  /// Whether each pivot d is shared, as √d for both factors. Throws NotPositiveDefinite unless all
  /// are positive.
  bool roots = false;
  /// The entries that are wanted, if not all. The others are given as 0.
  std::function<bool(std::size_t, std::size_t)> wanted{};
};

/// M ≈ L·U in one matrix of M's shape: U from the diagonal up, and below it L, whose diagonal is 1
/// or, for `roots`, that of U.
Exacts eliminate(Eliminated m, Goal& goal);

/// For these places (i, j) below the diagonal, the sign of |L(i, j)| − 1, exactly.
std::vector<int> compare_multipliers(
    const Exacts& m, std::size_t pivots,
    const std::vector<std::pair<std::size_t, std::size_t>>& places);

}  // namespace sunzi::detail
