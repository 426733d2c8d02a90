// Correct rounding of balls and roots, to decimal digits or to bits, ties to even.
#pragma once

#include <optional>

#include "exact/dyadic.hpp"
#include "proof/ball.hpp"

namespace sunzi::detail {

/// The bits that so many decimal digits take, rounded up.
inline long digit_bits(std::size_t digits) {
  return static_cast<long>(static_cast<double>(digits) * place_bits(Radix::ten)) + 1;
}

inline long bits_in(const Target& target) {
  return target.bits > 0 ? target.bits : digit_bits(target.digits);
}

inline Dyadic middle_of(const Ball& x) { return {x.mantissa(), x.exponent, x.negative()}; }

/// The relative precision of a ball, in bits, rounded down; 1 or less if it may hold 0.
inline long accuracy(const Ball& x) { return x.bits == 0 ? 0 : x.top() - 1 - x.radius.top(); }

/// The value to which all of the ball rounds, if there is one. With `take_tie`, a narrow ball that
/// holds a tie is rounded as that is. Throws Overflow beyond the exponents of results.
std::optional<Packed> rounded_ball(const Ball& x, const Target& target, Packer& packer,
                                   bool take_tie = false);

/// The tie that keeps a narrow ball from being rounded, if that can be told.
std::optional<Packed> tie_in(const Ball& x, const Target& target, Packer& packer);

/// ±√square
Packed rounded_root(const Exact& square, bool negative, const Target& target, Packer& packer);

}  // namespace sunzi::detail
