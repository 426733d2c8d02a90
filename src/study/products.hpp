// The clocks of square matrix products, as programs with their loads, stores and loops.
#pragma once

#include "study/rig.hpp"

namespace sunzi::study {

enum class Method {
  each,     ///< normalises every product
  delayed,  ///< normalises each entry once
  strassen  ///< the same, after one level of Strassen's method; for even sizes
};

struct ProductClocks {
  double product;     ///< from residues in memory to residues in memory
  double conversion;  ///< of both factors and the result
  double waits;       ///< for the host to move their words

  [[nodiscard]] double converted() const { return product + conversion; }
  [[nodiscard]] double total() const { return converted() + waits; }
};

/// On seeded entries in [−1, 1], with the result checked. In: size ≤ 32, for the data memory.
/// More steps repeat B ← A·B in residues, with A's entries in [−1, 1]/size so that B does not grow.
/// In: one step for Strassen's method.
ProductClocks product_clocks(Rig& rig, Method method, std::size_t size, std::size_t steps = 1);

}  // namespace sunzi::study
