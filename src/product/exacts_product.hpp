// Exact products of real or complex matrices.
#pragma once

#include "exact/exacts.hpp"

namespace sunzi::detail {

/// Throws std::invalid_argument unless the shapes fit.
Exacts operator*(const Exacts& a, const Exacts& b);

/// The last product only rounds to the target as the exact one does, unless that is all_digits.
/// In: two factors or more.
Exacts product_of_all(std::span<const Exacts> factors, const Target& target);

/// A complex product as a real one: the cells of A times the blocks [x y; −y x] of B are the cells
/// of A·B. These take real matrices for complex ones.
RationalMatrix cells_of(const Exacts& a);
RationalMatrix blocks_of(const Exacts& b);
Exacts from_cells(const RationalMatrix& cells);

/// Each entry times that of the 1×1 matrix.
Exacts times_number(const Exacts& a, const Exacts& number);

}  // namespace sunzi::detail
