// Binary numbers in words, and their rounding to a binary format: to nearest, ties to even.
#pragma once

#include <fmt/format.h>

#include "exact/store.hpp"
#include "exact/target.hpp"

namespace sunzi::detail {

/// ±Σ words[w]·2^(64·w + twos), with no zero on top. It owns nothing.
struct Dyadic {
  /// In: x.is_in(Radix::two), and it outlives the result.
  static Dyadic of(const Packed& x) {
    return {
        {x.places() <= 64 ? &x.word : x.words, (x.places() + 63) / 64}, x.exponent, x.negative()};
  }
  static Dyadic trimmed(std::span<const Word> words, long twos, bool negative) {
    while (!words.empty() && words.back() == 0) words = words.first(words.size() - 1);
    return {words, twos, negative};
  }

  [[nodiscard]] bool zero() const { return words.empty(); }
  /// These are not for 0. The number is an odd multiple of 2^low, and 2^(top − 1) ≤ |x| < 2^top.
  [[nodiscard]] long top() const {
    return twos + 64 * std::ssize(words) - std::countl_zero(words.back());
  }
  [[nodiscard]] long low() const {
    std::size_t w = 0;
    while (words[w] == 0) ++w;
    return twos + 64 * static_cast<long>(w) + std::countr_zero(words[w]);
  }
  /// With the same words. In: a moderate exponent.
  [[nodiscard]] Packed borrowed() const {
    return Packed::of(binary_form, static_cast<std::size_t>(top() - twos), negative, twos,
                      words.size() == 1 ? words[0] : std::bit_cast<Word>(words.data()));
  }
  /// The 64 bits from that of 2^place up.
  [[nodiscard]] Word from(long place) const {
    Word word = 0;
    fill({&word, 1}, place);
    return word;
  }
  /// Sets the words to the lowest of ⌊|x|/2^place⌋.
  void fill(std::span<Word> to, long place) const {
    auto w = static_cast<std::size_t>((place - twos) >> 6);
    const auto down = static_cast<unsigned>(place - twos) % 64;
    Word low = at(w);
    for (Word& word : to) {
      const Word high = at(++w);
      word = std::exchange(low, high) >> down | high << 1U << (63 - down);
    }
  }
  [[nodiscard]] Word at(std::size_t w) const { return w < words.size() ? words[w] : 0; }

  std::span<const Word> words;
  long twos;
  bool negative;
};

using WordRoom = fmt::basic_memory_buffer<Word, 24>;

/// The nearest multiple of 2^unit, in the room or in the words of x.
Dyadic nearest_multiple(Dyadic x, long unit, WordRoom& room);

/// The tie next to x between two multiples of 2^unit.
Dyadic tie_beside(Dyadic x, long unit, WordRoom& room);

/// Whether no such tie is less than 2^error from x. It may say no of one that is twice as far.
bool is_clear_of_ties(Dyadic x, long unit, long error);

/// Whether all numbers less than 2^error from x round as x does, and have its sign.
inline bool rounds_alike(Dyadic x, long error, const Target& format) {
  // The finer ties below a power of two are a quarter of a unit from it.
  return !x.zero() && error + 3 <= std::min(format.unit(x.top()), x.top()) &&
         is_clear_of_ties(x, format.unit(x.top()), error);
}

/// With an odd mantissa, and in the binary form even if it is whole. Throws Overflow beyond the
/// exponents of a packed number.
Packed packed_odd(Dyadic x, Packer& packer);

/// What overflows becomes ±2^most, and what underflows ±2^(least − 2), which keeps its sign and
/// rounds to zero.
Packed round_bits(Dyadic x, const Target& format, Packer& packer);
/// Of a number in any form.
Packed round_bits(const Packed& x, const Target& format, Packer& packer);
/// Of ±√square.
Packed round_root(const Exact& square, bool negative, const Target& format, Packer& packer);

/// At least so many leading bits, and a last one that stands for all the others. In: not 0.
Dyadic leading_bits(const Packed& x, long bits, mpz_class& room);

/// A number that rounds as x + y does, however far apart they are. In: both are binary.
Packed sum_for_rounding(Packed x, Packed y, const Target& format, Packer& packer);

}  // namespace sunzi::detail
