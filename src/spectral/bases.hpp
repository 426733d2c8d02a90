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

/// A part of a unit vector with b bits is a multiple of 2^−(b + these).
inline constexpr long finer_vector_bits = 16;

/// Decimal parts get the digits after the point, and are within 0.501 of a unit. Binary ones are
/// correctly rounded, unless they are within 2^−64 of a unit from a tie. Nothing if the balls are
/// too wide for that.
std::optional<Exacts> rounded_vectors(const Balls& x, const Target& target);

}  // namespace sunzi::detail
