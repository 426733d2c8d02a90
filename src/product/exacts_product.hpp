// Exact products of real or complex matrices.
#pragma once

#include "exact/exacts.hpp"

namespace sunzi::detail {

/// Throws std::invalid_argument unless the shapes fit.
Exacts operator*(const Exacts& a, const Exacts& b);

/// Each entry times that of the 1×1 matrix.
Exacts times_number(const Exacts& a, const Exacts& number);

}  // namespace sunzi::detail
