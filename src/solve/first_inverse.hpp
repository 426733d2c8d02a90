// The normwise route: an inverse in doubles, proven to be one, and refined by products in residues.
#pragma once

#include "proof/matching.hpp"

namespace sunzi::detail {

/// R ≈ Â⁻¹, for the scaled Â. Norms are ∞-norms over the cells, and hold for all of the ball.
struct FirstInverse {
  /// Nothing unless ‖I − R·Â‖ ≤ 1/4.
  static std::optional<FirstInverse> of(const Balls& scaled);

  Doubles r;
  Bound norm;    ///< of Â⁻¹, and of R
  Bound spread;  ///< of the radii of Â
  long gain;     ///< about the bits of ‖I − R·Â‖
};

/// Â⁻¹ by Newton's iteration, to about 2^−bits of its largest entry.
std::optional<Balls> refined_inverse(const Balls& scaled, const FirstInverse& first, long bits);

/// Â⁻¹·B, some forty bits at a time, to about 2^−bits of the largest entry of each column. Â is
/// converted once. In: B has the parts of Â.
Balls refined_solution(const Balls& scaled, const FirstInverse& first, Balls b, long bits);

}  // namespace sunzi::detail
