// Products of matrices that are mostly zero, on the digits of their other entries.
#pragma once

#include <cstdint>
#include <vector>

#include "alu/residues.hpp"

namespace sunzi::detail {

/// Where a matrix's entries are: those of row i are numbers starts[i] … starts[i + 1] − 1.
struct Pattern {
  std::size_t width = 0;
  std::vector<std::size_t> starts{0};
  std::vector<std::uint32_t> columns{};

  [[nodiscard]] std::size_t rows() const { return starts.size() - 1; }
};

/// The entries of A·B that have a term.
Pattern product_pattern(const Pattern& a, const Pattern& b);

/// Their sums, in that order, as an array: zeros make up two entries. In: they are in range, and at
/// most 2^bound in size.
Residues sparse_product_sums(const Pattern& a, const Residues& a_entries, const Pattern& b,
                             const Residues& b_entries, const Pattern& c, double bound);

}  // namespace sunzi::detail
