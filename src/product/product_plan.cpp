#include "product/product_plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "format/spelling.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Beyond this, an integer format has primes that are too small to tell the points apart.
constexpr double widest_interpolated_bits = 20000;
/// What packing and reducing add to the terms of a sum on the tile.
constexpr double tile_overhead = 14;

double real(size_t count) { return static_cast<double>(count); }

}  // namespace

ProductPlan::ProductPlan(Shape whole, size_t a_bits, size_t b_bits, size_t slice_width)
    : shape(whole),
      width(slice_width),
      a_slices(ceil_div(a_bits, width)),
      b_slices(ceil_div(b_bits, width)),
      a_bits_(real(std::min(a_bits, width))),
      b_bits_(real(std::min(b_bits, width))) {}

ProductPlan ProductPlan::cheapest(Shape shape, size_t a_bits, size_t b_bits) {
  const size_t bits = std::max(a_bits, b_bits);
  ProductPlan best(shape, a_bits, b_bits, 64);
  for (size_t slices = 1; slices < ceil_div(bits, 64); slices += slices / 8 + 1) {
    const ProductPlan plan(shape, a_bits, b_bits, round_up(ceil_div(bits, slices), 64));
    if (plan.work() < best.work()) best = plan;
  }
  return best;
}

double ProductPlan::bound() const {
  return a_bits_ + b_bits_ + std::log2(real(shape.inner * std::min(a_slices, b_slices))) +
         bits_slack;
}

double ProductPlan::forward_work(double bits) const {
  return digits() * (bits / 12 + tile_overhead) + tuning::gmp_entry_work / 6;
}

double ProductPlan::reverse_work() const {
  return digits() * (bound() / 13 + 2 * tile_overhead) +
         tuning::gmp_entry_work / (c_slices() > 1 ? 2 : 6);
}

double ProductPlan::work() const {
  const bool points = interpolates(a_slices, b_slices);
  if (bound() > (points ? widest_interpolated_bits : widest_integer_bits))
    return std::numeric_limits<double>::infinity();
  const double a = real(shape.rows) * real(shape.inner);
  const double b = real(shape.inner) * real(shape.columns);
  const double c = real(shape.rows) * real(shape.columns);
  const double terms = real(c_slices());
  const double product =
      real(shape.rows * round_up(shape.columns, 8)) * (real(shape.inner) + tile_overhead) +
      tuning::gmp_entry_work;
  double plane =
      (points ? terms : real(a_slices * b_slices)) * product + digits() * tuning::table_entry_work;
  if (points) {
    plane += terms * (a * real(a_slices) + b * real(b_slices) + c * terms +
                      (a + b + c) * 2 * tile_overhead + 4 * terms * tuning::table_entry_work);
  }
  return digits() * plane + a * real(a_slices) * forward_work(a_bits_) +
         b * real(b_slices) * forward_work(b_bits_) + c * terms * reverse_work();
}

double ProductPlan::sparse_work(double entries, double terms) const {
  if (bound() > widest_integer_bits) return std::numeric_limits<double>::infinity();
  const double results = std::min(terms, real(shape.rows) * real(shape.columns));
  return entries * forward_work(std::max(a_bits_, b_bits_)) + results * reverse_work() +
         (digits() + 2) * (terms + 6 * results) * tuning::sparse_term_work +
         digits() * digits() * tuning::table_entry_work;
}

double ProductPlan::residue_bytes(size_t rows, size_t columns) const {
  const size_t a = array_stride(rows * shape.inner);
  const size_t b = array_stride(shape.inner * columns);
  const size_t c = array_stride(rows * columns);
  const double planes = digits() * real(a_slices * a + b_slices * b + c_slices() * c);
  const double scratch = real(thread_count() * (c_slices() + 1) * (std::max(a, c) + b));
  return (planes + scratch) * sizeof(Digit) +
         digits() * (6 * digits() + 8 * tuning::block_least_entries);
}

}  // namespace sunzi::detail
