// Matrices in double precision: first guesses, on which nothing rests unchecked, and products whose
// rounding error is bounded.
#pragma once

#include "proof/grid.hpp"

namespace sunzi::detail {

using Doubles = Grid<double>;

/// Smaller sizes are kept out of products, so that no term underflows.
inline constexpr long least_double_twos = -480;

/// Each cell is within sum_error(k) of the sum of the sizes of its k terms, in whatever order they
/// are added and however the machine rounds.
Doubles operator*(const Doubles& a, const Doubles& b);
inline double sum_error(std::size_t terms) { return static_cast<double>(terms + 2) * 0x1p-51; }

/// For a matrix that is singular in doubles, the entries are huge or not finite.
Doubles guess_inverse(const Doubles& a);

/// The rows of a square matrix in the order of partial pivoting.
Indices guess_pivot_rows(const Doubles& a);

}  // namespace sunzi::detail
