#include "matrix/dense.hpp"

#include "functions/tools.hpp"
#include "matrix/product.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

void copy_block(size_t digits, ConstPlanes from, size_t from_first, size_t from_step, Planes to,
                size_t to_first, size_t to_step, size_t height, size_t width) {
  if (width == from_step && width == to_step) width *= std::exchange(height, 1);
  for (size_t i = 0; i < digits; ++i) {
    const Digit* const source = from.plane(i) + from_first;
    Digit* const target = to.plane(i) + to_first;
    for (size_t r = 0; r < height; ++r)
      std::copy_n(source + r * from_step, width, target + r * to_step);
  }
}

}  // namespace

Dense Dense::zero(const SystemPtr& system, size_t rows, size_t columns) {
  return {zeros(system, rows * columns), rows, columns};
}

Dense Dense::diagonal(const SystemPtr& system, size_t order, const mpz_class& x) {
  Dense result = zero(system, order, order);
  const Residues entry = forward_integer(system, x);
  for (size_t i = 0; i < order; ++i) put(result.entries, i * order + i, entry);
  return result;
}

Dense Dense::block(size_t row, size_t column, size_t height, size_t width) const {
  Dense part{{system(), height * width, entries.bound()}, height, width};
  copy_block(system()->digits(), planes(entries), row * columns + column, columns,
             planes(part.entries), 0, width, height, width);
  return part;
}

void Dense::set_block(size_t row, size_t column, const Dense& values) {
  copy_block(system()->digits(), planes(values.entries), 0, values.columns, planes(entries),
             row * columns + column, columns, values.rows, values.columns);
  entries.set_bound(std::max(entries.bound(), values.entries.bound()));
}

void Dense::swap_columns(size_t first, std::span<const size_t> partners) {
  for (size_t i = 0; i < system()->digits(); ++i) {
    for (size_t r = 0; r < rows; ++r) {
      Digit* const row = planes(entries).plane(i) + r * columns + first;
      for (size_t j = 0; j < partners.size(); ++j) std::swap(row[j], row[partners[j]]);
    }
  }
}

Dense Dense::transposed() const {
  return {detail::transposed(entries, rows, columns), columns, rows};
}

double Dense::largest_bits() const {
  return measure(entries) - system()->fraction()->bits() + bits_slack;
}

Dense product_sums(const Dense& a, const Dense& b) {
  return {product_sums(a.entries, b.entries, product_shape(a.rows, a.columns, b.rows, b.columns)),
          a.rows, b.columns};
}

Dense operator*(const Dense& a, const Dense& b) {
  return {
      rounded_product(a.entries, b.entries, product_shape(a.rows, a.columns, b.rows, b.columns)),
      a.rows, b.columns};
}

Dense operator+(const Dense& a, const Dense& b) {
  return {a.entries + b.entries, a.rows, a.columns};
}

Dense operator-(const Dense& a, const Dense& b) {
  return {a.entries - b.entries, a.rows, a.columns};
}

Dense operator-(const Dense& a) { return {-a.entries, a.rows, a.columns}; }

double residual_bits(const Dense& a, const Dense& b, const Dense& c) {
  const Residues residual =
      product_sums(a, b).entries + c.entries * forward_integer(a.system(), -scale_of(a.system()));
  return measure(residual) - 2 * a.system()->fraction()->bits() + bits_slack;
}

}  // namespace sunzi::detail
