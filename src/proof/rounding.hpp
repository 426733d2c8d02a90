// Correct rounding to significant decimal digits, ties to even.
#pragma once

#include <optional>

#include "proof/ball.hpp"

namespace sunzi::detail {

/// The bits that so many decimal digits take, rounded up.
inline long digit_bits(std::size_t digits) {
  return static_cast<long>(static_cast<double>(digits) * place_bits(Radix::ten)) + 1;
}

/// The relative precision of a ball, in bits, rounded down; 1 or less if it may hold 0.
inline long accuracy(const Ball& x) { return x.bits == 0 ? 0 : x.top() - 1 - x.radius.top(); }

class DigitRounding {
 public:
  explicit DigitRounding(std::size_t digits);

  /// The value to which all of the ball rounds, if there is one. With `take_tie`, a narrow ball
  /// that holds a tie is rounded as that is. Throws Overflow beyond the exponents of results.
  std::optional<Packed> of_ball(const Ball& x, Packer& packer, bool take_tie = false) const;
  /// ±√square
  Packed of_root(const Exact& square, bool negative, Packer& packer) const;

 private:
  long digits_;
  long bits_;
};

}  // namespace sunzi::detail
