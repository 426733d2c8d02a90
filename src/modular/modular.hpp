// Elimination on one digit plane. What is nonzero modulo a prime is nonzero; what is zero there is
// only a candidate, since the prime may be unlucky.
#pragma once

#include <array>
#include <optional>

#include "proof/enclosure.hpp"

namespace sunzi::detail {

inline constexpr std::array test_primes{32749, 32719, 32717};

/// Rows and columns that select a regular submatrix.
struct Pivots {
  Indices rows;
  Indices columns;
};

class ModularMatrix {
 public:
  /// [A | B], or nothing if the prime divides a denominator.
  static std::optional<ModularMatrix> of(int prime, const RationalMatrix& a,
                                         const RationalMatrix& b = {});

  /// Finds pivots among the first `columns` columns, each in the first row that has one. Clears
  /// the column in the rows without a pivot yet, or in all others if `fully`.
  Pivots eliminate(std::size_t columns, bool fully);

  [[nodiscard]] bool nonzero(std::size_t i, std::size_t j) const {
    return digits_[i * stride_ + j] != 0;
  }

  /// The product of two square matrices.
  ModularMatrix operator*(const ModularMatrix& other) const;
  /// Sets every entry to 1 or 0, by whether `test` holds for its place.
  void set_pattern(const std::function<bool(std::size_t, std::size_t)>& test);

 private:
  ModularMatrix(int prime, std::size_t rows, std::size_t columns);

  BasePtr base_;
  std::size_t rows_;
  std::size_t columns_;
  std::size_t stride_;
  std::vector<Digit> digits_;
};

}  // namespace sunzi::detail
