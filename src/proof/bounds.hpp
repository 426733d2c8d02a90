// Matrices of bounds, entry by entry. In a complex one, each part has a bound of its own.
#pragma once

#include "proof/bound.hpp"
#include "proof/grid.hpp"

namespace sunzi::detail {

using Bounds = Grid<Bound>;

/// Tight however the sizes are spread, and 0 exactly where a cell has no term.
Bounds operator*(const Bounds& a, const Bounds& b);
/// In: the same shape and parts.
Bounds operator+(Bounds a, const Bounds& b);
Bounds operator*(Bounds a, Bound factor);

Bound largest(const Bounds& a);
/// The largest sum of the cells of a row, which bounds the ∞-norm.
Bound row_norm(const Bounds& a);

/// A bound on the spectral radius of G, which is close if G is its own transitive closure but for a
/// factor. In: no zero on the diagonal.
Bound contraction(const Bounds& g);

/// (I + G + G² + …)·Z. In: a spectral radius below 1.
std::optional<Bounds> neumann_sum(Bounds g, Bounds z);

}  // namespace sunzi::detail
