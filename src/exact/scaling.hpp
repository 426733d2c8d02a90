// Exact matrices as GMP integers, with a unit for each row or column. This takes any fractions.
#pragma once

#include <span>
#include <vector>

#include "exact/aligned.hpp"

namespace sunzi::detail {

/// GMP integers, row by row.
struct IntegerMatrix {
  IntegerMatrix(std::size_t row_count, std::size_t column_count)
      : rows(row_count), columns(column_count), entries(entry_count(rows, columns)) {}

  mpz_class& operator()(std::size_t i, std::size_t j) { return entries[i * columns + j]; }
  const mpz_class& operator()(std::size_t i, std::size_t j) const {
    return entries[i * columns + j];
  }
  /// The length of the largest entry; 0 if all are zero.
  [[nodiscard]] std::size_t bits() const;

  std::size_t rows;
  std::size_t columns;
  std::vector<mpz_class> entries;
};

/// 10^exponent/denominator
struct Unit {
  mpz_class denominator = 1;
  long exponent = 0;
};

/// count·a·b. The count is taken.
Exact in_units(mpz_class& count, const Unit& a, const Unit& b);

/// The same for each entry, with the units of its row and its column.
RationalMatrix in_units(IntegerMatrix counts, std::span<const Unit> rows,
                        std::span<const Unit> columns);

/// Each entry is its integer times the unit of its row, or of its column.
struct Scaled {
  IntegerMatrix integers;
  std::vector<Unit> units;
};

Scaled scale_to_integers(PackedView entries, Along along);

}  // namespace sunzi::detail
