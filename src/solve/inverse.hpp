// An approximate inverse R of a balanced matrix Â, with the proof that Â is regular.
#pragma once

#include <optional>

#include "solve/balanced.hpp"

namespace sunzi::detail {

/// Norms are ∞-norms, as logarithms to base 2.
struct Inverse {
  Dense r;
  double defect;  ///< ‖I − Â·R‖, at most 2^−8
  double norm;    ///< bounds ‖Â⁻¹‖ and ‖R‖
};

/// From double precision, if that is enough.
std::optional<Inverse> quick_inverse(const Balanced& a);

/// By factorising in residues, with twice the bits each time. In: Â is regular.
Inverse precise_inverse(const Balanced& a);

/// Newton's iteration, until the defect is about 2^−bits.
void refine(const Balanced& a, Inverse& inverse, double bits);

}  // namespace sunzi::detail
