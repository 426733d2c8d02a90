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

ProductPlan::ProductPlan(Shape whole, Radix in, size_t a_width, size_t b_width, size_t slice_words)
    : shape(whole),
      radix(in),
      words(slice_words),
      a_slices(a_width <= words * word_places(radix)
                   ? 1
                   : ceil_div(a_width, words * word_places(radix))),
      b_slices(b_width <= words * word_places(radix)
                   ? 1
                   : ceil_div(b_width, words * word_places(radix))),
      a_bits_(real(std::min(a_width, words * word_places(radix))) * place_bits(radix)),
      b_bits_(real(std::min(b_width, words * word_places(radix))) * place_bits(radix)),
      bound_(a_bits_ + b_bits_ + std::log2(real(shape.inner * std::min(a_slices, b_slices))) +
             bits_slack) {}

ProductPlan ProductPlan::uncut(Shape shape, Radix radix, size_t a_width, size_t b_width) {
  return {shape, radix, a_width, b_width, ceil_div(std::max(a_width, b_width), word_places(radix))};
}

ProductPlan ProductPlan::cheapest(Shape shape, Radix radix, size_t a_width, size_t b_width) {
  ProductPlan best = uncut(shape, radix, a_width, b_width);
  const size_t all = best.words;
  if (all < 2 * tuning::least_slice_words) return best;
  double least = best.work();
  for (size_t slices = 2; slices * tuning::least_slice_words <= all; slices += slices / 8 + 1) {
    const ProductPlan plan(shape, radix, a_width, b_width, ceil_div(all, slices));
    if (const double work = plan.work(); work < least) {
      best = plan;
      least = work;
    }
  }
  return best;
}

double ProductPlan::forward_work(double bits) const {
  return digits() * (bits / 12 + tile_overhead) + tuning::word_work * (bits / 64 + 4);
}

double ProductPlan::reverse_work() const {
  return digits() * (bound() / 13 + 2 * tile_overhead) + tuning::word_work * (bound() / 64 + 4);
}

double ProductPlan::work() const {
  const bool points = interpolates(a_slices, b_slices);
  if (bound() > (points ? widest_interpolated_bits : widest_integer_bits))
    return std::numeric_limits<double>::infinity();
  // The converters take whole vectors of entries.
  const double a = real(round_up(shape.rows * shape.inner, max_lanes));
  const double b = real(round_up(shape.inner * shape.columns, max_lanes));
  const double c = real(round_up(shape.rows * shape.columns, max_lanes));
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
  const double blocks = real(thread_count() * c_slices() * tuning::block_least_entries);
  return (planes + scratch) * sizeof(Digit) + digits() * (6 * digits() + 4 * blocks);
}

}  // namespace sunzi::detail
