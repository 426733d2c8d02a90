// The product of complex integers, with each part converted once.
#pragma once

#include "exact/aligned.hpp"
#include "exact/exacts.hpp"

namespace sunzi::detail {

enum class ComplexWay {
  /// Two real products. Modulo primes that have a square root s of −1, x + iy is the pair x ± s·y.
  split,
  /// Three: Ar·Br, Ai·Bi and (Ar + Ai)·(Br + Bi). Any moduli will do, so it reaches twice as far.
  three,
};

/// A is [Ar Ai], and B is Br above Bi. Nothing if the residues do not fit in memory.
/// In: as for aligned_product, with no empty side.
std::optional<Exacts> complex_aligned_product(const Aligned& a, const Aligned& b,
                                              ComplexWay way = ComplexWay::split);

/// Nothing where the real product has a better way: for fractions, zeros, outliers or a cut; or if
/// the residues do not fit in memory. In: both are complex, and no side is empty.
std::optional<Exacts> dense_complex_product(const Exacts& a, const Exacts& b, const Target& target,
                                            ComplexWay way = ComplexWay::split);

}  // namespace sunzi::detail
