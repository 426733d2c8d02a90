// The order of rows that partial pivoting gives in exact arithmetic: each pivot is the largest
// entry of its column, and of equal ones that of the first row. It is guessed, and then checked on
// L.
#pragma once

#include <functional>

#include "exact/exacts.hpp"

namespace sunzi::detail {

inline constexpr std::size_t pivoting_digits = 18;

/// Rows without a pivot follow in their own order. `lower` gives L below the diagonal, to at least
/// pivoting_digits, for an order whose leading minors are not 0; it is last called for the result.
/// In: independent columns.
Indices partial_pivoting(const Exacts& a, const std::function<Exacts(const Indices&)>& lower);

}  // namespace sunzi::detail
