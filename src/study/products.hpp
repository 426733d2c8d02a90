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

  [[nodiscard]] double total() const { return product + conversion; }
};

/// On seeded entries in [−1, 1], with the result checked. In: size ≤ 32, for the data memory.
ProductClocks product_clocks(Rig& rig, Method method, std::size_t size);

}  // namespace sunzi::study
