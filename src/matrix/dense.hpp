// Matrices of fractions for the algorithms of linalg: blocks in, blocks out.
#pragma once

#include <span>

#include "alu/residues.hpp"

namespace sunzi::detail {

struct Dense {
  Residues entries;  ///< row by row
  std::size_t rows = 0;
  std::size_t columns = 0;

  static Dense zero(const SystemPtr& system, std::size_t rows, std::size_t columns);
  /// The integer X on the diagonal.
  static Dense diagonal(const SystemPtr& system, std::size_t order, const mpz_class& x);

  [[nodiscard]] const SystemPtr& system() const { return entries.system(); }
  [[nodiscard]] Dense block(std::size_t row, std::size_t column, std::size_t height,
                            std::size_t width) const;
  void set_block(std::size_t row, std::size_t column, const Dense& values);
  /// Exchanges column first + j with column first + partners[j], for j = 0, 1, ….
  void swap_columns(std::size_t first, std::span<const std::size_t> partners);
  [[nodiscard]] Dense transposed() const;

  /// An upper bound on log₂ of the largest entry as a fraction.
  [[nodiscard]] double largest_bits() const;
};

/// Not normalised.
Dense product_sums(const Dense& a, const Dense& b);
Dense operator*(const Dense& a, const Dense& b);
Dense operator+(const Dense& a, const Dense& b);
Dense operator-(const Dense& a, const Dense& b);
Dense operator-(const Dense& a);

/// An upper bound on log₂ of the largest entry of A·B − C, with nothing rounded.
double residual_bits(const Dense& a, const Dense& b, const Dense& c);

}  // namespace sunzi::detail
