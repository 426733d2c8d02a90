#include "product/exact_product.hpp"

#include "product/integer_product.hpp"
#include "product/outliers.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Binary numbers have an exact decimal, and decimals have no exact binary. Integers whose sums
/// take more than a word are printed faster from decimal.
Radix radix_for(const Census& a, const Census& b, size_t inner) {
  const unsigned forms = a.forms | b.forms;
  if (forms != whole_form) return forms == binary_form ? Radix::two : Radix::ten;
  const size_t bits = places_of(Radix::two, a.largest) + places_of(Radix::two, b.largest) +
                      places_of(Radix::two, inner);
  return bits <= 64 ? Radix::two : Radix::ten;
}

/// GMP brings each line to a common denominator.
RationalMatrix product_of_fractions(PackedView a, PackedView b) {
  Scaled left = scale_to_integers(a, Along::rows);
  Scaled right = scale_to_integers(b, Along::columns);
  IntegerMatrix sums = integer_product(left.integers, right.integers);
  left.integers = right.integers = {0, 0};
  return in_units(std::move(sums), left.units, right.units);
}

void uniform_product(Factors& factors, Pieces pieces, const RowSink& sink) {
  if (factors.a_census.nonzero == 0 || factors.b_census.nonzero == 0)
    return sink({factors.a.rows, factors.b.columns});
  if (factors.has_fractions()) return sink(product_of_fractions(factors.a, factors.b));
  aligned_product(factors.rows.aligned(), factors.columns.aligned(), pieces, sink);
}

RationalMatrix uniform_product(PackedView a, PackedView b) {
  Factors factors(a, b);
  return whole_result(
      [&](Pieces pieces, const RowSink& sink) { uniform_product(factors, pieces, sink); });
}

/// Adds `part` to these rows and columns of c.
void add_at(RationalMatrix& c, const Indices& rows, const Indices& columns, PackedView part) {
  Store& store = *Access::store(c);
  parallel_for(rows.size(), tuning::gmp_entry_work * static_cast<double>(part.size()),
               [&](size_t i) {
                 Packer packer(store.arena);
                 for (size_t j = 0; j < columns.size(); ++j) {
                   Packed& sum = store.entries()[rows[i] * c.columns() + columns[j]];
                   if (!part(i, j).zero()) sum = packer.sum(sum, part(i, j));
                 }
               });
}

/// The outliers of B have a small product of their own.
RationalMatrix product_with_usual_left(PackedView a, PackedView b,
                                       const std::optional<Outliers>& outliers) {
  if (!outliers) return uniform_product(a, b);
  RationalMatrix c = uniform_product(a, outliers->usual);
  const Indices rows = indices(a.rows);
  add_at(c, rows, outliers->columns,
         uniform_product(Selection(a, rows, outliers->rows), outliers->extreme));
  return c;
}

}  // namespace

Factors::Factors(PackedView left, PackedView right)
    : a(left),
      b(right),
      a_census(a),
      b_census(b),
      radix(radix_for(a_census, b_census, a.columns)),
      rows(a, Along::rows, a_census, radix),
      columns(b, Along::columns, b_census, radix) {}

void exact_product(Factors& factors, Pieces pieces, const RowSink& sink) {
  const PackedView a = factors.a;
  const PackedView b = factors.b;
  const auto bits = [&](const Alignment& x) {
    return static_cast<double>(x.width()) * place_bits(factors.radix);
  };
  if (std::max(a.size(), b.size()) <= tuning::outlier_least_entries)
    return uniform_product(factors, pieces, sink);
  const std::optional<Outliers> left = find_outliers(a, Along::rows, bits(factors.rows));
  const std::optional<Outliers> right = find_outliers(b, Along::columns, bits(factors.columns));
  if (!left && !right) return uniform_product(factors, pieces, sink);

  RationalMatrix c = product_with_usual_left(left ? PackedView(left->usual) : a, b, right);
  if (left) {
    const Indices columns = indices(b.columns);
    const Selection met(b, left->columns, columns);
    add_at(c, left->rows, columns,
           product_with_usual_left(left->extreme, met, find_outliers(met, Along::columns)));
  }
  sink(std::move(c));
}

RationalMatrix exact_product(PackedView a, PackedView b) {
  if (a.size() == 0 || b.size() == 0) return {a.rows, b.columns};
  Factors factors(a, b);
  return whole_result(
      [&](Pieces pieces, const RowSink& sink) { exact_product(factors, pieces, sink); });
}

}  // namespace sunzi::detail
