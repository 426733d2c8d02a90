// The floating-point types of a fixed size, bit by bit, so that neither the rounding mode nor
// flushing to zero has any effect. view.hpp says what each such type supplies.
#pragma once

#include <cstring>
#include <limits>

#include "exact/dyadic.hpp"
#include "proof/bound.hpp"

namespace sunzi::detail {

using TwoWords = __uint128_t;

/// ±mantissa·2^twos
[[gnu::always_inline]] inline Packed packed_short(TwoWords mantissa, long twos, bool negative,
                                                  Packer& packer) {
  if (mantissa == 0) return {};
  const auto low = static_cast<Word>(mantissa);
  const int zeros =
      low != 0 ? std::countr_zero(low) : 64 + std::countr_zero(static_cast<Word>(mantissa >> 64U));
  mantissa >>= zeros;
  const auto high = static_cast<Word>(mantissa >> 64U);
  const auto word = static_cast<Word>(mantissa);
  if (high == 0) return Packed::of(binary_form, std::bit_width(word), negative, twos + zeros, word);
  Word* const words = packer.room(2);
  words[0] = word;
  words[1] = high;
  return Packed::at(Radix::two, 64 + std::bit_width(high), negative, twos + zeros, words);
}

/// The first 128 bits of a binary number, with a last 1 if any other follows. Lengths and last bits
/// are as good as random, so no branch is on them. In: not 0.
[[gnu::always_inline]] inline TwoWords lead_of(const Packed& x) {
  const std::span<const Word> words = Dyadic::of(x).words;
  const std::size_t count = words.size();
  const auto word = [&](std::size_t k) {
    const Word inside = 0 - Word{k <= count};
    return words[(count - k) & inside] & inside;
  };
  const unsigned up = (0 - x.places()) % 64;
  const auto joined = [up](Word high, Word low) { return high << up | low >> 1U >> (63 - up); };
  Word rest = word(3) << up;
  for (std::size_t k = 4; k <= count; ++k) rest |= words[count - k];
  return TwoWords{joined(words.back(), word(2))} << 64U | joined(word(2), word(3)) |
         Word{rest != 0};
}

/// To so many of those bits, from 0 to 126. Rounding up may give one more.
[[gnu::always_inline]] inline TwoWords nearest_short(TwoWords lead, long kept) {
  const TwoWords halves = lead >> (127 - kept);
  const auto last = static_cast<Word>(halves);
  return (halves >> 1U) + (last & (last >> 1U | Word{lead << (kept + 1) != 0}) & 1U);
}

/// IEEE 754's binary formats. The x87's, with 64 bits, stores the leading one too.
template <class Bits, int Precision, int ExponentBits>
struct Ieee {
  static constexpr std::size_t size = sizeof(Bits);
  static constexpr long most = 1L << (ExponentBits - 1);
  static constexpr long least = 3 - most - Precision;
  static constexpr int stored = Precision == 64 ? 64 : Precision - 1;
  static constexpr Bits leading = Bits{1} << (Precision - 1);
  static constexpr long all_ones = 2 * most - 1;

  static Target target(const std::byte* /*at*/) { return Target::binary(Precision, least, most); }

  static double special(const std::byte* at) {
    const Fields x(at);
    if (x.biased != all_ones) return 0;
    return x.fraction % leading != 0 ? std::numeric_limits<double>::quiet_NaN()
           : x.negative              ? -HUGE_VAL
                                     : HUGE_VAL;
  }

  [[gnu::always_inline]] static Packed read(const std::byte* at, Packer& packer) {
    const Fields x(at);
    if (Precision > 64 || x.biased == 0 || x.mantissa() < leading)
      return packed_short(x.mantissa(), x.twos(), x.negative, packer);
    const auto word = static_cast<Word>(x.mantissa());
    const int zeros = std::countr_zero(word);
    return Packed::of(binary_form, static_cast<std::size_t>(Precision - zeros), x.negative,
                      x.twos() + zeros, word >> zeros);
  }

  [[gnu::always_inline]] static void write(std::byte* at, const Packed& x) {
    const long top = extent_of(x, Radix::two).top;
    if (x.zero() || top < least) return put(at, 0, 0, x.negative());
    if (top > most) return put(at, all_ones, 0, x.negative());
    // The leading bit adds one to the exponent, so a carry needs no case.
    const auto finish = [&](long biased, TwoWords mantissa) {
      put(at, biased + static_cast<long>(mantissa >> (Precision - 1)),
          static_cast<Bits>(mantissa) % leading, x.negative());
    };
    if (top - Precision < least) return finish(0, nearest_short(lead_of(x), top - least));
    finish(top - Precision - least, nearest_short(lead_of(x), Precision));
  }

  static void write_special(std::byte* at, double x) {
    put(at, all_ones, std::isnan(x) ? leading / 2 : 0, x < 0);
  }

  struct Fields {
    explicit Fields(const std::byte* at) {
      Bits all;
      std::memcpy(&all, at, size);
      fraction = all % (Bits{1} << stored);
      biased = static_cast<long>(all >> stored) & all_ones;
      negative = (all >> (stored + ExponentBits) & 1U) != 0;
    }
    [[nodiscard]] Bits mantissa() const {
      return stored < Precision && biased > 0 ? fraction | leading : fraction;
    }
    [[nodiscard]] long twos() const { return std::max(biased, 1L) - 1 + least; }

    Bits fraction;
    long biased;
    bool negative;
  };

 private:
  static void put(std::byte* at, long biased, Bits fraction, bool negative) {
    if (stored == Precision && biased > 0) fraction |= leading;
    const Bits all =
        static_cast<Bits>(biased | long{negative} << ExponentBits) << stored | fraction;
    std::memcpy(at, &all, size);
  }
};

using Binary32 = Ieee<std::uint32_t, 24, 8>;
using Binary64 = Ieee<Word, 53, 11>;
using Extended = Ieee<TwoWords, 64, 15>;
using Binary128 = Ieee<TwoWords, 113, 15>;

/// The sum of some doubles, the largest first. A result has 53 bits for each, and is split exactly:
/// each double is the nearest to what the others before it leave.
template <std::size_t Count>
struct Doubled {
  static constexpr std::size_t size = Count * sizeof(double);

  static Target target(const std::byte* /*at*/) {
    return Target::binary(53 * Count, Binary64::least, Binary64::most);
  }

  /// What follows an infinity is often NaN, and does not count.
  static double special(const std::byte* at) {
    for (std::size_t k = 0; k < Count; ++k) {
      if (const double x = Binary64::special(at + 8 * k); x != 0) return x;
    }
    return 0;
  }

  static Packed read(const std::byte* at, Packer& packer) {
    const Binary64::Fields high(at);
    const Binary64::Fields low(at + 8);
    if (const long gap = high.twos() - low.twos();
        Count == 2 && high.biased > 0 && gap > 0 && gap < 75) {
      const TwoWords upper = TwoWords{high.mantissa()} << gap;
      const long sign = 1 - 2 * long{high.negative != low.negative};
      const long lower = sign * static_cast<long>(low.mantissa());
      return packed_short(upper + static_cast<TwoWords>(lower), low.twos(), high.negative, packer);
    }
    if (Count == 2 && low.mantissa() == 0) return Binary64::read(at, packer);
    Sum sum;
    for (std::size_t k = 0; k < Count; ++k) sum.add(Binary64::Fields(at + 8 * k), false);
    return packed_odd(sum.value(), packer);
  }

  [[gnu::always_inline]] static void write(std::byte* at, const Packed& x) {
    const long top = extent_of(x, Radix::two).top;
    if (Count != 2 || x.zero() || std::abs(top) > 900) return write_parts(at, x);
    const TwoWords all = nearest_short(lead_of(x), 106);
    const auto high = static_cast<Word>(
        (all + ((Word{1} << 52U) - 1 + (static_cast<Word>(all) >> 53U & 1U))) >> 53U);
    const long sign = 1 - 2 * long{x.negative()};
    const auto part = [&](Word value, long twos) {  // all exact
      return static_cast<double>(sign * static_cast<long>(value)) * two_to(twos);
    };
    const std::array parts{part(high, top - 53),
                           part(static_cast<Word>(all) - (high << 53U), top - 106)};
    std::memcpy(at, parts.data(), sizeof parts);
  }

  static void write_special(std::byte* at, double x) {
    std::memset(at, 0, size);
    Binary64::write_special(at, x);
  }

 private:
  static void write_parts(std::byte* at, const Packed& x) {
    std::memset(at, 0, size);
    Binary64::write(at, x);
    const long top = extent_of(x, Radix::two).top;
    if (x.zero() || top > Binary64::most) return;
    WordRoom room;
    Sum rest;
    rest.add(nearest_multiple(Dyadic::of(x), target(at).unit(top), room));
    for (std::size_t k = 0; k < Count; ++k, at += 8) {
      const Dyadic left = rest.value();
      if (left.zero()) return;
      Binary64::write(at, left.borrowed());
      if (Binary64::special(at) != 0) return;
      rest.add(Binary64::Fields(at), true);
    }
  }

  /// Of a few doubles, exactly: the positive and the negative ones apart, over all their range.
  class Sum {
   public:
    void add(Dyadic x) {
      if (x.zero()) return;
      const auto first = static_cast<std::size_t>(x.low() - Binary64::least) / 64;
      const auto end = static_cast<std::size_t>(x.top() - Binary64::least) / 64 + 2;
      first_ = std::min(first_, first);
      end_ = std::max(end_, end);
      TwoWords carry = 0;
      for (std::size_t w = first; w < end_; ++w, carry >>= 64U) {
        Word& word = sums_[x.negative ? 1 : 0][w];
        carry += TwoWords{word} + x.from(Binary64::least + 64 * static_cast<long>(w));
        word = static_cast<Word>(carry);
      }
    }
    void add(const Binary64::Fields& x, bool negated) {
      const Word word = x.mantissa();
      add(Dyadic::trimmed({&word, 1}, x.twos(), x.negative != negated));
    }
    /// Good until the next call.
    Dyadic value() {
      if (first_ >= end_) return {};
      const auto count = static_cast<mp_size_t>(end_ - first_);
      const bool negative = mpn_cmp(&sums_[0][first_], &sums_[1][first_], count) < 0;
      mpn_sub_n(difference_.data(), &sums_[negative ? 1 : 0][first_],
                &sums_[negative ? 0 : 1][first_], count);
      return Dyadic::trimmed({difference_.data(), end_ - first_},
                             Binary64::least + 64 * static_cast<long>(first_), negative);
    }

   private:
    static constexpr std::size_t words = (Binary64::most - Binary64::least) / 64 + 3;
    std::array<std::array<Word, words>, 2> sums_{};
    std::array<Word, words> difference_;
    std::size_t first_ = words;
    std::size_t end_ = 0;
  };
};

}  // namespace sunzi::detail
