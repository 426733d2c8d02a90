#include "proof/fives.hpp"

#include <array>
#include <bit>

#include "convert/exact.hpp"

namespace sunzi::detail {
namespace {

void cut_to(PowerOfFive& x, long bits) {
  const long extra = static_cast<long>(bit_length(x.mantissa)) - bits;
  if (extra <= 0) return;
  x.mantissa >>= static_cast<mp_bitcnt_t>(extra);
  x.twos += extra;
  x.exact = false;
}

/// Each cut errs by 2^(1 − width) at most, and each later squaring doubles that: 2·|exponent| such
/// errors in all. The quotient and the last cut add 2^−(bits + 2) each.
PowerOfFive compute_power_of_five(long exponent, long bits) {
  const auto size = static_cast<unsigned long>(std::abs(exponent));
  const long width = bits + static_cast<long>(std::bit_width(size)) + 5;
  PowerOfFive x{1};
  for (unsigned long bit = std::bit_floor(size); bit != 0; bit /= 2) {
    x.mantissa *= x.mantissa;
    x.twos *= 2;
    if ((size & bit) != 0) x.mantissa *= 5;
    cut_to(x, width);
  }
  if (exponent < 0) {
    const long shift = static_cast<long>(bit_length(x.mantissa)) + bits + 2;
    x = {(mpz_class(1) << static_cast<mp_bitcnt_t>(shift)) / x.mantissa, -shift - x.twos, false};
  }
  cut_to(x, bits + 3);
  return x;
}

}  // namespace

const PowerOfFive& power_of_five(long exponent, long bits) {
  // The entries of one matrix ask for a few nearby powers again and again.
  struct Recent {
    long exponent = 0;
    long bits = 0;
    PowerOfFive power;
  };
  thread_local std::array<Recent, 128> recent;
  Recent& slot = recent[static_cast<unsigned long>(exponent) % recent.size()];
  if (slot.exponent != exponent || slot.bits < bits || slot.bits > bits + bits / 4 + 64) {
    const long ample = (bits + 66) / 64 * 64 - 3;
    slot = {exponent, ample, compute_power_of_five(exponent, ample)};
  }
  return slot.power;
}

}  // namespace sunzi::detail
