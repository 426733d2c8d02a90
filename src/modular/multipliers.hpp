// The factors for rows and columns that make a matrix's entries short integers.
#pragma once

#include "exact/exacts.hpp"

namespace sunzi::detail {

/// integer·10^tens·2^twos
struct Multiplier {
  mpz_class integer;  ///< 0 stands for 1, which spares most an allocation
  long tens = 0;
  long twos = 0;

  [[nodiscard]] bool has_integer() const { return sgn(integer) != 0; }
  Multiplier& operator*=(const Multiplier& other);
  /// log₂, roughly.
  [[nodiscard]] double bits() const;
};

/// x·up/down
void rescale(Exact& x, const Multiplier& up, const Multiplier& down);

/// A number as numerator/denominator·10^tens·2^twos; the exponents of it.
inline long tens_in(const Packed& x) {
  return x.form() == general_form ? x.general->exponent : x.form() == decimal_form ? x.exponent : 0;
}
inline long twos_in(const Packed& x) { return x.form() == binary_form ? x.exponent : 0; }

struct Multipliers {
  /// For [A B]. The rows' are chosen for A alone. If there is a `diagonal`, they also make an
  /// integer of that number at each place (i, i); it is set to one of the size of a usual entry's
  /// unit.
  Multipliers(const Exacts& a, const Exacts& b, Multiplier* diagonal = nullptr);
  /// All 1.
  Multipliers(std::size_t row_count, std::size_t column_count)
      : rows(row_count), columns(column_count) {}

  std::vector<Multiplier> rows;
  std::vector<Multiplier> columns;
};

}  // namespace sunzi::detail
