// The one rounding: from a product sum, scaled by F², back to a value, scaled by F.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

/// Divides each product sum of a block by the fractional range, to nearest, ties to even.
/// In: |X| ≤ 2^bound. In and out: centred digits.
void normalise(const System& system, Planes sums, double bound);

/// The bound of the result, from that of the sums.
double normalised_bound(const System& system, double bound);

/// All entries.
Residues normalise(Residues sums);

}  // namespace sunzi::detail
