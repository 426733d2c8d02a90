// An upper bound on a size, with an exponent of its own. Every operation rounds upward, so a
// formula in bounds needs no slack.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace sunzi::detail {

/// The decimal exponent of a result is within ±10^17, and these are as many bits, rounded up.
inline constexpr long most_result_tens = 100'000'000'000'000'000;
inline constexpr long most_result_twos = 332'192'809'488'736'240;

/// Throws Overflow, with that limit.
[[noreturn]] void throw_beyond_exponents();

/// In: |k| < 1023.
inline double two_to(long k) { return std::bit_cast<double>((k + 1023) << 52); }

class Bound {
 public:
  /// No positive bound is below 2^least_twos. One above 2^most_twos throws Overflow.
  static constexpr long least_twos = -(1L << 59);
  static constexpr long most_twos = 1L << 60;

  Bound() = default;
  /// |size|·2^twos. In: a finite size.
  explicit Bound(double size, long twos = 0) {
    if (size != 0) set(std::bit_cast<std::uint64_t>(std::abs(size)), twos);
  }
  static Bound power(long twos) { return Bound(1, twos); }

  [[nodiscard]] bool zero() const { return mantissa_ == 0; }
  /// It is mantissa·2^top, with a mantissa in [1/2, 1). The top of 0 is below any other.
  [[nodiscard]] long top() const { return top_; }
  [[nodiscard]] double mantissa() const { return mantissa_; }
  /// log₂, to a double's precision.
  [[nodiscard]] double bits() const { return std::log2(mantissa_) + static_cast<double>(top_); }
  /// Over 2^twos, and raised to at least 2^floor unless it is 0. In: below 2^1000 then.
  [[nodiscard]] double over(long twos, long floor = -1000) const {
    return mantissa_ * two_to(std::max(top_ - twos, floor + 1));
  }

  [[nodiscard]] Bound scaled(long twos) const { return Bound(mantissa_, top_ + twos); }

  friend Bound operator+(Bound a, Bound b) {
    if (a.top_ < b.top_) std::swap(a, b);
    return b.zero() ? a : above(a.mantissa_ + b.over(a.top_, -60), a.top_);
  }
  friend Bound operator*(Bound a, Bound b) {
    return a.zero() || b.zero() ? Bound() : above(a.mantissa_ * b.mantissa_, a.top_ + b.top_);
  }
  /// In: `b` holds a positive lower bound.
  friend Bound operator/(Bound a, Bound b) {
    return a.zero() ? a : above(a.mantissa_ / b.mantissa_, a.top_ - b.top_);
  }
  Bound& operator+=(Bound other) { return *this = *this + other; }
  friend bool operator<(Bound a, Bound b) {
    return a.top_ != b.top_ ? a.top_ < b.top_ : a.mantissa_ < b.mantissa_;
  }

  friend Bound sqrt(Bound a) {
    return a.zero() ? a : above(std::sqrt(a.mantissa_ * two_to(a.top_ & 1)), a.top_ >> 1);
  }
  /// 1/(1 − a). In: a ≤ 1/2.
  friend Bound geometric_sum(Bound a) { return Bound(1) + a + (a * a).scaled(1); }
  /// A lower bound on a − b, for a lower bound a and an upper bound b; 0 if there is no positive
  /// one.
  friend Bound excess(Bound a, Bound b) {
    if (!(b < a) || a.top_ < least_twos + 64) return {};
    return Bound((a.mantissa_ - b.over(a.top_, -60)) * (1 - 0x1p-50), a.top_);
  }

 private:
  /// The double after a rounded result is above the true one.
  static Bound above(double rounded, long twos) {
    Bound x;
    x.set(std::bit_cast<std::uint64_t>(rounded) + 1, twos);
    return x;
  }
  void set(std::uint64_t bits, long twos) {
    mantissa_ = std::bit_cast<double>(bits << 12U >> 12U | std::uint64_t{1022} << 52U);
    top_ = std::max(twos + static_cast<long>(bits >> 52U) - 1022, least_twos + 1);
    if (top_ > most_twos) throw_beyond_exponents();
  }

  double mantissa_ = 0;
  long top_ = -(1L << 62);
};

}  // namespace sunzi::detail
