// Modulo a prime, evaluation and interpolation are exact, and both are products on the tile.
#include "matrix/polynomial.hpp"

#include <algorithm>

#include "format/modular.hpp"
#include "matrix/plane_product.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// For each modulus, the Vandermonde matrix of the points 0 … count − 1, and its inverse.
class Points {
 public:
  static std::shared_ptr<const Points> of(const Base& base, size_t count) {
    static Cache<std::pair<size_t, std::vector<int>>, Points> cache;
    return cache.get({count, base.list()}, [&] { return std::make_shared<Points>(base, count); });
  }

  Points(const Base& base, size_t count)
      : count_(count), digits_(2 * base.size() * count * count + 1) {
    const auto entries = static_cast<double>(digits_.size());
    parallel_for(base.size(), entries * tuning::table_entry_work,
                 [&](size_t i) { fill(i, base.list()[i]); });
  }

  [[nodiscard]] const Digit* powers(size_t i) const { return &digits_[2 * i * count_ * count_]; }
  [[nodiscard]] const Digit* inverse(size_t i) const { return powers(i) + count_ * count_; }

 private:
  /// Column x of the inverse is Lagrange's polynomial: Π (t − y) over y ≠ x, scaled to be 1 at x.
  void fill(size_t i, int m) {
    Digit* const powers = &digits_[2 * i * count_ * count_];
    Digit* const inverse = powers + count_ * count_;
    std::vector<int> all(count_ + 1);
    all[0] = 1;
    for (size_t y = 0; y < count_; ++y) {
      for (size_t k = y + 2; k-- > 0;)
        all[k] = ((k > 0 ? all[k - 1] : 0) - static_cast<int>(y) * all[k]) % m;
    }
    for (size_t x = 0; x < count_; ++x) {
      const auto point = static_cast<int>(x);
      int coefficient = 0;
      int value = 0;
      for (size_t k = count_; k-- > 0;) {
        coefficient = (coefficient * point + all[k + 1]) % m;
        value = (value * point + coefficient) % m;
        inverse[k * count_ + x] = static_cast<Digit>(coefficient);
      }
      const std::int64_t scale = inverse_modulo(value, m);
      for (size_t k = 0; k < count_; ++k) {
        inverse[k * count_ + x] = centred(inverse[k * count_ + x] * scale, m);
        powers[x * count_ + k] = centred(k == 0 ? 1 : powers[x * count_ + k - 1] * point, m);
      }
    }
  }

  size_t count_;
  std::vector<Digit> digits_;
};

}  // namespace

void polynomial_products(const Base& base, Shape shape, ConstPlanes a, size_t a_terms,
                         ConstPlanes b, size_t b_terms, Planes c) {
  const size_t terms = a_terms + b_terms - 1;
  if (terms == 1) return plane_products(base, shape, a, b, c);
  const size_t a_stride = coefficient_stride(shape.rows * shape.inner, a_terms);
  const size_t b_stride = coefficient_stride(shape.inner * shape.columns, b_terms);
  const size_t c_stride = coefficient_stride(shape.rows * shape.columns, terms);
  const double work =
      static_cast<double>(base.size() * terms * c_stride) * static_cast<double>(shape.inner);

  if (!interpolates(a_terms, b_terms)) {
    return parallel_for(base.size() * terms, work, [&](size_t task) {
      const size_t i = task / terms;
      const size_t v = task % terms;
      const size_t first = v - std::min(v, b_terms - 1);
      for (size_t s = first; s < a_terms && s <= v; ++s) {
        Product p = plane_of(base, i, shape, a.plane(i) + s * a_stride,
                             b.plane(i) + (v - s) * b_stride, c.plane(i) + v * c_stride);
        p.accumulate = s > first;
        plane_product(p);
      }
    });
  }

  const auto points = Points::of(base, terms);
  parallel_for(base.size(), work, [&](size_t i) {
    // Each value of C takes the place of the value of A before it.
    const size_t stride = std::max(a_stride, c_stride);
    const Storage room((terms + 1) * stride + terms * b_stride);
    Digit* const c_values = room.data();
    Digit* const a_values = c_values + stride;
    Digit* const b_values = a_values + terms * stride;
    const auto apply = [&](const Digit* matrix, size_t inner, ConstPlanes from, Planes to) {
      kernels().product({base.moduli().slice(i, 1), matrix, terms, from.data, from.stride, to.data,
                         to.stride, terms, inner, from.count, base.budget(i), false});
    };
    apply(points->powers(i), a_terms, {a.plane(i), a_stride, a_stride},
          {a_values, stride, a_stride});
    apply(points->powers(i), b_terms, {b.plane(i), b_stride, b_stride},
          {b_values, b_stride, b_stride});
    for (size_t x = 0; x < terms; ++x) {
      plane_product(plane_of(base, i, shape, a_values + x * stride, b_values + x * b_stride,
                             c_values + x * stride));
    }
    apply(points->inverse(i), terms, {c_values, stride, c_stride},
          {c.plane(i), c_stride, c_stride});
  });
}

}  // namespace sunzi::detail
