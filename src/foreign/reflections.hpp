// QR with the signs that Householder's reflections give it in LAPACK, NumPy and mpmath.
#pragma once

#include "solve/factors.hpp"

namespace sunzi::detail {

/// With `full`, Q is square. A sign is a convention, so doubles choose it.
QrFactors reflected_qr(const Exacts& a, bool full, Goal& goal);

}  // namespace sunzi::detail
