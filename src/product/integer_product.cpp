#include "product/integer_product.hpp"

#include <algorithm>

#include "exact/converters.hpp"
#include "product/aligned_product.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

void set_zero(IntegerMatrix& c) {
  for (mpz_class& x : c.entries) x.get_mpz_t()->_mp_size = 0;  // `x = 0` would allocate
}

}  // namespace

BorrowedIntegers::BorrowedIntegers(std::span<const mpz_class> values, size_t rows, size_t columns)
    : aligned_{{nullptr, rows, columns, columns}, Radix::two, {}, 0, 0, 0} {
  require_memory(static_cast<double>(values.size() * sizeof(Packed)), "the product");
  entries_ = Buffer<Packed>(values.size());
  Packed* const entries = entries_.data();
  size_t width = 0;
  size_t nonzero = 0;
  size_t places = 0;
  for (size_t e = 0; e < values.size(); ++e) {
    // Whole words are places enough for the converter, and spare most entries a look at theirs.
    const mpz_srcptr x = values[e].get_mpz_t();
    const size_t bits = word_places(Radix::two) * mpz_size(x);
    entries[e] = mpz_size(x) > 1 ? Packed::at(Radix::two, bits, x->_mp_size < 0, 0, x->_mp_d)
                                 : borrowed(values[e]);
    if (bits > width) width = std::max(width, bit_length(values[e]));
    places += bits;
    nonzero += bits > 0 ? 1U : 0U;
  }
  if (width + 64 > most_packed_places)
    throw std::length_error("an entry has over 80 million digits");
  aligned_.entries.data = entries;
  aligned_.width = width;
  aligned_.mean_width =
      static_cast<double>(places) / static_cast<double>(std::max<size_t>(nonzero, 1));
  aligned_.nonzero = nonzero;
}

void reverse_slices(const Base& base, ConstPlanes x, Slices slices, std::span<mpz_class> out) {
  const auto block = [&](size_t first, size_t length) {
    const auto take = [&](const Converted& from) { set_integers(from, out.subspan(first)); };
    expect_next_slices(base, x, slices, first, length);
    reverse_words(base, Radix::two, x.entries(first, length), slices, std::cref(take));
  };
  for_slice_blocks(base, x.count, slices, std::cref(block));
}

void integer_product(const IntegerMatrix& a, const IntegerMatrix& b, IntegerMatrix& c,
                     size_t slice_words) {
  product_shape(a.rows, a.columns, b.rows, b.columns);
  const BorrowedIntegers left(a);
  const BorrowedIntegers right(b);
  const Aligned& x = left.aligned();
  const Aligned& y = right.aligned();
  if (x.width == 0 || y.width == 0) return set_zero(c);

  const Route route = route_of(x, y, slice_words);
  if (route.sparse) {
    const SparseSums found(x, y, route.plan.bound());
    const Pattern& pattern = found.pattern;
    set_zero(c);
    return reverse_integers(found.sums, [&](size_t e, mpz_class& value) {
      if (e >= pattern.columns.size()) return;
      const auto row = std::ranges::upper_bound(pattern.starts, e) - pattern.starts.begin() - 1;
      c(static_cast<size_t>(row), pattern.columns[e]).swap(value);
    });
  }
  for_bands(x, y, route.plan, route.results * (route.entry_bytes + 24), [&](const Band& band) {
    // Whole rows are one run.
    const size_t run = band.columns == c.columns ? band.sums.count : band.columns;
    for (size_t e = 0; e < band.sums.count; e += run) {
      reverse_slices(band.base, band.sums.entries(e, run), band.slices,
                     {&c(band.row + e / run, band.column), run});
    }
  });
}

IntegerMatrix integer_product(const IntegerMatrix& a, const IntegerMatrix& b, size_t slice_words) {
  require_memory(static_cast<double>(entry_count(a.rows, b.columns)) * sizeof(mpz_class),
                 "the product");
  IntegerMatrix c(a.rows, b.columns);
  integer_product(a, b, c, slice_words);
  return c;
}

}  // namespace sunzi::detail
