// Inverses and solutions for all matrices in a ball. Each gives nothing if the precision does not
// prove them regular. An entry that the pattern of zeros makes zero is exactly 0.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

/// In: square, and not empty.
std::optional<Balls> ball_inverse(const Balls& a, Precision precision);
std::optional<Balls> ball_solution(const Balls& a, const Balls& b, Precision precision);

/// Those of an elimination that only has to outweigh the condition number.
inline long rough_bits(Precision precision) {
  return std::min(precision.bits, std::max(2 * precision.surplus, tuning::least_jordan_bits));
}

/// An order of the rows in which elimination needs no more pivoting.
std::optional<Indices> stable_rows(const Balls& a, Precision precision);

/// What they cost, for entries of `own_bits`.
double solution_work(std::size_t order, std::size_t sides, std::size_t parts, Precision precision,
                     long own_bits);

/// log₁₀ of the norm of the inverse after scaling, for a matrix that `balls` gives to any bits.
std::optional<double> scaled_condition(const std::function<Balls(long)>& balls);

/// Throws NoMemory unless so many cells of that precision fit.
void require_ball_memory(double cells, long bits, std::string_view what);

}  // namespace sunzi::detail
