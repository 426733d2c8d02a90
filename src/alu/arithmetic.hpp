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

// For algorithms that have proven more about a result than its operands' bounds show. Nothing is
// checked, and whatever wraps on the way does no harm.

/// X·Y + Z, where that is in range and at most 2^bound in size.
Residues proven_multiply_add(const Residues& a, const Residues& b, const Residues& c, double bound);
/// X·Y/F, rounded, where X·Y is in range and at most 2^bound in size.
Residues proven_multiply_fractions(const Residues& a, const Residues& b, double bound);
/// X − Y modulo M.
Residues wrapping_subtract(const Residues& a, const Residues& b);

}  // namespace sunzi::detail
