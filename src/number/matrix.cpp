#include "sunzi/matrix.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "convert/rational.hpp"
#include "convert/values.hpp"
#include "exact/matrix.hpp"
#include "functions/rounding.hpp"
#include "matrix/product.hpp"

namespace sunzi {
namespace {

using detail::Access;
using detail::Residues;
using std::size_t;

const Residues& residues(const Array<Fixed>& x) { return Access::value(x).residues; }

Array<Fixed> array_of(Residues x) { return detail::wrap<Array<Fixed>>({std::move(x)}); }

/// The entries, which a matrix that was moved from no longer has.
const Residues& residues(const Matrix& a) {
  if (!residues(a.entries()).has_format()) detail::throw_no_format();
  return residues(a.entries());
}

Array<Fixed> product(const Residues& a, const Residues& b, detail::Shape shape) {
  return array_of(rounded_product(a, b, shape));
}

void require_same_shape(const Matrix& a, const Matrix& b) {
  if (a.rows() != b.rows() || a.columns() != b.columns()) {
    throw std::invalid_argument(fmt::format("the shapes differ: {}x{} and {}x{}", a.rows(),
                                            a.columns(), b.rows(), b.columns()));
  }
}

}  // namespace

Matrix::Matrix(const Format& format, size_t rows, size_t columns)
    : rows_(rows), columns_(columns), entries_(format, detail::entry_count(rows, columns)) {}

Matrix::Matrix(const Format& format, const RationalMatrix& values)
    : rows_(values.rows()),
      columns_(values.columns()),
      entries_(
          array_of(detail::forward(Access::system(format), true, rows_ * columns_,
                                   [&](size_t e, detail::Exact& spare) -> const detail::Exact& {
                                     return spare = unpacked(detail::entries_of(values)[e]);
                                   }))) {}

Matrix::Matrix(Array<Fixed> entries, size_t rows, size_t columns)
    : rows_(rows), columns_(columns), entries_(std::move(entries)) {
  if (entries_.size() != detail::entry_count(rows, columns)) {
    throw std::invalid_argument(
        fmt::format("{} entries do not make a {}x{} matrix", entries_.size(), rows, columns));
  }
}

Matrix Matrix::identity(const Format& format, size_t order) {
  Matrix result(format, order, order);
  const Fixed one(format, 1);
  for (size_t i = 0; i < order; ++i) result.set(i, i, one);
  return result;
}

size_t Matrix::index(size_t row, size_t column) const {
  return detail::entry_index(row, column, rows_, columns_);
}

const Fixed Matrix::operator()(size_t row, size_t column) const {
  return entries_[index(row, column)];
}

RationalMatrix Matrix::to_rational() const {
  return matrix_of(rows_, columns_, reverse(residues(*this), true));
}

Matrix operator+(const Matrix& a, const Matrix& b) {
  require_same_shape(a, b);
  return {a.entries() + b.entries(), a.rows(), a.columns()};
}

Matrix operator-(const Matrix& a, const Matrix& b) {
  require_same_shape(a, b);
  return {a.entries() - b.entries(), a.rows(), a.columns()};
}

Matrix operator-(const Matrix& a) { return {-a.entries(), a.rows(), a.columns()}; }

Matrix operator*(const Matrix& a, const Matrix& b) {
  const auto shape = detail::product_shape(a.rows(), a.columns(), b.rows(), b.columns());
  return {product(residues(a), residues(b), shape), a.rows(), b.columns()};
}

Array<Fixed> operator*(const Matrix& a, const Array<Fixed>& column) {
  return product(residues(a), residues(column),
                 detail::product_shape(a.rows(), a.columns(), column.size(), 1));
}

Array<Fixed> operator*(const Array<Fixed>& row, const Matrix& a) {
  return product(residues(row), residues(a),
                 detail::product_shape(1, row.size(), a.rows(), a.columns()));
}

Matrix convert(const Matrix& a, const Format& format) {
  return {array_of(convert_fractions(residues(a), Access::system(format))), a.rows(), a.columns()};
}

Matrix transpose(const Matrix& a) {
  return {array_of(transposed(residues(a), a.rows(), a.columns())), a.columns(), a.rows()};
}

}  // namespace sunzi
