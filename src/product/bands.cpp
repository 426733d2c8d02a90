#include "product/bands.hpp"

#include "exact/converters.hpp"
#include "format/spelling.hpp"
#include "support/memory.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The largest block of a band whose residues fit the memory that is left.
Shape block_that_fits(const ProductPlan& plan, double kept_bytes) {
  Shape block{band_rows(plan), plan.shape.inner, plan.shape.columns};
  const auto bytes = [&] { return plan.residue_bytes(block.rows, block.columns); };
  const auto numbered = [&] {  // a plane's entries
    return plan.c_slices() * array_stride(std::max(block.rows, block.columns) * block.inner) <=
               max_entries &&
           plan.c_slices() * array_stride(block.rows * block.columns) <= max_entries;
  };
  double room = free_memory(kept_bytes + bytes()) - kept_bytes + 1;
  if (bytes() <= room && numbered()) return block;
  require_memory(kept_bytes + plan.residue_bytes(1, 1), "the product");
  room /= 2;  // freed blocks are kept for a while
  while ((bytes() > room || !numbered()) && block.rows * block.columns > 1) {
    // Narrower blocks have B converted again for each band, so the bands become low first.
    const bool lower = block.rows > 1 && 4 * block.rows >= block.columns;
    size_t& side = lower ? block.rows : block.columns;
    side = ceil_div(side, 2);
  }
  if (!numbered()) throw std::length_error("a digit plane has too many entries");
  return block;
}

/// Slices are padded already.
size_t plane_stride(size_t digits, size_t slices) {
  return slices > 1 ? digits : array_stride(digits);
}

/// The planes of a band of A, and those of its sums. With no slices, the sums of each few planes
/// take the place of the planes of A that have just served, which are still in the cache.
class BandPlanes {
 public:
  BandPlanes(const Base& base, const ProductPlan& plan, Shape most) : base_(base), plan_(plan) {
    const size_t a = plan.a_slices * coefficient_stride(most.rows * most.inner, plan.a_slices);
    const size_t c =
        plan.c_slices() * coefficient_stride(most.rows * most.columns, plan.c_slices());
    const size_t digits = base.size();
    const size_t group = thread_count() == 1 ? 1 : tuning::planes_in_turn * thread_count();
    const bool shared = plan.c_slices() == 1 &&
                        digits * std::min(a, c) > tuning::look_ahead_digits / 4 &&
                        (digits + group) * std::max(a, c) < digits * (a + c);
    a_stride_ = shared ? array_stride(std::max(a, c)) : plane_stride(a, plan.a_slices);
    c_stride_ = shared ? a_stride_ : plane_stride(c, plan.c_slices());
    group_ = shared ? group : digits;
    room_ = Storage(group_ * c_stride_ + digits * a_stride_);
  }

  /// Gives the first slices of the sums.
  ConstPlanes multiply(const Aligned& a, ConstPlanes b, size_t columns) {
    const Shape shape{a.entries.rows, a.entries.columns, columns};
    const Planes x{room_.data() + group_ * c_stride_, a_stride_, a.entries.size()};
    const Planes sums{room_.data(), c_stride_, shape.rows * columns};
    const Stage converting("converting to residues");
    forward_aligned(base_, a, plan_.slices(plan_.a_slices, x.count), x);
    const Stage multiplying("multiplying");
    if (plan_.c_slices() > 1) {
      polynomial_products(base_, shape, x, plan_.a_slices, b, plan_.b_slices, sums);
      return sums;
    }
    for (size_t i = 0; i < base_.size(); i += group_) {
      const Lap lap(i, group_ < base_.size() ? base_.size() : 1);
      if (group_ < base_.size()) report_progress(0);
      plane_products(base_, shape, x, b, sums, i, std::min(group_, base_.size() - i));
    }
    return sums;
  }

 private:
  const Base& base_;
  const ProductPlan& plan_;
  size_t a_stride_;
  size_t c_stride_;
  size_t group_;
  Storage room_;
};

}  // namespace

size_t band_rows(const ProductPlan& plan) {
  const Shape& shape = plan.shape;
  if (shape.rows <= tuning::band_least_rows) return shape.rows;
  // High enough for Strassen's steps, and for narrow matrices, to fill the cache.
  const double row_digits =
      plan.digits() * static_cast<double>(plan.c_slices() * std::max(shape.inner, shape.columns));
  const double cached = static_cast<double>(tuning::band_digits * thread_count()) / row_digits;
  const size_t affordable =
      std::max(static_cast<size_t>(tuning::band_most_digits / row_digits), tuning::band_rows / 8);
  const size_t rows =
      std::max({std::min({shape.inner, shape.columns, tuning::band_rows, affordable}),
                static_cast<size_t>(cached), tuning::band_least_rows});
  return shape.rows <= rows + rows / 4 ? shape.rows : even_run(shape.rows, rows, 8);
}

void for_bands(const Aligned& a, const Aligned& b, const ProductPlan& plan, double kept_bytes,
               const std::function<void(const Band&)>& take) {
  const Shape& shape = plan.shape;
  const Shape block = block_that_fits(plan, kept_bytes);
  const SystemPtr system = integer_system(plan.bound());
  const Base& base = *system->all();
  const size_t b_stride =
      plane_stride(plan.b_slices * coefficient_stride(shape.inner * block.columns, plan.b_slices),
                   plan.b_slices);
  const Storage b_digits(base.size() * b_stride);
  BandPlanes band(base, plan, block);

  for (size_t i = 0; i < shape.rows; i += block.rows) {
    const Lap lap(i / block.rows, ceil_div(shape.rows, block.rows));
    const size_t rows = std::min(block.rows, shape.rows - i);
    report_progress("multiplying", 0);
    for (size_t j = 0; j < shape.columns; j += block.columns) {
      const size_t columns = std::min(block.columns, shape.columns - j);
      const Planes y{b_digits.data(), b_stride, shape.inner * columns};
      if (i == 0 || columns < shape.columns) {
        const Stage stage("converting to residues");
        forward_aligned(base, b.block(0, j, shape.inner, columns),
                        plan.slices(plan.b_slices, y.count), y);
      }
      const ConstPlanes sums = band.multiply(a.block(i, 0, rows, shape.inner), y, columns);
      const Stage stage("converting from residues");
      take({base, plan.slices(plan.c_slices(), sums.count), sums, i, j, rows, columns});
    }
  }
}

}  // namespace sunzi::detail
