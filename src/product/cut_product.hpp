// Products that are only wanted to some decimal digits or bits. The operands are cut to the places
// that can reach those, each entry's rounding is proven from the bound on its error, and the
// entries that are left in doubt are done again with more.
#pragma once

#include "product/cut_plan.hpp"

namespace sunzi::detail {

/// Gives numbers that round, to the target, as the exact entries do. They may be
/// the exact entries. In: no empty side, and not all_digits.
void product_for_rounding(Factors& factors, const Target& target, Pieces pieces,
                          const RowSink& sink);

/// The same with a given cut.
void cut_product(const Factors& factors, const Target& target, Cut cut, Pieces pieces,
                 const RowSink& sink);

}  // namespace sunzi::detail
