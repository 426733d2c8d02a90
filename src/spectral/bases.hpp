// The canonical orthonormal basis of a space. With P its orthogonal projector, take the first i
// with Pᵢᵢ > 1/(πn), give x = P·eᵢ/√Pᵢᵢ, take x·xᴴ from P, and repeat.
#pragma once

#include "exact/exacts.hpp"
#include "proof/balls.hpp"

namespace sunzi::detail {

/// These give nothing if the balls are too wide. In: independent columns.
std::optional<Balls> canonical_basis(const Balls& space, long bits);
/// The first vectors of that of the complement of orthonormal columns.
std::optional<Balls> canonical_complement(const Balls& basis, std::size_t count, long bits);

/// Side by side.
Balls joined_columns(std::span<const Balls> blocks, std::size_t rows, std::size_t parts);

/// With that many decimals after the point, if that puts each part within 0.501 of a unit.
std::optional<Exacts> to_decimals(const Balls& x, std::size_t decimals);

}  // namespace sunzi::detail
