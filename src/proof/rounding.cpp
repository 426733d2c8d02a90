#include "proof/rounding.hpp"

#include "convert/decimal_words.hpp"
#include "proof/fives.hpp"

namespace sunzi::detail {
namespace {

/// ⌊log₁₀|x|⌋, or seldom a neighbour of it.
long decimal_place(const Ball& x) {
  constexpr __int128_t log_two = 5553023288523357132;  // 2^64·log₁₀ 2
  const double m = 2 * std::abs(x.lead) - 1;
  const double fraction = m * (0.42831 + m * (-0.17527 + m * 0.04799));  // log₁₀(1 + m)
  return static_cast<long>(
      ((x.top() - 1) * log_two + (__int128_t{static_cast<long>(fraction * 0x1p32)} << 32)) >> 64);
}

/// Of x ≥ 0, bits `end` − 64 to `end`.
Word word_below(const mpz_class& x, long end) {
  const auto word = [&](long w) { return w < 0 ? 0 : mpz_getlimbn(x.get_mpz_t(), w); };
  const auto down = static_cast<unsigned>(end) % 64;
  return word((end >> 6) - 1) >> down | word(end >> 6) << 1U << (63 - down);
}

/// A lower bound on the distance of x/2^point from the nearest odd multiple of a half.
Bound distance_from_tie(const mpz_class& x, long point) {
  const auto offset = static_cast<std::int64_t>(word_below(x, point) - (Word{1} << 63U));
  const double near = std::abs(static_cast<double>(offset));
  if (near > 0x1p20) return Bound(near * (1 - 0x1p-19), -64);
  mpz_class rest;
  mpz_tdiv_r_2exp(rest.get_mpz_t(), x.get_mpz_t(), static_cast<mp_bitcnt_t>(point));
  rest -= mpz_class(1) << static_cast<mp_bitcnt_t>(point - 1);
  long twos = 0;
  const double leading = mpz_get_d_2exp(&twos, rest.get_mpz_t());  // towards zero
  return Bound(leading, twos - point);
}

}  // namespace

DigitRounding::DigitRounding(std::size_t digits)
    : digits_(static_cast<long>(digits)),
      bits_(digit_bits(digits)),
      least_(power_of_ten(digits - 1)),
      end_(10 * least_) {}

int DigitRounding::misfit(const mpz_class& whole) const {
  return whole < least_ ? 1 : whole >= end_ ? -1 : 0;
}

Packed DigitRounding::packed(mpz_class& whole, bool negative, long tens, Packer& packer) const {
  std::span<const Word> words = decimal_words_of(whole);
  if (words.front() % 10'000 == 0) {  // a short decimal stays short
    static const mpz_class ten = 10;
    tens += static_cast<long>(mpz_remove(whole.get_mpz_t(), whole.get_mpz_t(), ten.get_mpz_t()));
    words = decimal_words_of(whole);
  }
  const Packed x = packer.pack(Radix::ten, words, negative, tens);
  if (std::abs(tens) > most_result_tens / 2 &&
      std::abs(tens + static_cast<long>(whole.get_str().size()) - 1) > most_result_tens)
    throw_beyond_exponents();
  return x;
}

std::optional<Packed> DigitRounding::of_ball(const Ball& x, Packer& packer, bool take_tie) const {
  // So narrow a ball is within 1/32 of a unit, and cannot reach the finer ties below 10^k.
  if (accuracy(x) < bits_ + 6) return std::nullopt;
  if (std::abs(x.top()) > most_result_twos + 8) throw_beyond_exponents();
  const long precision =
      std::clamp(accuracy(x), bits_ + 16, std::max<long>(bits_, x.bits) + 16) + 4;
  thread_local mpz_class value;
  thread_local mpz_class whole;
  long tens = digits_ - 1 - decimal_place(x);
  for (int before = 0;;) {  // |x|·10^tens = value/2^point
    const PowerOfFive& five = power_of_five(tens, precision);
    mpz_mul(value.get_mpz_t(), MiddleInteger(x), five.mantissa.get_mpz_t());
    mpz_abs(value.get_mpz_t(), value.get_mpz_t());
    long point = -(x.exponent + five.twos + tens);
    if (point < 1) value <<= static_cast<mp_bitcnt_t>(1 - std::exchange(point, 1));
    mpz_tdiv_q_2exp(whole.get_mpz_t(), value.get_mpz_t(), static_cast<mp_bitcnt_t>(point));
    const int change = misfit(whole);
    if (change != 0 && change != -before) {  // two that disagree have a power of ten between them
      tens += before = change;
      continue;
    }
    const Bound error =
        Bound::power(static_cast<long>(bit_length(value)) - point + 1) *
        (x.radius / Bound::power(x.top() - 1) + (five.exact ? Bound() : Bound::power(-precision)));
    const bool decided = error < distance_from_tie(value, point);
    if (!decided && !take_tie && !error.zero()) return std::nullopt;
    if (decided ? word_below(value, point) >> 63U != 0 : mpz_odd_p(whole.get_mpz_t()) != 0) ++whole;
    return packed(whole, x.negative(), -tens, packer);
  }
}

Packed DigitRounding::of_root(const Exact& square, bool negative, Packer& packer) const {
  if (square.zero()) return {};
  const double own = bits_of(Exact{square.numerator, square.denominator}) / place_bits(Radix::ten);
  long tens = digits_ - 1 - (square.exponent + static_cast<long>(own)) / 2;
  for (;;) {  // twice = ⌊2·√square·10^tens⌋
    const long up = 2 * tens + square.exponent;
    mpz_class top = 4 * square.numerator;
    mpz_class bottom = square.has_denominator() ? square.denominator : 1;
    (up > 0 ? top : bottom) *= power_of_ten(static_cast<std::size_t>(std::abs(up)));
    const mpz_class twice = sqrt(mpz_class(top / bottom));
    mpz_class whole = twice / 2;
    if (const int change = misfit(whole); change != 0) {
      tens += change;
      continue;
    }
    const bool tie = twice * twice * bottom == top;
    if (mpz_odd_p(twice.get_mpz_t()) != 0 && (!tie || mpz_odd_p(whole.get_mpz_t()) != 0)) ++whole;
    return packed(whole, negative, -tens, packer);
  }
}

}  // namespace sunzi::detail
