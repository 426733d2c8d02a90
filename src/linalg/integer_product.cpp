#include "linalg/integer_product.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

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

  [[nodiscard]] double bytes() const {
    const double result_bits =
        static_cast<double>(a_slices) * a_bits_ + static_cast<double>(b_slices) * b_bits_;
    return (a_entries_ + b_entries_ + results()) * digits() * sizeof(Digit) +
           results() * (result_bits / 8 + sizeof(mpz_class) + sizeof(Exact));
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

/// Each slice has the sign of its entry.
std::vector<Residues> forward_slices(const SystemPtr& system, const IntegerMatrix& matrix,
                                     size_t slices, size_t width) {
  const Stage stage("converting to residues");
  std::vector<Residues> result;
  for (size_t s = 0; s < slices; ++s) {
    const size_t words = width / GMP_NUMB_BITS;
    result.push_back(forward_integers(
        system, matrix.entries.size(), [&](size_t e, mpz_class& slice) -> const mpz_class& {
          const mpz_class& x = matrix.entries[e];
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

}  // namespace

IntegerMatrix integer_product(const IntegerMatrix& a, const IntegerMatrix& b, size_t width) {
  const Shape shape = product_shape(a.rows, a.columns, b.rows, b.columns);
  const size_t a_bits = a.bits();
  const size_t b_bits = b.bits();
  if (a_bits == 0 || b_bits == 0) return {shape.rows, shape.columns};
  const Plan plan =
      width == 0 ? cheapest_plan(shape, a_bits, b_bits) : Plan(shape, a_bits, b_bits, width);
  require_memory(plan.bytes(), "the product");

  const SystemPtr system = integer_system(plan.bound());
  const auto a_slices = forward_slices(system, a, plan.a_slices, plan.width);
  const auto b_slices = forward_slices(system, b, plan.b_slices, plan.width);
  IntegerMatrix c(shape.rows, shape.columns);
  Residues sums(system, c.entries.size(), plan.bound());
  for (size_t weight = 0; weight + 1 < plan.a_slices + plan.b_slices; ++weight) {
    bool any = false;
    for (size_t s = 0; s < plan.a_slices && s <= weight; ++s) {
      const size_t t = weight - s;
      if (t >= plan.b_slices || a_slices[s].bound() + b_slices[t].bound() == zero_bound) continue;
      const Stage stage("multiplying");
      plane_products(*system->all(), shape, planes(a_slices[s]), planes(b_slices[t]), planes(sums),
                     any);
      any = true;
    }
    if (!any) continue;
    const Stage stage("converting from residues");
    reverse_integers(sums, [&](size_t e, mpz_class& value) {
      if (sgn(value) == 0) return;
      value <<= weight * plan.width;
      c.entries[e] += value;
    });
  }
  return c;
}

}  // namespace sunzi::detail
