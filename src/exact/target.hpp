// What results are rounded to: significant decimal digits, or the bits of a binary format.
#pragma once

#include <algorithm>

#include "format/radix.hpp"

namespace sunzi::detail {

struct Target {
  /// The `most` of a format that has no largest number, and minus the `least` of one with no
  /// subnormal numbers.
  static constexpr long unbounded = 1L << 61;

  /// For all_digits nothing is rounded.
  Target(std::size_t count = 30) : digits(count) {}
  static Target binary(long bits, long least = -unbounded, long most = unbounded) {
    Target x(static_cast<std::size_t>(static_cast<double>(bits) / place_bits(Radix::ten)) + 1);
    x.bits = bits;
    x.least = least;
    x.most = most;
    return x;
  }

  [[nodiscard]] Radix radix() const { return bits > 0 ? Radix::two : Radix::ten; }
  [[nodiscard]] long places() const { return bits > 0 ? bits : static_cast<long>(digits); }
  /// The exponent of the last place of a binary number below 2^top.
  [[nodiscard]] long unit(long top) const { return std::max(top - bits, least); }
  bool operator==(const Target&) const = default;

  std::size_t digits;  ///< for a binary format, enough to hold its bits
  long bits = 0;
  long least = -unbounded;  ///< each number is a multiple of 2^least
  long most = unbounded;    ///< and is below 2^most
};

}  // namespace sunzi::detail
