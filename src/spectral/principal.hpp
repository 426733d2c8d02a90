// Principal roots, powers and logarithms of matrices, defective ones included. The argument of an
// eigenvalue is taken in (−π, π], so a negative one makes the result complex. Each throws
// std::domain_error where no value exists, which is an exact verdict.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

Exacts sqrtm(const Exacts& a, Goal& goal);
Exacts logm(const Exacts& a, Goal& goal);
/// In: an exponent that is not whole.
Exacts fractional_power(const Exacts& a, const mpq_class& exponent, Goal& goal);

}  // namespace sunzi::detail
