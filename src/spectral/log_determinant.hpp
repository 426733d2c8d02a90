// The determinant as a sign and a logarithm.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

/// A row of det A/|det A| and log|det A|; both 0 if A is singular.
Exacts slogdet(const Exacts& a, Goal& goal);

}  // namespace sunzi::detail
