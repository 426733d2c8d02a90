#include "matrix/product.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "alu/checked.hpp"
#include "convert/rational.hpp"
#include "kernels/kernels.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// `p` is a whole product, of any inner length.
void tiled_product(const Product& p) {
  const size_t run = even_run(p.inner, tuning::product_inner);
  for (size_t k = 0; k < p.inner; k += run) {
    Product part = p;
    part.a += k;
    part.b += k * p.b_stride;
    part.inner = std::min(run, p.inner - k);
    part.accumulate = p.accumulate || k > 0;
    kernels().product(part);
  }
}

void thin_product(const Product& p) {
  if (p.columns == 1) return kernels().dots(p);
  const Storage column(p.inner);
  for (size_t j = 0; j < p.columns; ++j) {
    for (size_t k = 0; k < p.inner; ++k) column.data()[k] = p.b[k * p.b_stride + j];
    Product part = p;
    part.b = column.data();
    part.b_stride = part.columns = 1;
    part.c += j;
    kernels().dots(part);
  }
}

}  // namespace

void plane_products(const Base& base, Shape shape, ConstPlanes a, ConstPlanes b, Planes c,
                    bool accumulate) {
  const size_t rows = shape.rows;
  const size_t inner = shape.inner;
  const size_t columns = shape.columns;
  if (rows == 0 || columns == 0) return;
  if (inner == 0) {
    if (!accumulate) std::fill_n(c.data, base.size() * c.stride, 0);
    return;
  }
  const bool thin = columns <= tuning::thin_columns && inner >= tuning::thin_inner * columns &&
                    (columns == 1 || rows >= columns);
  const size_t run = even_run(rows, tuning::product_rows, tuning::product_row_unit);
  const size_t runs = ceil_div(rows, run);
  const double work = static_cast<double>(base.size() * rows) * static_cast<double>(inner) *
                      static_cast<double>(std::max<size_t>(columns, 4));
  parallel_for(base.size() * runs, work, [&](size_t task) {
    const size_t i = runs == 1 ? task : task / runs;
    const size_t row = (task - i * runs) * run;
    const Product p{base.moduli().slice(i, 1),
                    a.plane(i) + row * inner,
                    inner,
                    b.plane(i),
                    columns,
                    c.plane(i) + row * columns,
                    columns,
                    std::min(run, rows - row),
                    inner,
                    columns,
                    base.budget(i),
                    accumulate};
    thin ? thin_product(p) : tiled_product(p);
  });
}

Residues product_sums(const Residues& a, const Residues& b, Shape shape) {
  const double terms = std::log2(static_cast<double>(shape.inner));
  const double bound = result_bound(a, b, [&](double x, double y) { return x + y + terms; });
  return checked(a, b, entry_count(shape.rows, shape.columns), bound, "a product sum",
                 [&](const Base& base, ConstPlanes x, ConstPlanes y, Planes out) {
                   plane_products(base, shape, x, y, out, false);
                 });
}

Residues transposed(const Residues& x, size_t rows, size_t columns) {
  Residues result(x.system(), x.count(), x.bound());
  if (x.count() == 0) return result;
  const size_t digits = x.system()->digits();
  parallel_for(digits, 32 * static_cast<double>(digits * x.count()), [&](size_t i) {
    const Digit* const from = planes(x).plane(i);
    Digit* const to = planes(result).plane(i);
    for (size_t top = 0; top < rows; top += max_lanes) {  // strips, so that lines are used whole
      const size_t bottom = std::min(rows, top + max_lanes);
      for (size_t c = 0; c < columns; ++c) {
        for (size_t r = top; r < bottom; ++r) to[c * rows + r] = from[r * columns + c];
      }
    }
  });
  return result;
}

Shape product_shape(size_t a_rows, size_t a_columns, size_t b_rows, size_t b_columns) {
  if (a_columns != b_rows) {
    throw std::invalid_argument(fmt::format(
        "cannot multiply {}x{} by {}x{}: the first needs as many columns as the second has rows",
        a_rows, a_columns, b_rows, b_columns));
  }
  return {a_rows, a_columns, b_columns};
}

}  // namespace sunzi::detail
