// Scaled matrices for the normwise route: binary numbers of a known range, which the converters
// read and write as they are.
#pragma once

#include "exact/aligned.hpp"
#include "proof/balls.hpp"

namespace sunzi::detail {

/// Each cell is a multiple of 2^low, and below 2^top.
struct FixedPoint {
  /// The middles, without those below 2^finest. In: moderate exponents otherwise.
  FixedPoint(const Balls& a, long finest);
  /// Each cell cut to a multiple of 2^unit. In: below 2^(unit + 62).
  FixedPoint(const Doubles& a, long unit);
  FixedPoint(Grid<Packed> values, long unit);

  /// The cells over 2^top, each within 2^−53.
  [[nodiscard]] Doubles leading() const;
  /// The largest sum of the sizes in a row.
  [[nodiscard]] Bound norm() const;
  [[nodiscard]] Balls balls(Bound radius) const;
  /// As integers in a unit of 2^unit or more, for as long as `units` lives. Gives the unit.
  long align(std::optional<Aligned>& to, std::vector<long>& units, Along along, long unit) const;

  Grid<Packed> cells;
  long low = 0;
  long top = 0;
};

/// A·B, each cell within 2^tolerance. In: B is complex if A is.
FixedPoint product_within(const FixedPoint& a, const FixedPoint& b, long tolerance);

/// A − I. In: square.
FixedPoint less_identity(FixedPoint a);

/// A − B + C·2^twos, with each term cut to a multiple of 2^unit, and C to 2^−61 of its largest.
FixedPoint cut_sum(const FixedPoint& a, const FixedPoint& b, const Doubles& c, long twos,
                   long unit);

}  // namespace sunzi::detail
