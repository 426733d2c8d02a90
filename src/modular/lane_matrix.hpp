// A matrix modulo a batch of primes.
#pragma once

#include "exact/exact_matrix.hpp"
#include "modular/primes.hpp"

namespace sunzi::detail {

class LaneMatrix {
 public:
  /// The entries are not set.
  LaneMatrix(Primes& batch, std::size_t row_count, std::size_t column_count);
  static LaneMatrix zero(Primes& batch, std::size_t rows, std::size_t columns);
  /// As one row.
  static LaneMatrix of(Primes& batch, const IntegerList& integers);
  static LaneMatrix of(Primes& batch, Word integer);
  [[nodiscard]] LaneMatrix copy() const;

  [[nodiscard]] std::size_t size() const { return rows * columns; }
  [[nodiscard]] Digit* operator[](std::size_t e) const { return digits_.data() + e * width_; }
  [[nodiscard]] Digit* operator()(std::size_t i, std::size_t j) const {
    return (*this)[i * columns + j];
  }
  /// The entries from there on: along the row, down the column, or the one again and again. A block
  /// of a product is given by its first column.
  [[nodiscard]] Strided<Digit> across(std::size_t i, std::size_t j) const {
    return {(*this)(i, j), width_};
  }
  [[nodiscard]] Strided<Digit> down(std::size_t i, std::size_t j) const {
    return {(*this)(i, j), columns * width_};
  }
  [[nodiscard]] Strided<Digit> only(std::size_t e) const { return {(*this)[e], 0}; }

  void set(std::size_t e, const Digit* value) const { std::copy_n(value, width_, (*this)[e]); }
  void clear(std::size_t e) const { std::fill_n((*this)[e], width_, 0); }
  void multiply(std::size_t e, const Digit* factor) const {
    primes->multiply(only(e), {factor, 0}, only(e), 1);
  }
  void swap_rows(std::size_t i, std::size_t other) const;
  void swap_columns(std::size_t j, std::size_t other) const;
  /// Each entry becomes its inverse, and a lane dies in which one is 0.
  void invert_entries() const;
  /// Of cells whose neighbours are the parts of an entry, and the reverse. Real ones stay.
  [[nodiscard]] LaneMatrix joined_parts() &&;
  [[nodiscard]] LaneMatrix split_parts() &&;

  Primes* primes;
  std::size_t rows;
  std::size_t columns;

 private:
  std::size_t width_;
  Storage digits_;
};

/// −A·B
LaneMatrix opposite_product(const LaneMatrix& a, const LaneMatrix& b);

/// x^k for k ≥ 1, from the top bit down.
template <class T, class Multiply>
T by_squaring(const T& x, T power, std::uint64_t k, const Multiply& multiply) {
  for (std::uint64_t bit = std::bit_floor(k) / 2; bit != 0; bit /= 2) {
    power = multiply(power, power);
    if ((k & bit) != 0) power = multiply(power, x);
  }
  return power;
}

}  // namespace sunzi::detail
