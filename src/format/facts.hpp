// The figures that describe a format.
#pragma once

#include "format/system.hpp"

namespace sunzi::detail {

struct Facts {
  explicit Facts(const System& system);

  int largest_modulus;
  std::size_t digit_bits;        ///< Q
  double range_bits;             ///< log₂ M
  std::size_t binary_digits;     ///< of Q bits each, for the same range
  double efficiency;             ///< log₂ M/(p·Q), in percent
  mpz_class exact_denominators;  ///< the divisors of F above 1
};

}  // namespace sunzi::detail
