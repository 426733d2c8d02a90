// The exact rank, with the submatrix that shows it.
#pragma once

#include "modular/modular.hpp"
#include "solve/inverse.hpp"

namespace sunzi::detail {

/// A regular submatrix of the largest order.
Pivots find_pivots(const RationalMatrix& a, Report& report);

/// Throws SingularMatrix. `balanced` is made from A.
Inverse proven_inverse(const RationalMatrix& a, const Balanced& balanced, Report& report);

}  // namespace sunzi::detail
