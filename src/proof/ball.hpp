// A binary number of any size, and a bound on its distance from the true one. It owns nothing: its
// words lie in an arena, or in an exact matrix.
#pragma once

#include "exact/store.hpp"
#include "proof/bound.hpp"
#include "proof/word_sums.hpp"

namespace sunzi::detail {

struct Ball {
  Ball() = default;
  /// ±Σ from[w]·2^(64·w + twos), with no radius. Zeros at either end are allowed.
  Ball(std::span<const Word> from, long twos, bool is_negative) {
    while (!from.empty() && from.back() == 0) from = from.first(from.size() - 1);
    if (from.empty()) return;
    for (; from.front() == 0; twos += 64) from = from.subspan(1);
    words = from.data();
    exponent = twos;
    bits = static_cast<std::uint32_t>(64 * (from.size() - 1) + std::bit_width(from.back()));
    const float size = static_cast<float>(static_cast<int>(leading_word() >> 40U) + 1) * 0x1p-24F;
    lead = std::bit_cast<float>(std::bit_cast<std::uint32_t>(size) | std::uint32_t{is_negative}
                                                                         << 31U);
  }
  /// Of the words in place. In: x.is_in(Radix::two).
  explicit Ball(const Packed& x, long twos = 0)
      : Ball({x.places() <= 64 ? &x.word : x.words, (x.places() + 63) / 64}, x.exponent + twos,
             x.negative()) {}

  /// These are about the middle.
  [[nodiscard]] bool is_centred() const { return bits == 0; }
  [[nodiscard]] bool negative() const { return std::signbit(lead); }
  [[nodiscard]] std::span<const Word> mantissa() const { return {words, (bits + 63) / 64}; }
  /// 2^(top − 1) ≤ |middle| < 2^top
  [[nodiscard]] long top() const { return exponent + bits; }
  [[nodiscard]] Bound size() const { return Bound(lead, top()); }
  [[nodiscard]] Word leading_word() const {
    const std::size_t last = (bits - 1) / 64;
    const unsigned up = (0 - bits) % 64;
    return words[last] << up | (last > 0 ? words[last - 1] >> 1U >> (63 - up) : 0);
  }
  /// The middle over 2^twos to a relative 2^−52, or 0 if that is below 2^floor. In: below 2^1000.
  [[nodiscard]] double over(long twos, long floor = -900) const {
    if (bits == 0 || top() - twos <= floor) return 0;
    const auto leading = static_cast<double>(static_cast<std::int64_t>(leading_word() >> 11U));
    return std::copysign(leading, lead) * two_to(top() - twos - 53);
  }

  /// These are about every number in the ball.
  [[nodiscard]] bool zero() const { return bits == 0 && radius.zero(); }
  [[nodiscard]] Bound most() const { return size() + radius; }
  /// A lower bound on the size; 0 if the ball may hold 0.
  [[nodiscard]] Bound least() const {
    return bits == 0 ? Bound() : excess(Bound(std::abs(lead) - 0x1p-24, top()), radius);
  }

  Ball operator-() const {
    Ball x = *this;
    x.lead = bits != 0 ? -lead : 0;
    return x;
  }
  [[nodiscard]] Ball scaled(long twos) const {
    Ball x = *this;
    if (bits != 0) x.exponent += twos;
    if (!radius.zero()) x.radius = radius.scaled(twos);
    return x;
  }
  [[nodiscard]] Ball within(Bound distance) const {
    Ball x = *this;
    x.radius = distance;
    return x;
  }

  const Word* words = nullptr;
  long exponent = 0;
  std::uint32_t bits = 0;
  float lead = 0;  ///< the leading 24 bits with the sign, rounded away from zero, over 2^top
  Bound radius;
};

/// The sum of the middles, each cut towards zero to a multiple of 2^unit. It has no radius.
[[gnu::always_inline]] inline Ball cut_sum(const Ball& x, const Ball& y, long unit,
                                           Packer& packer) {
  constexpr long far = 1L << 62;
  const long top = std::max(x.bits != 0 ? x.top() : -far, y.bits != 0 ? y.top() : -far);
  if (top <= unit) return {};
  const auto low_of = [&](const Ball& z) {
    return z.bits != 0 && z.top() > unit ? z.exponent : far;
  };
  const long low = std::max(unit, std::min(low_of(x), low_of(y)));
  const auto count = static_cast<std::size_t>(top + 1 - low) / 64 + 1;
  const auto term = [&](const Ball& z) {
    return ShiftedWords(z.words, (z.bits + 63) / 64, low - z.exponent, z.negative());
  };
  const std::span sum(packer.room(count), count);
  const bool negative = y.bits == 0 ? add_words(sum, term(x)) : add_words(sum, term(x), term(y));
  return {sum, low, negative};
}

/// x·2^twos, exactly.
Ball ball_of(std::int64_t x, long twos, Packer& packer);
Ball ball_of(const mpz_class& x, long twos, Packer& packer);
/// In: finite.
Ball ball_of_double(double x, long twos, Packer& packer);

/// The middle's integer, for as long as the ball lives.
class MiddleInteger {
 public:
  explicit MiddleInteger(const Ball& x) {
    const auto size = static_cast<mp_size_t>(x.mantissa().size());
    mpz_roinit_n(&view_, x.words, x.negative() ? -size : size);
  }
  operator mpz_srcptr() const { return &view_; }

 private:
  __mpz_struct view_{};
};

}  // namespace sunzi::detail
