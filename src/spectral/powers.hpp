// Whole powers, the exponential, the sine and the cosine, real and complex.
#pragma once

#include "proof/cut_sums.hpp"
#include "proof/precision.hpp"

namespace sunzi::detail {

/// What other processes do for a power, if there are any.
struct PowerHelpers {
  IntegerProduct product;
  /// Aᵏ with one error for all entries; nothing if the bits are too few or too many.
  std::function<std::optional<Balls>(const Balls& a, std::uint64_t k, long bits)> normwise;
};

/// Throws SingularMatrix for a negative power of one.
Exacts power(const Exacts& a, std::int64_t exponent, Goal& goal, const PowerHelpers& helpers = {});

Exacts expm(const Exacts& a, Goal& goal);
Exacts sinm(const Exacts& a, Goal& goal);
Exacts cosm(const Exacts& a, Goal& goal);

/// The spectral radius of |A| may be up to 2^that in an exponential: 10^3000.
inline constexpr long most_exponential_twos = 9966;

/// Holds e^A for all of the ball, each cell to about 2^−bits of its terms. Nothing if the bits are
/// too few. Throws Overflow.
std::optional<Balls> ball_exponential(const Balls& a, long bits);

}  // namespace sunzi::detail
