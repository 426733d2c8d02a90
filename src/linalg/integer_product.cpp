#include "linalg/integer_product.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "convert/integers.hpp"
#include "format/spelling.hpp"
#include "matrix/product.hpp"
#include "support/memory.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// A = Σ Aₛ·2^(s·width) and B likewise, so C = Σ 2^(w·width)·Σ Aₛ·Bₜ over s + t = w.
class Plan {
 public:
  Plan(Shape shape, size_t a_bits, size_t b_bits, size_t slice_width)
      : width(slice_width),
        a_slices(ceil_div(a_bits, width)),
        b_slices(ceil_div(b_bits, width)),
        a_bits_(static_cast<double>(std::min(a_bits, width))),
        b_bits_(static_cast<double>(std::min(b_bits, width))),
        a_entries_(static_cast<double>(a_slices) * static_cast<double>(shape.rows * shape.inner)),
        b_entries_(static_cast<double>(b_slices) *
                   static_cast<double>(shape.inner * shape.columns)),
        shape_(shape) {}

  /// Of the inner sums.
  [[nodiscard]] double bound() const {
    const auto terms = static_cast<double>(shape_.inner * std::min(a_slices, b_slices));
    return a_bits_ + b_bits_ + std::log2(terms) + bits_slack;
  }

  /// In digit multiply-adds.
  [[nodiscard]] double work() const {
    if (bound() > widest_integer_bits) return std::numeric_limits<double>::infinity();
    const double sums = static_cast<double>(a_slices + b_slices - 1) * results();
    const double tiles = static_cast<double>(shape_.rows * round_up(shape_.columns, 8)) *
                             static_cast<double>(shape_.inner) +
                         tuning::gmp_entry_work;
    const double per_digit = static_cast<double>(a_slices * b_slices) * tiles +
                             (a_entries_ * a_bits_ + b_entries_ * b_bits_ + sums * bound()) / 14 +
                             digits() * tuning::table_entry_work;
    return digits() * per_digit + (a_entries_ + b_entries_ + sums) * tuning::gmp_entry_work;
  }

  /// Of the residues of a block with this many rows and columns, and the converters' tables.
  [[nodiscard]] double residue_bytes(size_t rows, size_t columns) const {
    const size_t entries = a_slices * array_stride(rows * shape_.inner) +
                           b_slices * array_stride(shape_.inner * columns) +
                           array_stride(rows * columns);
    return digits() * (static_cast<double>(entries) * sizeof(Digit) + 6 * digits() +
                       8 * tuning::block_least_entries);
  }

  /// Of the result, where a share of `density` of the terms is not zero.
  [[nodiscard]] double result_bytes(double bits, double density) const {
    const double filled = std::min(1.0, density * static_cast<double>(shape_.inner));
    return results() * (sizeof(mpz_class) + filled * (bits / 8 + 24));
  }

  size_t width;
  size_t a_slices;
  size_t b_slices;

 private:
  [[nodiscard]] double digits() const { return bound() / 13.5 + 1; }
  [[nodiscard]] double results() const {
    return static_cast<double>(shape_.rows) * static_cast<double>(shape_.columns);
  }

  double a_bits_;
  double b_bits_;
  double a_entries_;
  double b_entries_;
  Shape shape_;
};

Plan cheapest_plan(Shape shape, size_t a_bits, size_t b_bits) {
  const size_t bits = std::max(a_bits, b_bits);
  Plan best(shape, a_bits, b_bits, 64);
  for (size_t slices = 1; slices < ceil_div(bits, 64); slices += slices / 8 + 1) {
    const Plan plan(shape, a_bits, b_bits, round_up(ceil_div(bits, slices), 64));
    if (plan.work() < best.work()) best = plan;
  }
  return best;
}

/// A rectangle of a matrix.
struct Window {
  size_t row;
  size_t column;
  size_t rows;
  size_t columns;

  [[nodiscard]] size_t count() const { return rows * columns; }
  [[nodiscard]] size_t index(size_t e, const IntegerMatrix& matrix) const {
    return columns == matrix.columns ? row * columns + e
                                     : (row + e / columns) * matrix.columns + column + e % columns;
  }
};

/// The share of entries that are not zero, and the mean over rows or columns of their longest
/// entry.
std::pair<double, double> density_and_bits(const IntegerMatrix& matrix, Along along) {
  std::vector<size_t> longest(along == Along::rows ? matrix.rows : matrix.columns);
  size_t nonzero = 0;
  for (size_t i = 0; i < matrix.rows; ++i) {
    for (size_t j = 0; j < matrix.columns; ++j) {
      const size_t bits = bit_length(matrix(i, j));
      size_t& most = longest[along == Along::rows ? i : j];
      most = std::max(most, bits);
      nonzero += bits > 0 ? 1 : 0;
    }
  }
  return {
      static_cast<double>(nonzero) / static_cast<double>(matrix.entries.size()),
      std::accumulate(longest.begin(), longest.end(), 0.0) / static_cast<double>(longest.size())};
}

/// The largest block of the result whose residues fit the memory that the result leaves.
Window block_that_fits(const Plan& plan, const IntegerMatrix& a, const IntegerMatrix& b) {
  Window block{0, 0, a.rows, b.columns};
  const auto [a_density, a_bits] = density_and_bits(a, Along::rows);
  const auto [b_density, b_bits] = density_and_bits(b, Along::columns);
  const double result = plan.result_bytes(a_bits + b_bits, a_density * b_density);
  require_memory(result + plan.residue_bytes(1, 1), "the product");
  // Freed blocks are kept for a while, so a product in blocks gets half of the room.
  double room = free_memory(result + plan.residue_bytes(block.rows, block.columns)) - result;
  if (plan.residue_bytes(block.rows, block.columns) > room + 1) room /= 2;
  while (plan.residue_bytes(block.rows, block.columns) > room + 1 && block.count() > 1) {
    size_t& longer = block.rows >= block.columns ? block.rows : block.columns;
    longer = ceil_div(longer, 2);
  }
  return block;
}

/// Each slice has the sign of its entry.
std::vector<Residues> forward_slices(const SystemPtr& system, const IntegerMatrix& matrix,
                                     Window window, size_t slices, size_t width) {
  const Stage stage("converting to residues");
  std::vector<Residues> result;
  for (size_t s = 0; s < slices; ++s) {
    const size_t words = width / GMP_NUMB_BITS;
    result.push_back(forward_integers(
        system, window.count(), [&](size_t e, mpz_class& slice) -> const mpz_class& {
          const mpz_class& x = matrix.entries[window.index(e, matrix)];
          if (slices == 1) return x;
          const size_t size = mpz_size(x.get_mpz_t());
          if (size <= s * words) return slice = 0;
          const auto length = static_cast<mp_size_t>(std::min(words, size - s * words));
          std::copy_n(mpz_limbs_read(x.get_mpz_t()) + s * words, length,
                      mpz_limbs_write(slice.get_mpz_t(), length));
          mpz_limbs_finish(slice.get_mpz_t(), sgn(x) * length);
          return slice;
        }));
  }
  return result;
}

void multiply_slices(const Plan& plan, const std::vector<Residues>& a,
                     const std::vector<Residues>& b, size_t inner, IntegerMatrix& c,
                     Window window) {
  const SystemPtr& system = a.front().system();
  Residues sums(system, window.count(), plan.bound());
  for (size_t weight = 0; weight + 1 < a.size() + b.size(); ++weight) {
    bool any = false;
    for (size_t s = 0; s < a.size() && s <= weight; ++s) {
      const size_t t = weight - s;
      if (t >= b.size() || a[s].bound() + b[t].bound() == zero_bound) continue;
      const Stage stage("multiplying");
      plane_products(*system->all(), {window.rows, inner, window.columns}, planes(a[s]),
                     planes(b[t]), planes(sums), any);
      any = true;
    }
    if (!any) continue;
    const Stage stage("converting from residues");
    reverse_integers(sums, [&](size_t e, mpz_class& value) {
      if (sgn(value) == 0) return;
      value <<= weight * plan.width;
      c.entries[window.index(e, c)] += value;
    });
  }
}

}  // namespace

IntegerMatrix integer_product(const IntegerMatrix& a, const IntegerMatrix& b, size_t width) {
  const Shape shape = product_shape(a.rows, a.columns, b.rows, b.columns);
  const size_t a_bits = a.bits();
  const size_t b_bits = b.bits();
  if (a_bits == 0 || b_bits == 0) return {shape.rows, shape.columns};
  const Plan plan =
      width == 0 ? cheapest_plan(shape, a_bits, b_bits) : Plan(shape, a_bits, b_bits, width);
  const Window block = block_that_fits(plan, a, b);
  const SystemPtr system = integer_system(plan.bound());
  IntegerMatrix c(shape.rows, shape.columns);
  for (size_t j = 0; j < c.columns; j += block.columns) {
    const size_t columns = std::min(block.columns, c.columns - j);
    const auto b_slices =
        forward_slices(system, b, {0, j, shape.inner, columns}, plan.b_slices, plan.width);
    for (size_t i = 0; i < c.rows; i += block.rows) {
      const size_t rows = std::min(block.rows, c.rows - i);
      const auto a_slices =
          forward_slices(system, a, {i, 0, rows, shape.inner}, plan.a_slices, plan.width);
      multiply_slices(plan, a_slices, b_slices, shape.inner, c, {i, j, rows, columns});
    }
  }
  return c;
}

}  // namespace sunzi::detail
