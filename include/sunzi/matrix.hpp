// Matrices that stay in residues from one operation to the next.
#pragma once

#include <cstddef>
#include <utility>

#include "sunzi/operators.hpp"

namespace sunzi {

class Matrix {
 public:
  /// All zero.
  Matrix(const Format& format, std::size_t rows, std::size_t columns);
  /// Each entry to the nearest value of the format, ties to even.
  Matrix(const Format& format, const RationalMatrix& values);
  /// From rows·columns entries, row by row.
  Matrix(Array<Fixed> entries, std::size_t rows, std::size_t columns);
  static Matrix identity(const Format& format, std::size_t order);

  [[nodiscard]] Format format() const { return entries_.format(); }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  /// Row by row.
  [[nodiscard]] const Array<Fixed>& entries() const { return entries_; }

  /// A copy, and const so that assigning to it does not compile; use `set`.
  const Fixed operator()(std::size_t row, std::size_t column) const;
  template <detail::ScalarArgument T>
  void set(std::size_t row, std::size_t column, const T& value) {
    entries_.set(index(row, column), value);
  }

  [[nodiscard]] RationalMatrix to_rational() const;

  bool operator==(const Matrix& other) const = default;

 private:
  [[nodiscard]] std::size_t index(std::size_t row, std::size_t column) const;

  std::size_t rows_;
  std::size_t columns_;
  Array<Fixed> entries_;
};

Matrix operator+(const Matrix& a, const Matrix& b);
Matrix operator-(const Matrix& a, const Matrix& b);
Matrix operator-(const Matrix& a);

/// Each entry is one exact product sum, rounded once.
Matrix operator*(const Matrix& a, const Matrix& b);
Array<Fixed> operator*(const Matrix& a, const Array<Fixed>& column);
Array<Fixed> operator*(const Array<Fixed>& row, const Matrix& a);

template <detail::ScalarArgument T>
Matrix operator*(const Matrix& a, const T& factor) {
  return {a.entries() * factor, a.rows(), a.columns()};
}

template <detail::ScalarArgument T>
Matrix operator*(const T& factor, const Matrix& a) {
  return a * factor;
}

inline Matrix& operator+=(Matrix& a, const Matrix& b) { return a = a + b; }
inline Matrix& operator-=(Matrix& a, const Matrix& b) { return a = a - b; }
inline Matrix& operator*=(Matrix& a, const Matrix& b) { return a = a * b; }

template <detail::ScalarArgument T>
Matrix& operator*=(Matrix& a, const T& factor) {
  return a = a * factor;
}

template <detail::ScalarArgument T>
Matrix operator/(const Matrix& a, const T& divisor) {
  return {a.entries() / divisor, a.rows(), a.columns()};
}

Matrix transpose(const Matrix& a);

/// Each entry to the nearest value of the other format, ties to even.
Matrix convert(const Matrix& a, const Format& format);

}  // namespace sunzi
