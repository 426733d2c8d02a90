// Division: an estimate by Goldschmidt's iteration, made exact by its remainder.
// A zero divisor throws std::domain_error.
#pragma once

#include "functions/rounding.hpp"

namespace sunzi::detail {

/// X·scale/Y to nearest, ties to even. In: 0 < scale ≤ M. The result is in `system`, and the
/// operands in that or both in one widened form of it.
Residues divide_nearest(const SystemPtr& system, const Residues& x, const mpz_class& scale,
                        const Residues& y);

/// The quotient of two fractions.
Residues divide_fractions(const Residues& x, const Residues& y);

/// `rounding` is floor or toward_zero. The remainder is X − Y·quotient, and is always in range.
Residues integer_quotient(const Residues& x, const Residues& y, Rounding rounding);
Residues integer_remainder(const Residues& x, const Residues& y, Rounding rounding);

/// Never negative.
Residues gcd(const Residues& x, const Residues& y);

}  // namespace sunzi::detail
