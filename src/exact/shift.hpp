// Moves a mantissa by any number of places, a word at a time.
#pragma once

#include "exact/packed.hpp"

namespace sunzi::detail {

/// ⌊word/divisor⌋ is the high word of word·factor, shifted down. That is exact below 2^63.
struct Reciprocal {
  Word divisor;
  Word factor;
  int shift;
};

/// Of 10^16, 10^15, … 10.
inline constexpr auto reciprocals = [] {
  std::array<Reciprocal, 16> all{};
  for (std::size_t s = 0; s < all.size(); ++s) {
    const Word divisor = word_tens[16 - s];
    const int shift = 63 - std::countl_zero(divisor);
    all[s] = {divisor, static_cast<Word>((__uint128_t{1} << (64 + shift)) / divisor + 1), shift};
  }
  return all;
}();

/// Writes the words of from·R^up, Stride apart, but gives the highest. In: up < word_places(R).
template <Radix R, std::ptrdiff_t Stride>
[[gnu::always_inline]] inline Word shift_words(std::span<const Word> from, std::size_t up,
                                               Word* to) {
  const Word scale = R == Radix::two ? Word{1} << up : word_tens[up];
  const Reciprocal rest = reciprocals[up % 16];
  const Word factor = R == Radix::two ? scale : rest.factor;
  Word carry = 0;
  for (const Word word : from) {
    const __uint128_t product = __uint128_t{word} * factor;
    const Word high = static_cast<Word>(product >> 64U) >> (R == Radix::two ? 0 : rest.shift);
    *to = carry +
          (R == Radix::two ? static_cast<Word>(product) : word * scale - high * word_tens[16]);
    carry = high;
    to += Stride;
  }
  return carry;
}

/// Writes the lowest `count` words of ⌊|x|/R^unit⌋ to to[0], to[Stride], …, which are zero before.
/// May write to[−Stride] too. In: x.is_in(R).
template <Radix R, std::ptrdiff_t Stride = 1>
[[gnu::always_inline]] inline void shift_into(const Packed& x, long unit, long count, Word* to) {
  const Mantissa mantissa(x, R);
  const long places = x.exponent - unit;
  const long offset = places >> std::countr_zero(word_places(R));
  const long first = std::max(0L, -offset - 1);
  const long end = std::min(std::ssize(mantissa.words()), count - offset);
  if (first >= end) return;
  const Word highest = shift_words<R, Stride>(
      {mantissa.words().data() + first, mantissa.words().data() + end},
      static_cast<std::size_t>(places) % word_places(R), to + (first + offset) * Stride);
  to[(end + offset < count ? end + offset : -1) * Stride] = highest;
}

}  // namespace sunzi::detail
