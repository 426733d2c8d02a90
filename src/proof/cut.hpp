// Exact input as balls: each entry is cut to the working precision, and the rest is its radius.
#pragma once

#include "exact/exacts.hpp"
#include "proof/balls.hpp"

namespace sunzi::detail {

/// Each cell to a relative 2^−bits or better. Binary ones are read in place, so A must outlive it.
Balls cut_to_balls(const Exacts& a, long bits);

/// The middles. In: exponents of a size that memory can hold.
Exacts exact_middles(const Balls& a);

}  // namespace sunzi::detail
