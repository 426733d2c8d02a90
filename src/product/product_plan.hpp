// How wide integers are cut for a product, and what that costs. Slices make the converters'
// quadratic work smaller, and take up to twice the products.
#pragma once

#include "convert/words.hpp"
#include "matrix/polynomial.hpp"

namespace sunzi::detail {

/// A = Σ Aₛ·S^s and B likewise, so C = Σ S^v·Σ Aₛ·Bₜ over s + t = v, for a slice's radix S.
class ProductPlan {
 public:
  /// The widths are in places, and a slice is in words. In: no empty side, and no width of 0.
  ProductPlan(Shape whole, Radix in, std::size_t a_width, std::size_t b_width,
              std::size_t slice_words);
  static ProductPlan cheapest(Shape shape, Radix radix, std::size_t a_width, std::size_t b_width);
  static ProductPlan uncut(Shape shape, Radix radix, std::size_t a_width, std::size_t b_width);

  /// Of the inner sums, in bits.
  [[nodiscard]] double bound() const { return bound_; }
  /// In digit multiply-adds; infinite if no format is wide enough.
  [[nodiscard]] double work() const;
  /// The same for a product that converts only these entries, and has only these terms.
  [[nodiscard]] double sparse_work(double entries, double terms) const;
  /// Of the residues of a block with this many rows and columns, and the converters' tables.
  [[nodiscard]] double residue_bytes(std::size_t rows, std::size_t columns) const;
  /// About as many as the format has.
  [[nodiscard]] double digits() const { return bound_ / 13.8 + 0.5; }

  [[nodiscard]] std::size_t c_slices() const { return a_slices + b_slices - 1; }
  /// Of a matrix with that many entries.
  [[nodiscard]] Slices slices(std::size_t count, std::size_t entries) const {
    return {count, count > 1 ? words : 0, coefficient_stride(entries, count)};
  }

  Shape shape;
  Radix radix;
  std::size_t words;
  std::size_t a_slices;
  std::size_t b_slices;

 private:
  [[nodiscard]] double forward_work(double bits) const;
  [[nodiscard]] double reverse_work() const;

  double a_bits_;
  double b_bits_;
  double bound_;
};

}  // namespace sunzi::detail
