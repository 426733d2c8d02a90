// Constants in the shapes that the kernels read.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/moduli.hpp"
#include "support/lazy.hpp"

namespace sunzi::detail {

/// The digits of one constant number.
class Constant {
 public:
  explicit Constant(std::size_t digits) : digits_(digits + max_lanes) {}

  Digit& operator[](std::size_t i) { return digits_[i]; }
  Digit operator[](std::size_t i) const { return digits_[i]; }
  [[nodiscard]] const Digit* data() const { return digits_.data(); }
  [[nodiscard]] Planes planes() { return {digits_.data(), 1, 1}; }
  operator ConstPlanes() const { return {digits_.data(), 1, 1}; }

 private:
  std::vector<Digit> digits_;
};

/// A constant matrix whose row j holds digits modulo the jth modulus.
class Table {
 public:
  /// `largest` bounds the numbers that the table will multiply. fill(j, row) writes row j.
  template <class Fill>
  Table(Moduli moduli, std::size_t columns, int largest, const Fill& fill)
      : Table(moduli, columns, largest) {
    for (std::size_t j = 0; j < moduli.size(); ++j) fill(j, &entries_[j * stride_]);
  }

  /// out[j] = Σ table(j, i)·x[i] mod mⱼ over i < inner, for each entry.
  /// `inner` is even, or else all the columns.
  void apply(ConstPlanes x, std::size_t inner, Planes out) const;

 private:
  Table(Moduli moduli, std::size_t columns, int largest);
  [[nodiscard]] std::vector<Digit> transposed() const;

  Moduli moduli_;
  std::size_t stride_;
  std::size_t budget_ = max_inner;
  std::vector<Digit> entries_;
  Lazy<std::vector<Digit>> transposed_;  // for singles
};

}  // namespace sunzi::detail
