#include "modular/lane_matrix.hpp"

#include "support/memory.hpp"

namespace sunzi::detail {

using std::size_t;

LaneMatrix::LaneMatrix(Primes& batch, size_t row_count, size_t column_count)
    : primes(&batch), rows(row_count), columns(column_count), width_(batch.width()) {
  require_memory(static_cast<double>(entry_count(rows, columns) * width_ * sizeof(Digit)),
                 "the matrix modulo primes");
  digits_ = Storage(size() * width_);
}

LaneMatrix LaneMatrix::zero(Primes& batch, size_t rows, size_t columns) {
  LaneMatrix m(batch, rows, columns);
  std::fill(m[0], m[m.size()], 0);
  return m;
}

LaneMatrix LaneMatrix::of(Primes& batch, const IntegerList& integers) {
  LaneMatrix m(batch, 1, integers.size());
  batch.reduce(integers, m[0]);
  return m;
}

LaneMatrix LaneMatrix::of(Primes& batch, Word integer) {
  IntegerList list;
  list.append(integer);
  return of(batch, list);
}

LaneMatrix LaneMatrix::copy() const {
  LaneMatrix m(*primes, rows, columns);
  std::copy((*this)[0], (*this)[size()], m[0]);
  return m;
}

void LaneMatrix::swap_rows(size_t i, size_t other) const {
  if (i != other) std::swap_ranges((*this)(i, 0), (*this)(i + 1, 0), (*this)(other, 0));
}

void LaneMatrix::swap_columns(size_t j, size_t other) const {
  for (size_t i = 0; i < rows && j != other; ++i)
    std::swap_ranges((*this)(i, j), (*this)(i, j + 1), (*this)(i, other));
}

void LaneMatrix::invert_entries() const {
  // 1/x and 1/y are y and x over their product.
  const size_t half = size() / 2;
  if (size() == 0) return;
  if (half == 0) {
    primes->require_nonzero((*this)[0]);
    return primes->invert((*this)[0]);
  }
  const Strided<Digit> x = across(0, 0);
  const Strided<Digit> y = across(0, size() - half);
  const LaneMatrix products(*primes, 1, size() - half);
  products.set(products.size() - 1, (*this)[size() - half - 1]);  // the middle of an odd number
  primes->multiply(x, y, products.across(0, 0), half);
  products.invert_entries();
  primes->multiply(x, products.across(0, 0), x, half);
  primes->multiply(y, products.across(0, 0), y, half);
  std::swap_ranges(x[0], x[half], y[0]);
  if (size() % 2 != 0) set(half, products[half]);
}

LaneMatrix LaneMatrix::joined_parts() && {
  if (primes->parts() == 1) return std::move(*this);
  LaneMatrix entries(*primes, rows, columns / 2);
  const LaneMatrix unit(*primes, 1, 2);  // i and −i
  primes->imaginary_unit(unit[0]);
  primes->conjugate(unit[0], unit[1]);
  for (size_t e = 0; e < entries.size(); ++e) entries.set(e, (*this)[2 * e]);
  primes->subtract_product({(*this)[1], 2 * width_}, unit.only(1), entries.across(0, 0),
                           entries.size(), 1, 1);
  return entries;
}

LaneMatrix LaneMatrix::split_parts() && {
  if (primes->parts() == 1) return std::move(*this);
  // (x, y) = −(z, z̄)·[−1 i; −1 −i]/2
  const LaneMatrix both(*primes, size(), 2);
  for (size_t e = 0; e < size(); ++e) {
    both.set(2 * e, (*this)[e]);
    primes->conjugate((*this)[e], both[2 * e + 1]);
  }
  const LaneMatrix weights(*primes, 2, 2);
  primes->imaginary_unit(weights[1]);
  primes->conjugate(weights[1], weights[3]);
  primes->multiply(weights.down(0, 1), weights.down(0, 1), weights.down(0, 0), 2);
  const LaneMatrix half = of(*primes, 2);
  primes->invert(half[0]);
  primes->multiply(weights.across(0, 0), half.only(0), weights.across(0, 0), 4);
  LaneMatrix cells = opposite_product(both, weights);
  cells.rows = rows;
  cells.columns = 2 * columns;
  return cells;
}

LaneMatrix opposite_product(const LaneMatrix& a, const LaneMatrix& b) {
  LaneMatrix c = LaneMatrix::zero(*a.primes, a.rows, b.columns);
  a.primes->subtract_product(a.down(0, 0), b.down(0, 0), c.down(0, 0), a.rows, a.columns,
                             b.columns);
  return c;
}

}  // namespace sunzi::detail
