// The principal square root and logarithm of every matrix in a ball. They throw Imprecise if the
// precision is too low. In: the true matrix has no eigenvalue that is 0 or negative.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

Balls ball_root(Balls a, Precision precision);
Balls ball_logarithm(Balls a, Precision precision);

/// The inverse, or Imprecise.
Balls sure_inverse(const Balls& a, Precision precision);

}  // namespace sunzi::detail
