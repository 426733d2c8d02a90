// Products that are only wanted to some decimal digits. The operands are cut to the places that can
// reach those, each entry's rounding is proven from the bound on its error, and the entries that
// are left in doubt are done again with more.
#pragma once

#include "product/cut_plan.hpp"

namespace sunzi::detail {

/// Gives numbers that round, to that many significant digits, as the exact entries do. They may be
/// the exact entries. In: no empty side, and digits > 0.
void product_to_digits(Factors& factors, std::size_t digits, Pieces pieces, const RowSink& sink);

/// The same with a given cut.
void cut_product(const Factors& factors, std::size_t digits, Cut cut, Pieces pieces,
                 const RowSink& sink);

}  // namespace sunzi::detail
