// A rational number on the binary side of the converters.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <bit>
#include <cstddef>

namespace sunzi::detail {

/// numerator/denominator·10^exponent, not in lowest terms: decimal text needs no gcd that way, and
/// 1e-300 stays one word long.
struct Exact {
  mpz_class numerator;
  mpz_class denominator;  ///< positive, or 0 for none, which spares decimals an allocation
  long exponent = 0;

  [[nodiscard]] bool zero() const { return sgn(numerator) == 0; }
  [[nodiscard]] bool has_denominator() const { return sgn(denominator) != 0; }
};

/// 10^n. The reference is good until this thread's next call. Throws NoMemory.
const mpz_class& power_of_ten(std::size_t n);

/// Throws std::invalid_argument for NaN and infinity.
Exact exact_from(double value);
Exact exact_from(const mpq_class& value);
/// mantissa·2^twos
Exact exact_from(mpz_class mantissa, long twos);

/// In lowest terms.
mpq_class to_mpq(const Exact& x);

/// Throws std::invalid_argument if x is not whole.
mpz_class to_mpz(const Exact& x);

/// To nearest, ties to even. Throws Overflow past the largest double.
double to_double(const Exact& x);

/// a/b to nearest, ties to even. In: b > 0.
mpz_class rounded_quotient(const mpz_class& a, const mpz_class& b);

/// x·scale to nearest, ties to even.
mpz_class rounded_multiple(const Exact& x, const mpz_class& scale);

Exact operator+(const Exact& a, const Exact& b);
bool operator==(const Exact& a, const Exact& b);
/// The sign of a − b.
int compare(const Exact& a, const Exact& b);

/// The bits of |x|; 0 for 0.
inline std::size_t bit_length(const mpz_class& x) {
  const std::size_t words = mpz_size(x.get_mpz_t());
  return words == 0 ? 0 : 64 * (words - 1) + std::bit_width(x.get_mpz_t()->_mp_d[words - 1]);
}

/// Whether x > 0 is 2^k. The denominators of floats are, and shifts then replace divisions.
inline bool is_power_of_two(const mpz_class& x) {
  const mp_limb_t* const words = x.get_mpz_t()->_mp_d;
  const std::size_t top = mpz_size(x.get_mpz_t()) - 1;
  return std::has_single_bit(words[top]) &&
         std::all_of(words, words + top, [](mp_limb_t word) { return word == 0; });
}

}  // namespace sunzi::detail
