#include "product/complex_product.hpp"

#include <cmath>

#include "alu/blocks.hpp"
#include "exact/converters.hpp"
#include "format/modular.hpp"
#include "format/spelling.hpp"
#include "product/bands.hpp"
#include "product/cut_plan.hpp"
#include "product/outliers.hpp"
#include "support/memory.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Smaller primes could not tell the points of an interpolation apart.
constexpr int least_split_prime = 1 << 9;

struct SplitBase {
  /// Nothing if there are too few such primes.
  static std::shared_ptr<const SplitBase> of(double bound) {
    static const std::vector<int> all = [] {
      std::vector<int> primes;
      std::ranges::copy_if(small_primes(), std::back_inserter(primes), [](int m) {
        return m % 4 == 1 && m > least_split_prime && m < fast_modulus_limit;
      });
      std::ranges::reverse(primes);
      return primes;
    }();
    size_t count = 0;
    for (double bits = -1.001; bits <= bound; bits += std::log2(all[count++])) {
      if (count == all.size()) return nullptr;
    }
    static Cache<size_t, SplitBase> cache;
    return cache.get(count, [&] {
      return std::make_shared<SplitBase>(std::vector(all.data(), all.data() + count));
    });
  }

  explicit SplitBase(const std::vector<int>& primes)
      : base(Base::of(primes)), root(primes.size()), over_roots(primes.size()) {
    for (size_t i = 0; i < primes.size(); ++i) {
      const int m = primes[i];
      root[i] = centred(root_of_minus_one(m), m);
      over_roots[i] = centred(-root[i] * ((m + 1) / 2), m);
    }
  }

  BasePtr base;
  Constant root;
  Constant over_roots;  // 1/(2s)
};

/// The planes of the two parts of a matrix, and of one more.
class PartPlanes {
 public:
  PartPlanes(const Base& base, size_t entries, size_t slices, size_t count)
      : digits_(base.size()),
        stride_(slices * array_stride(entries)),
        room_(count * digits_ * stride_) {}

  /// With that many entries, or else with all that a plane holds.
  [[nodiscard]] Planes operator()(size_t k, size_t entries = 0) const {
    return {room_.data() + k * digits_ * stride_, stride_, entries == 0 ? stride_ : entries};
  }
  /// Calls step(i, modulus, x, y, z) for the planes of each modulus. z is y if there are only two.
  template <class Step>
  void for_planes(const Base& base, size_t third, const Step& step) const {
    parallel_for(digits_, 3 * tuning::digitwise_work * static_cast<double>(digits_ * stride_),
                 [&](size_t i) {
                   step(i, base.moduli().slice(i, 1), (*this)(0).from(i), (*this)(1).from(i),
                        (*this)(third).from(i));
                 });
  }

 private:
  size_t digits_;
  size_t stride_;
  Storage room_;
};

ConstPlanes digit_of(const Constant& x, size_t i) { return ConstPlanes(x).from(i); }

class ComplexProduct {
 public:
  ComplexProduct(const ProductPlan& plan, ComplexWay way)
      : plan_(plan),
        split_(way == ComplexWay::split ? SplitBase::of(plan.bound()) : nullptr),
        base_(split_ ? split_->base : integer_system(plan.bound())->all()),
        count_(split_ ? 2 : 3) {}

  [[nodiscard]] PartPlanes converted(const Aligned& real, const Aligned& imaginary,
                                     size_t slices) const {
    const Stage stage("converting to residues");
    const size_t entries = real.entries.size();
    PartPlanes planes(*base_, entries, slices, count_);
    forward_aligned(*base_, real, plan_.slices(slices, entries), planes(0, entries));
    forward_aligned(*base_, imaginary, plan_.slices(slices, entries), planes(1, entries));
    planes.for_planes(*base_, count_ - 1, [&](size_t i, Moduli m, Planes x, Planes y, Planes z) {
      if (!split_) return lanes_.add(m, x, y, z);
      lanes_.multiply_add(m, y, digit_of(split_->root, i), x, y);  // x + s·y
      lanes_.add(m, x, x, x);
      lanes_.subtract(m, x, y, x);  // x − s·y
    });
    return planes;
  }

  /// Gives the real parts in the first planes, and the imaginary ones in the last.
  [[nodiscard]] PartPlanes sums(const PartPlanes& a, const PartPlanes& b, Shape shape) const {
    const Stage stage("multiplying");
    PartPlanes c(*base_, shape.rows * shape.columns, plan_.c_slices(), count_);
    for (size_t k = 0; k < count_; ++k) {
      polynomial_products(*base_, shape, a(k, shape.rows * shape.inner), plan_.a_slices,
                          b(k, shape.inner * shape.columns), plan_.b_slices,
                          c(k, shape.rows * shape.columns));
    }
    c.for_planes(*base_, count_ - 1, [&](size_t i, Moduli m, Planes x, Planes y, Planes z) {
      if (split_) {
        lanes_.subtract_multiply(m, y, x, digit_of(split_->over_roots, i), y);
        return lanes_.multiply_add(m, y, digit_of(split_->root, i), x, x);
      }
      lanes_.subtract(m, z, x, z);
      lanes_.subtract(m, z, y, z);
      lanes_.subtract(m, x, y, x);
    });
    return c;
  }

  void store(const PartPlanes& c, size_t part, size_t entries, const Destination& to) const {
    const Stage stage("converting from residues");
    reverse_packed(*base_, plan_.radix, c(part * (count_ - 1), entries),
                   plan_.slices(plan_.c_slices(), entries), to);
  }

 private:
  const ProductPlan& plan_;
  std::shared_ptr<const SplitBase> split_;
  BasePtr base_;
  size_t count_;
  const Kernels& lanes_ = kernels();
};

}  // namespace

std::optional<Exacts> complex_aligned_product(const Aligned& a, const Aligned& b, ComplexWay way) {
  const size_t inner = a.entries.columns / 2;
  const size_t rows = a.entries.rows;
  const size_t columns = b.entries.columns;
  if (a.width == 0 || b.width == 0) return with_parts(RationalMatrix(rows, columns), 2);
  const ProductPlan plan =
      ProductPlan::cheapest({rows, 2 * inner, columns}, a.radix, a.width, b.width);
  const size_t band = band_rows(plan);
  const double words =
      (a.mean_width + b.mean_width) / static_cast<double>(word_places(a.radix)) + 1;
  const double bytes = 3 * plan.residue_bytes(band, columns) +
                       2 * static_cast<double>(rows * columns) * (sizeof(Packed) + 8 * words);
  if (free_memory(bytes) < bytes || bytes > 4e9 * plan.digits() || std::isinf(plan.work()))
    return std::nullopt;

  const ComplexProduct product(plan, way);
  const PartPlanes right = product.converted(b.block(0, 0, inner, columns),
                                             b.block(inner, 0, inner, columns), plan.b_slices);
  std::array stores{store_for(rows, columns), store_for(rows, columns)};
  for (const auto& store : stores)
    store->arena.expect(static_cast<size_t>(static_cast<double>(rows * columns) * words));
  const Units units{a.units.rows, b.units.columns};
  for (size_t i = 0; i < rows; i += band) {
    const Lap lap(i, rows > band ? rows : 1);
    const size_t height = std::min(band, rows - i);
    const PartPlanes sums =
        product.sums(product.converted(a.block(i, 0, height, inner),
                                       a.block(i, inner, height, inner), plan.a_slices),
                     right, {height, inner, columns});
    for (size_t p = 0; p < 2; ++p) {
      product.store(sums, p, height * columns,
                    {&stores[p]->entries()[i * columns], columns, columns, units.from(i, 0),
                     stores[p]->arena});
    }
  }
  return Exacts::of_parts(2,
                          [&](size_t p) { return matrix_of(rows, columns, std::move(stores[p])); });
}

std::optional<Exacts> dense_complex_product(const Exacts& a, const Exacts& b, const Target& target,
                                            ComplexWay way) {
  const size_t inner = a.columns();
  Selection left(a.rows(), 2 * inner);
  Selection right(2 * inner, b.columns());
  for (size_t p = 0; p < 2; ++p) {
    for (size_t i = 0; i < a.rows(); ++i)
      std::ranges::copy(PackedView(a.part(p)).row(i), &left(i, p * inner));
    std::ranges::copy(entries_of(b.part(p)), &right(p * inner, 0));
  }
  Factors factors(left, right);
  const auto bits = [&](const Alignment& x) {
    return static_cast<double>(x.width()) * place_bits(factors.radix);
  };
  if (factors.has_fractions() || 4 * factors.a_census.nonzero < left.entries.size() ||
      4 * factors.b_census.nonzero < right.entries.size() ||
      (target.digits != all_digits && choose_cut(factors, target, 0)) ||
      find_outliers(left, Along::rows, bits(factors.rows)) ||
      find_outliers(right, Along::columns, bits(factors.columns)))
    return std::nullopt;
  return complex_aligned_product(factors.rows.aligned(), factors.columns.aligned(), way);
}

}  // namespace sunzi::detail
