// How wide integers are cut for a product, and what that costs. Slices make the converters'
// quadratic work smaller, and take up to twice the products.
#pragma once

#include "matrix/polynomial.hpp"

namespace sunzi::detail {

/// A = Σ Aₛ·2^(s·width) and B likewise, so C = Σ 2^(v·width)·Σ Aₛ·Bₜ over s + t = v.
class ProductPlan {
 public:
  /// `slice_width` is a multiple of 64. In: no empty side, and operands that are not zero.
  ProductPlan(Shape whole, std::size_t a_bits, std::size_t b_bits, std::size_t slice_width);
  static ProductPlan cheapest(Shape shape, std::size_t a_bits, std::size_t b_bits);

  /// Of the inner sums.
  [[nodiscard]] double bound() const;
  /// In digit multiply-adds; infinite if no format is wide enough.
  [[nodiscard]] double work() const;
  /// The same for a product that converts only these entries, and has only these terms.
  [[nodiscard]] double sparse_work(double entries, double terms) const;
  /// Of the residues of a block with this many rows and columns, and the converters' tables.
  [[nodiscard]] double residue_bytes(std::size_t rows, std::size_t columns) const;
  [[nodiscard]] std::size_t c_slices() const { return a_slices + b_slices - 1; }

  Shape shape;
  std::size_t width;
  std::size_t a_slices;
  std::size_t b_slices;

 private:
  [[nodiscard]] double digits() const { return bound() / 13.8 + 0.5; }
  [[nodiscard]] double forward_work(double bits) const;
  [[nodiscard]] double reverse_work() const;

  double a_bits_;
  double b_bits_;
};

}  // namespace sunzi::detail
