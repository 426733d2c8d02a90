#include "proof/rounding.hpp"

#include <fmt/format.h>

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

/// A lower bound on the distance of a fraction from a half.
Bound distance_from_tie(std::span<const Word> fraction) {
  const bool above = fraction.back() >> 63U != 0;
  const Word flip = above ? 0 : ~Word{0};
  for (std::size_t w = fraction.size(); w-- > 0;) {
    const Word word = (fraction[w] ^ flip) & (w + 1 == fraction.size() ? ~Word{0} >> 1U : ~Word{0});
    if (word != 0)
      return Bound::power(static_cast<long>(std::bit_width(word)) - 1 -
                          64 * static_cast<long>(fraction.size() - w));
  }
  return {};
}

/// A short decimal stays short. In: not 0.
Packed packed_decimal(std::span<const Word> words, bool negative, long tens, Packer& packer) {
  for (; words.front() == 0; tens += 16) words = words.subspan(1);
  const long places =
      16 * (std::ssize(words) - 1) + static_cast<long>(places_of(Radix::ten, words.back()));
  if (std::abs(tens + places - 1) > most_result_tens) throw_beyond_exponents();
  if (words.size() > 1) return packer.pack(Radix::ten, words, negative, tens);
  Word word = words.front();
  for (; word % 10 == 0; word /= 10) ++tens;
  return packer.pack(Radix::ten, {&word, 1}, negative, tens);
}

std::optional<Packed> to_digits(const Ball& x, std::size_t digits, Packer& packer, bool take_tie) {
  const long bits = digit_bits(digits);
  // So narrow a ball is within 1/32 of a unit, and cannot reach the finer ties below 10^k.
  if (accuracy(x) < bits + 6) return std::nullopt;
  if (std::abs(x.top()) > most_result_twos + 8) throw_beyond_exponents();
  const long precision = std::min(accuracy(x), std::max<long>(bits, x.bits) + 16) + 4;
  // The highest decimal word is the whole part of |x|·10^tens, and each other that of the fraction
  // times 10^16.
  const auto lower = (digits - 1) / 16;
  const std::size_t first_digits = digits - 16 * lower;
  const std::size_t count = static_cast<std::size_t>(precision + 63) / 64;
  fmt::basic_memory_buffer<Word, 64> room;
  long tens = static_cast<long>(first_digits) - 1 - decimal_place(x);
  for (int before = 0;;) {
    const PowerOfFive& five = power_of_five(tens, precision);
    std::span<const Word> longer = x.mantissa();
    std::span<const Word> shorter(five.mantissa.get_mpz_t()->_mp_d,
                                  mpz_size(five.mantissa.get_mpz_t()));
    if (longer.size() < shorter.size()) std::swap(longer, shorter);
    const std::size_t both = longer.size() + shorter.size();
    room.resize(count + lower + 2 + both);
    const std::span fraction(room.data(), count);
    const std::span decimal(&room[count], lower + 2);
    Word* const value = &room[count + lower + 2];
    mpn_mul(value, longer.data(), std::ssize(longer), shorter.data(), std::ssize(shorter));
    ShiftedWords next(value, both, -(x.exponent + five.twos + tens) - 64 * static_cast<long>(count),
                      false);
    for (Word& word : fraction) word = next();
    const Word whole = decimal[lower] = next();
    const int change = whole < word_tens[first_digits - 1] ? 1
                       : whole >= word_tens[first_digits]  ? -1
                                                           : 0;
    if (change != 0 && change != -before) {  // two that disagree have a power of ten between them
      tens += before = change;
      continue;
    }
    for (std::size_t w = lower; w-- > 0;)
      decimal[w] = mpn_mul_1(fraction.data(), fraction.data(), std::ssize(fraction), word_tens[16]);

    // In units of the last digit, of which x has about 2^bits at most.
    const Bound error =
        (x.radius.scaled(1 - x.top()) + Bound::power(1 - precision)) * Bound(1.01, bits);
    const bool decided = error < distance_from_tie(fraction);
    if (!decided && !take_tie) return std::nullopt;
    decimal[lower + 1] = 0;
    decimal[0] += decided ? fraction.back() >> 63U : decimal[0] % 2;
    for (std::size_t w = 0; decimal[w] >= word_tens[16]; ++w) {
      decimal[w] -= word_tens[16];
      ++decimal[w + 1];
    }
    std::size_t size = decimal.size();
    while (decimal[size - 1] == 0) --size;
    return packed_decimal(decimal.first(size), x.negative(), -tens - 16 * static_cast<long>(lower),
                          packer);
  }
}

}  // namespace

std::optional<Packed> rounded_ball(const Ball& x, const Target& target, Packer& packer,
                                   bool take_tie) {
  if (target.bits == 0) return to_digits(x, target.digits, packer, take_tie);
  const Dyadic middle = middle_of(x);
  if (x.radius.zero() || rounds_alike(middle, x.radius.top(), target))
    return round_bits(middle, target, packer);
  if (!take_tie || accuracy(x) < target.bits + 6) return std::nullopt;
  WordRoom room;
  return round_bits(tie_beside(middle, target.unit(x.top()), room), target, packer);
}

std::optional<Packed> tie_in(const Ball& x, const Target& target, Packer& packer) {
  if (target.bits == 0) return to_digits(x, target.digits + 1, packer, false);
  WordRoom room;
  return packed_odd(tie_beside(middle_of(x), target.unit(x.top()), room), packer);
}

Packed rounded_root(const Exact& square, bool negative, const Target& target, Packer& packer) {
  if (target.bits > 0) return round_root(square, negative, target, packer);
  if (square.zero()) return {};
  const double own = bits_of(Exact{square.numerator, square.denominator}) / place_bits(Radix::ten);
  long tens = target.places() - 1 - (square.exponent + static_cast<long>(own)) / 2;
  const mpz_class least = power_of_ten(target.digits - 1);
  for (;;) {  // twice = ⌊2·√square·10^tens⌋
    const long up = 2 * tens + square.exponent;
    mpz_class top = 4 * square.numerator;
    mpz_class bottom = square.has_denominator() ? square.denominator : 1;
    (up > 0 ? top : bottom) *= power_of_ten(static_cast<std::size_t>(std::abs(up)));
    const mpz_class twice = sqrt(mpz_class(top / bottom));
    mpz_class whole = twice / 2;
    if (whole < least || whole >= 10 * least) {
      tens += whole < least ? 1 : -1;
      continue;
    }
    const bool tie = twice * twice * bottom == top;
    if (mpz_odd_p(twice.get_mpz_t()) != 0 && (!tie || mpz_odd_p(whole.get_mpz_t()) != 0)) ++whole;
    return packed_decimal(decimal_words_of(whole), negative, -tens, packer);
  }
}

}  // namespace sunzi::detail
