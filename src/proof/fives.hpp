// Powers of five to a precision, by which balls change their radix whatever their exponent.
#pragma once

#include <gmpxx.h>

namespace sunzi::detail {

/// mantissa·2^twos
struct PowerOfFive {
  mpz_class mantissa;
  long twos = 0;
  bool exact = true;
};

/// 5^exponent, within 2^−bits of its mantissa, relatively. Good until this thread's next call.
const PowerOfFive& power_of_five(long exponent, long bits);

}  // namespace sunzi::detail
