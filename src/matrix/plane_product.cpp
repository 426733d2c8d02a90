#include "matrix/plane_product.hpp"

#include <algorithm>
#include <array>

#include "kernels/look_ahead.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

void expect_operands(const Product* p) {
  if (p == nullptr || (p->rows + p->columns) * p->inner > tuning::look_ahead_digits) return;
  const auto region = [](const Digit* data, size_t stride, size_t rows, size_t columns) {
    return stride == columns ? Region{data, 0, 1, rows * columns}
                             : Region{data, stride, rows, columns};
  };
  LookAhead::current().expect(region(p->a, p->a_stride, p->rows, p->inner),
                              region(p->b, p->b_stride, p->inner, p->columns));
}

void tiled_product(const Product& p) {
  const size_t height = even_run(p.rows, tuning::product_rows, tuning::product_row_unit);
  const size_t run = even_run(p.inner, tuning::product_inner);
  // Rows that lie far apart compete for the same cache sets, so they are copied together first.
  const bool copies = p.a_stride >= tuning::spread_stride && p.columns >= tuning::spread_columns;
  const Storage copy = copies ? Storage(height * array_stride(run)) : Storage();
  for (size_t row = 0; row < p.rows; row += height) {
    for (size_t k = 0; k < p.inner; k += run) {
      Product part =
          p.part(row, k, 0, std::min(height, p.rows - row), std::min(run, p.inner - k), p.columns);
      part.accumulate = p.accumulate || k > 0;
      if (copies) {
        for (size_t r = 0; r < part.rows; ++r)
          std::copy_n(part.a + r * p.a_stride, part.inner, copy.data() + r * array_stride(run));
        part.a = copy.data();
        part.a_stride = array_stride(run);
      }
      kernels().product(part);
    }
  }
}

/// A few rows of A at a time meet every column, so that A is read from memory once.
void thin_product(const Product& p) {
  if (p.columns == 1 && p.b_stride == 1) return kernels().dots(p);
  const Storage columns(p.columns * p.inner);
  kernels().transpose(p.b, p.b_stride, columns.data(), p.inner, p.inner, p.columns);
  for (size_t row = 0; row < p.rows; row += max_lanes) {
    for (size_t j = 0; j < p.columns; ++j) {
      Product part = p.part(row, 0, j, std::min(max_lanes, p.rows - row), p.inner, 1);
      part.b = columns.data() + j * p.inner;
      part.b_stride = 1;
      kernels().dots(part);
    }
  }
}

/// Seven products of quarters for eight; kernels/strassen-inl.hpp has the formulas. Digits are
/// exact, so nothing is lost. In: even sides.
void strassen_step(const Product& p, const Product* next, size_t side) {
  const size_t rows = p.rows / 2;
  const size_t inner = p.inner / 2;
  const size_t columns = p.columns / 2;
  // A product takes the place of an S that has served.
  const size_t s_stride = array_stride(std::max(inner, columns));
  const size_t t_stride = array_stride(columns);
  const size_t s_size = array_stride(rows * s_stride);
  const size_t t_size = array_stride(inner * t_stride);
  const Storage room(4 * (s_size + t_size));
  Parts s{{}, s_stride};
  Parts t{{}, t_stride};
  for (size_t i = 0; i < 4; ++i) {
    s.data[i] = room.data() + i * s_size;
    t.data[i] = room.data() + 4 * s_size + i * t_size;
  }
  kernels().strassen_left(p.moduli, {p.a, p.a_stride, rows, inner}, s);
  kernels().strassen_right(p.moduli, {p.b, p.b_stride, inner, columns}, t);

  struct Place {
    const Digit* data;
    size_t stride;
  };
  const auto a = [&](size_t i, size_t j) {
    return Place{p.a + (i - 1) * rows * p.a_stride + (j - 1) * inner, p.a_stride};
  };
  const auto b = [&](size_t i, size_t j) {
    return Place{p.b + (i - 1) * inner * p.b_stride + (j - 1) * columns, p.b_stride};
  };
  const auto c = [&](size_t i, size_t j) {
    return p.c + (i - 1) * rows * p.c_stride + (j - 1) * columns;
  };
  const auto sum = [](const Parts& parts, size_t i) {
    return Place{parts.data[i - 1], parts.stride};
  };
  const auto product = [&](Place x, Place y, Digit* to, size_t stride) {
    return Product{p.moduli, x.data, x.stride, y.data,  y.stride, to,
                   stride,   rows,   inner,    columns, p.budget, false};
  };
  const std::array products{product(a(1, 2), b(2, 1), c(1, 1), p.c_stride),       // P2
                            product(sum(s, 4), b(2, 2), c(1, 2), p.c_stride),     // P3
                            product(a(2, 2), sum(t, 4), c(2, 1), p.c_stride),     // P4
                            product(sum(s, 1), sum(t, 1), c(2, 2), p.c_stride),   // P5
                            product(a(1, 1), b(1, 1), s.data[0], s_stride),       // P1
                            product(sum(s, 2), sum(t, 2), s.data[3], s_stride),   // P6
                            product(sum(s, 3), sum(t, 3), s.data[1], s_stride)};  // P7
  // The last step's own operands are in cache, so its products can fetch those of the next step.
  const bool last = std::min({rows, inner, columns}) < side;
  for (size_t i = 0; i < products.size(); ++i) {
    if (last && i == 2) expect_operands(next);
    plane_product(products[i], last || i == 6 ? nullptr : &products[i + 1], side);
  }
  kernels().strassen_join(p.moduli, {p.c, p.c_stride, rows, columns},
                          {{s.data[0], s.data[3], s.data[1], nullptr}, s_stride});
}

/// The step takes the part whose quarters fill the tiles, and thin products take the edges.
void strassen_product(const Product& p, const Product* next, size_t side) {
  const size_t rows = p.rows / 8 * 8;
  const size_t inner = p.inner / 4 * 4;
  const size_t columns = p.columns / max_lanes * max_lanes;
  strassen_step(p.part(0, 0, 0, rows, inner, columns), next, side);
  if (inner < p.inner) {
    Product rest = p.part(0, inner, 0, rows, p.inner - inner, columns);
    rest.accumulate = true;
    plane_product(rest);
  }
  if (columns < p.columns) plane_product(p.part(0, 0, columns, rows, p.inner, p.columns - columns));
  if (rows < p.rows) plane_product(p.part(rows, 0, 0, p.rows - rows, p.inner, p.columns));
}

}  // namespace

void plane_product(const Product& p, const Product* next, size_t strassen_side) {
  if (std::min({p.rows, p.inner, p.columns}) >= strassen_side && !p.accumulate)
    return strassen_product(p, next, strassen_side);
  expect_operands(next);
  const bool thin = p.columns <= tuning::thin_columns &&
                    p.inner >= tuning::thin_inner * p.columns &&
                    (p.columns == 1 || p.rows >= p.columns);
  thin ? thin_product(p) : tiled_product(p);
}

bool is_symmetric_product(const Product& p) {
  if (p.rows != p.columns) return false;
  alignas(64) std::array<Digit, max_lanes * max_lanes> block;
  for (size_t row = 0; row < p.rows; row += max_lanes) {
    const size_t height = std::min(max_lanes, p.rows - row);
    for (size_t k = 0; k < p.inner; k += max_lanes) {
      const size_t width = std::min(max_lanes, p.inner - k);
      kernels().transpose(p.a + row * p.a_stride + k, p.a_stride, block.data(), max_lanes, height,
                          width);
      Digit differing = 0;
      for (size_t i = 0; i < width; ++i) {
        const Digit* const b = p.b + (k + i) * p.b_stride + row;
        for (size_t j = 0; j < height; ++j)
          differing |= static_cast<Digit>(block[i * max_lanes + j] ^ b[j]);
      }
      if (differing != 0) return false;
    }
  }
  return true;
}

void symmetric_product(const Product& p) {
  if (p.rows < 2 * tuning::strassen_side) {  // each panel of columns, from the diagonal down
    for (size_t j = 0; j < p.rows; j += max_lanes) {
      const size_t width = std::min(max_lanes, p.rows - j);
      const Product panel = p.part(j, 0, j, p.rows - j, p.inner, width);
      plane_product(panel);
      if (panel.rows > width)
        kernels().transpose(panel.c + width * p.c_stride, p.c_stride, panel.c + width, p.c_stride,
                            panel.rows - width, width);
    }
    return;
  }
  const size_t first = p.rows / (2 * max_lanes) * max_lanes;
  const size_t second = p.rows - first;
  symmetric_product(p.part(0, 0, 0, first, p.inner, first));
  symmetric_product(p.part(first, 0, first, second, p.inner, second));
  const Product lower = p.part(first, 0, 0, second, p.inner, first);
  plane_product(lower);
  kernels().transpose(lower.c, p.c_stride, p.c + first, p.c_stride, second, first);
}

}  // namespace sunzi::detail
