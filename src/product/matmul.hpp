// Products of any number of exact matrices.
#pragma once

#include "product/exact_product.hpp"

namespace sunzi::detail {

/// Associates in the cheapest order. Unless the target is all_digits, the entries only round to it
/// as the exact ones do. In: two factors or more. Throws std::invalid_argument if their shapes do
/// not fit.
void chain_product(std::span<const PackedView> factors, const Target& target, Pieces pieces,
                   const RowSink& sink);

}  // namespace sunzi::detail
