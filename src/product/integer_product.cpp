#include "product/integer_product.hpp"

#include <algorithm>
#include <numeric>

#include "format/spelling.hpp"
#include "matrix/sparse.hpp"
#include "product/product_plan.hpp"
#include "product/slices.hpp"
#include "support/memory.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// What one pass over an operand tells. Its lines are the rows of A, or the columns of B.
struct Survey {
  Survey(const IntegerMatrix& matrix, Along along) {
    const bool by_rows = along == Along::rows;
    std::vector<size_t> longest(by_rows ? matrix.rows : matrix.columns);
    zeros.resize(by_rows ? matrix.columns : matrix.rows);
    for (size_t i = 0; i < matrix.rows; ++i) {
      for (size_t j = 0; j < matrix.columns; ++j) {
        const mpz_class& x = matrix(i, j);
        const size_t words = mpz_size(x.get_mpz_t());
        size_t& most = longest[by_rows ? i : j];
        if (words == 0) ++zeros[by_rows ? j : i];
        if (GMP_NUMB_BITS * words > most) most = std::max(most, bit_length(x));
      }
    }
    for (const size_t most : longest) {
      bits = std::max(bits, most);
      mean_bits += static_cast<double>(most) / static_cast<double>(longest.size());
    }
    nonzero = static_cast<double>(matrix.entries.size()) -
              std::accumulate(zeros.begin(), zeros.end(), 0.0);
  }

  size_t bits = 0;
  double mean_bits = 0;  ///< of each line's longest entry
  double nonzero = 0;
  std::vector<size_t> zeros;  ///< at each place along the lines
};

/// The entries that are not zero.
struct SparseOperand {
  SparseOperand(const SystemPtr& system, const IntegerMatrix& matrix) : pattern{matrix.columns} {
    std::vector<const mpz_class*> values;
    for (size_t i = 0; i < matrix.rows; ++i) {
      for (size_t j = 0; j < matrix.columns; ++j) {
        if (sgn(matrix(i, j)) == 0) continue;
        pattern.columns.push_back(static_cast<std::uint32_t>(j));
        values.push_back(&matrix(i, j));
      }
      pattern.starts.push_back(values.size());
    }
    entries =
        forward_integers(system, values.size(),
                         [&](size_t e, mpz_class&) -> const mpz_class& { return *values[e]; });
  }

  Pattern pattern;
  Residues entries;
};

void set_zero(IntegerMatrix& c) {
  for (mpz_class& x : c.entries) x.get_mpz_t()->_mp_size = 0;  // `x = 0` would allocate
}

void sparse_product(const IntegerMatrix& a, const IntegerMatrix& b, double bound,
                    IntegerMatrix& c) {
  const Stage stage("multiplying");
  const SystemPtr system = integer_system(bound);
  const SparseOperand x(system, a);
  const SparseOperand y(system, b);
  const Pattern pattern = product_pattern(x.pattern, y.pattern);
  set_zero(c);
  reverse_integers(sparse_product_sums(x.pattern, x.entries, y.pattern, y.entries, pattern, bound),
                   [&](size_t e, mpz_class& value) {
                     const auto row =
                         std::ranges::upper_bound(pattern.starts, e) - pattern.starts.begin() - 1;
                     c(static_cast<size_t>(row), pattern.columns[e]).swap(value);
                   });
}

/// The largest block of the result whose residues fit the memory that the result leaves.
Shape block_that_fits(const ProductPlan& plan, double result_bytes) {
  Shape block = plan.shape;
  require_memory(result_bytes + plan.residue_bytes(1, 1), "the product");
  // Freed blocks are kept for a while, so a product in blocks gets half of the room.
  double room =
      free_memory(result_bytes + plan.residue_bytes(block.rows, block.columns)) - result_bytes;
  if (plan.residue_bytes(block.rows, block.columns) > room + 1) room /= 2;
  while (plan.residue_bytes(block.rows, block.columns) > room + 1 &&
         block.rows * block.columns > 1) {
    size_t& longer = block.rows >= block.columns ? block.rows : block.columns;
    longer = ceil_div(longer, 2);
  }
  return block;
}

/// The columns from `first` on, for all rows.
Residues forward_columns(const SystemPtr& system, const IntegerMatrix& b, size_t first,
                         size_t count, const ProductPlan& plan) {
  const Stage stage("converting to residues");
  if (count == b.columns) return forward_slices(system, b.entries, plan.b_slices, plan.width);
  IntegerMatrix part(b.rows, count);
  for (size_t i = 0; i < b.rows; ++i) std::copy_n(&b(i, first), count, &part(i, 0));
  return forward_slices(system, part.entries, plan.b_slices, plan.width);
}

void multiply_block(const ProductPlan& plan, Shape shape, std::span<const mpz_class> a,
                    const Residues& b, std::span<mpz_class> c) {
  const SystemPtr& system = b.system();
  Residues sums(system, plan.c_slices() * coefficient_stride(c.size(), plan.c_slices()),
                plan.bound());
  {
    const Stage converting("converting to residues");
    const Residues x = forward_slices(system, a, plan.a_slices, plan.width);
    const Stage multiplying("multiplying");
    polynomial_products(system->all(), shape, planes(x), plan.a_slices, planes(b), plan.b_slices,
                        planes(sums));
  }
  const Stage stage("converting from residues");
  reverse_slices(sums, plan.c_slices(), plan.width, c);
}

void dense_product(const IntegerMatrix& a, const IntegerMatrix& b, const ProductPlan& plan,
                   Shape block, IntegerMatrix& c) {
  const SystemPtr system = integer_system(plan.bound());
  for (size_t j = 0; j < c.columns; j += block.columns) {
    const size_t columns = std::min(block.columns, c.columns - j);
    const Residues y = forward_columns(system, b, j, columns, plan);
    for (size_t i = 0; i < c.rows; i += block.rows) {
      const Shape shape{std::min(block.rows, c.rows - i), a.columns, columns};
      const std::span x(&a(i, 0), shape.rows * shape.inner);
      if (columns == c.columns) {
        multiply_block(plan, shape, x, y, {&c(i, 0), shape.rows * columns});
        continue;
      }
      IntegerMatrix part(shape.rows, columns);
      multiply_block(plan, shape, x, y, part.entries);
      for (size_t r = 0; r < shape.rows; ++r)
        std::move(&part(r, 0), &part(r, 0) + columns, &c(i + r, j));
    }
  }
}

}  // namespace

void integer_product(const IntegerMatrix& a, const IntegerMatrix& b, IntegerMatrix& c,
                     size_t width) {
  const Shape shape = product_shape(a.rows, a.columns, b.rows, b.columns);
  const Survey left(a, Along::rows);
  const Survey right(b, Along::columns);
  if (left.bits == 0 || right.bits == 0) return set_zero(c);
  double terms = 0;
  for (size_t k = 0; k < shape.inner; ++k)
    terms += static_cast<double>(shape.rows - left.zeros[k]) *
             static_cast<double>(shape.columns - right.zeros[k]);
  const double results = std::min(terms, static_cast<double>(c.entries.size()));
  const double result_bytes = results * ((left.mean_bits + right.mean_bits) / 8 + 24);

  const ProductPlan plan = width == 0 ? ProductPlan::cheapest(shape, left.bits, right.bits)
                                      : ProductPlan(shape, left.bits, right.bits, width);
  const ProductPlan uncut(shape, left.bits, right.bits,
                          round_up(std::max(left.bits, right.bits), 64));
  const double entries = left.nonzero + right.nonzero;
  if (width == 0 && uncut.sparse_work(entries, terms) < plan.work()) {
    const double bytes = result_bytes + (entries + results) * (uncut.bound() / 6 + 16);
    if (free_memory(bytes) >= bytes) return sparse_product(a, b, uncut.bound(), c);
  }
  dense_product(a, b, plan, block_that_fits(plan, result_bytes), c);
}

IntegerMatrix integer_product(const IntegerMatrix& a, const IntegerMatrix& b, size_t width) {
  require_memory(static_cast<double>(entry_count(a.rows, b.columns)) * sizeof(mpz_class),
                 "the product");
  IntegerMatrix c(a.rows, b.columns);
  integer_product(a, b, c, width);
  return c;
}

}  // namespace sunzi::detail
