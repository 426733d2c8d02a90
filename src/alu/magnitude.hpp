// Size and sign, from estimates of X/M with a proven error.
#pragma once

#include <vector>

#include "alu/residues.hpp"

namespace sunzi::detail {

/// Tightens the bound of x to within 0.01 bit of its largest entry, and returns it.
double measure(const Residues& x);

/// Writes −1, 0 or 1 for each entry of a block whose values have |X| ≤ 2^bound. Always exact.
void find_signs(const Base& base, ConstPlanes x, double bound, Digit* signs);

/// mantissa·2^exponent, which may be far outside the range of a double.
struct Estimate {
  double mantissa = 0;
  long exponent = 0;

  static Estimate of(const mpz_class& x);
  /// log₂ of the size; −∞ for 0.
  [[nodiscard]] double bits() const;
  /// Infinite or zero outside the range of a double.
  [[nodiscard]] double value() const;
  [[nodiscard]] int sign() const { return mantissa > 0 ? 1 : mantissa < 0 ? -1 : 0; }

  Estimate operator*(Estimate other) const {
    return {mantissa * other.mantissa, exponent + other.exponent};
  }
  Estimate operator/(Estimate other) const {
    return {mantissa / other.mantissa, exponent - other.exponent};
  }
};

struct Estimates {
  std::vector<Estimate> values;  ///< signs and zeros are exact
  double precision;              ///< each relative error is below 2^−precision; at least 24

  const Estimate& operator[](std::size_t e) const { return values[e]; }
};

/// Every entry of one block. Tightens the bound of x too.
Estimates estimate_entries(const Residues& x);

}  // namespace sunzi::detail
