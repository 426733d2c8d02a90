// Square roots: an estimate by Goldschmidt's iteration, made exact by its remainder.
// A negative operand throws std::domain_error.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

/// ⌊√X⌋
Residues integer_root(const Residues& x);

/// √(X·F) to nearest, which is never a tie.
Residues fraction_root(const Residues& x);

}  // namespace sunzi::detail
