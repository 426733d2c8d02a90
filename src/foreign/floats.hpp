// The floating-point types of a fixed size, bit by bit, so that neither the rounding mode nor
// flushing to zero has any effect. view.hpp says what each such type supplies.
#pragma once

#include <cstring>
#include <limits>

#include "exact/dyadic.hpp"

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

/// The nearest mantissa·2^unit with at most these bits, or the power of two after them.
struct NearestShort {
  /// In: not 0, and at most 126 bits.
  [[gnu::always_inline]] NearestShort(Dyadic x, long bits, long least)
      : unit(std::max(x.top() - bits, least)) {
    const std::size_t count = x.words.size();
    const auto word = [&](std::size_t k) { return k <= count ? x.words[count - k] : 0; };
    const int up = std::countl_zero(word(1));
    const TwoWords lead = (TwoWords{word(1)} << 64U | word(2)) << up | word(3) >> 1U >> (63 - up);
    Word rest = word(3) << up;
    for (std::size_t k = 4; k <= count; ++k) rest |= word(k);
    const long kept = x.top() - unit;
    if (kept < 0) return;
    const TwoWords halves = lead >> (127 - kept);
    const bool beyond = (lead << (kept + 1) | rest) != 0;
    mantissa = (halves >> 1U) +
               (static_cast<Word>(halves) & (static_cast<Word>(halves) >> 1U | Word{beyond}) & 1U);
  }

  TwoWords mantissa = 0;
  long unit;
};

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
    return packed_short(x.mantissa(), x.twos(), x.negative, packer);
  }

  [[gnu::always_inline]] static void write(std::byte* at, Dyadic x) {
    if (x.zero() || x.top() > most) return put(at, x.zero() ? 0 : all_ones, 0, x.negative);
    const NearestShort y(x, Precision, least);
    // The leading bit adds one to the exponent, so subnormal numbers and carries need no case.
    put(at, y.unit - least + static_cast<long>(y.mantissa >> (Precision - 1)),
        static_cast<Bits>(y.mantissa) % leading, x.negative);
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
      return packed_short(
          high.negative == low.negative ? upper + low.mantissa() : upper - low.mantissa(),
          low.twos(), high.negative, packer);
    }
    if (Count == 2 && low.mantissa() == 0) return Binary64::read(at, packer);
    Sum sum;
    for (std::size_t k = 0; k < Count; ++k) sum.add(Binary64::Fields(at + 8 * k), false);
    return packed_odd(sum.value(), packer);
  }

  static void write(std::byte* at, Dyadic x) {
    std::memset(at, 0, size);
    Binary64::write(at, x);
    if (x.zero() || x.top() > Binary64::most) return;
    if constexpr (Count == 2) {
      const NearestShort y(x, 106, Binary64::least);
      if (y.mantissa == 0) return;
      write_short(at, y.mantissa, y.unit, x.negative);
      if (Binary64::special(at) != 0) return;
      const Binary64::Fields high(at);
      const long up = high.twos() - y.unit;
      const TwoWords taken = up >= 0 ? TwoWords{high.mantissa()} << up : y.mantissa;
      if (taken == y.mantissa) return;
      write_short(at + 8, std::max(taken, y.mantissa) - std::min(taken, y.mantissa), y.unit,
                  x.negative != (taken > y.mantissa));
    } else {
      WordRoom room;
      Sum rest;
      rest.add(nearest_multiple(x, target(at).unit(x.top()), room));
      for (std::size_t k = 0; k < Count; ++k, at += 8) {
        const Dyadic left = rest.value();
        if (left.zero()) return;
        Binary64::write(at, left);
        if (Binary64::special(at) != 0) return;
        rest.add(Binary64::Fields(at), true);
      }
    }
  }

  static void write_special(std::byte* at, double x) {
    std::memset(at, 0, size);
    Binary64::write_special(at, x);
  }

 private:
  static void write_short(std::byte* at, TwoWords mantissa, long twos, bool negative) {
    const std::array words{static_cast<Word>(mantissa), static_cast<Word>(mantissa >> 64U)};
    Binary64::write(at, Dyadic::trimmed(words, twos, negative));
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
