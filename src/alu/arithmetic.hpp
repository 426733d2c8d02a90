// Entry-by-entry sums and products, exact or Overflow. Operands have the same count, or one of them
// is a single that serves every entry.
#pragma once

#include "alu/residues.hpp"

namespace sunzi::detail {

/// The number of results.
inline std::size_t common_count(const Residues& a, const Residues& b) {
  return a.count() == 1 ? b.count() : a.count();
}

/// The bound of a sum, from those of its terms.
double sum_bound(double a, double b);

Residues operator+(const Residues& a, const Residues& b);
Residues operator-(const Residues& a, const Residues& b);
Residues operator-(const Residues& a);
/// X·Y, as integers.
Residues operator*(const Residues& a, const Residues& b);

/// X·Y/F, to nearest, ties to even. X·Y itself must be in range.
Residues multiply_fractions(const Residues& a, const Residues& b);

}  // namespace sunzi::detail
