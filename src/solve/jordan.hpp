// The entrywise route: Gauss and Jordan's elimination in floating point, and a proof of its result
// that no scaling changes.
#pragma once

#include "proof/matching.hpp"
#include "proof/precision.hpp"

namespace sunzi::detail {

/// Gives the row of the pivot of column j, from the column's entries. Rows that have one are 0.
using PivotRule = std::function<std::size_t(std::size_t j, const Balls& column)>;

/// The largest entry, or the matched one if that is nearly as large. Keeping to the matching keeps
/// rounding errors out of entries that are far smaller than the others.
PivotRule matched_pivots(const Scaling& scaling);

/// The row of each column's pivot; fewer if one rounds to zero. In: no more columns than rows.
Indices jordan_pivots(const Balls& a, long bits, const PivotRule& rule);

/// Â⁻¹, with each cell's error near its own size.
std::optional<Balls> entrywise_inverse(const Balls& scaled, const Scaling& scaling,
                                       Precision precision);

}  // namespace sunzi::detail
