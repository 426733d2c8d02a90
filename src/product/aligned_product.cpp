#include "product/aligned_product.hpp"

#include <cmath>
#include <utility>

#include "exact/converters.hpp"
#include "format/spelling.hpp"
#include "support/memory.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The products of two entries that are not zero.
double count_terms(PackedView a, PackedView b) {
  std::vector<size_t> in_column(a.columns);
  for (size_t i = 0; i < a.rows; ++i) {
    for (size_t k = 0; k < a.columns; ++k) in_column[k] += a(i, k).zero() ? 0U : 1U;
  }
  double terms = 0;
  for (size_t k = 0; k < b.rows; ++k) {
    const auto zeros = static_cast<size_t>(std::ranges::count_if(b.row(k), &Packed::zero));
    terms += static_cast<double>(in_column[k]) * static_cast<double>(b.columns - zeros);
  }
  return terms;
}

/// The entries that are not zero.
struct SparseOperand {
  SparseOperand(const SystemPtr& system, const Aligned& matrix) : pattern{matrix.entries.columns} {
    std::vector<Packed> values;
    std::vector<long> units;
    for (size_t i = 0; i < matrix.entries.rows; ++i) {
      for (size_t j = 0; j < matrix.entries.columns; ++j) {
        if (matrix.entries(i, j).zero()) continue;
        pattern.columns.push_back(static_cast<std::uint32_t>(j));
        values.push_back(matrix.entries(i, j));
        units.push_back(matrix.units(i, j));
      }
      pattern.starts.push_back(values.size());
    }
    Aligned row = matrix;
    row.entries = {values, 1, values.size()};
    row.units = {nullptr, units.data()};
    entries =
        Residues(system, std::max<size_t>(values.size(), 2), system->all()->bits());  // an array
    forward_aligned(*system->all(), row, {}, planes(entries).entries(0, values.size()));
  }

  Pattern pattern;
  Residues entries;
};

RationalMatrix sparse_product(const Aligned& a, const Aligned& b, double bound) {
  const SparseSums found(a, b, bound);
  const Pattern& pattern = found.pattern;
  const auto for_sums = [&](const auto& visit) {
    for (size_t i = 0; i < pattern.rows(); ++i) {
      for (size_t e = pattern.starts[i]; e < pattern.starts[i + 1]; ++e)
        visit(e, i, pattern.columns[e]);
    }
  };
  const size_t count = pattern.columns.size();
  std::vector<long> units(count);
  for_sums(
      [&](size_t e, size_t i, size_t j) { units[e] = a.units.of_row(i) + b.units.of_column(j); });

  RationalMatrix c(a.entries.rows, b.entries.columns);
  Store& store = *Access::store(c);
  std::vector<Packed> values(count);
  reverse_packed(base_of(found.sums), a.radix, planes(found.sums).entries(0, count), {},
                 {values.data(), count, count, {nullptr, units.data()}, store.arena});
  for_sums([&](size_t e, size_t i, size_t j) { store.entries()[i * c.columns() + j] = values[e]; });
  return c;
}

void dense_product(const Aligned& a, const Aligned& b, const Route& route, Pieces pieces,
                   const RowSink& sink) {
  const Shape shape = route.plan.shape;
  const Units units{a.units.rows, b.units.columns};
  const size_t piece_rows = pieces == Pieces::one ? shape.rows
                            : pieces == Pieces::bands
                                ? band_rows(route.plan)
                                : ceil_div(tuning::piece_entries * thread_count(), shape.columns);
  const auto bytes = [&](size_t rows) {
    return static_cast<double>(rows) * static_cast<double>(shape.columns) * route.entry_bytes;
  };

  std::unique_ptr<Store> store;
  size_t first_row = 0;
  size_t end_row = 0;
  const auto take = [&](const Band& band) {
    const bool all_columns = band.columns == shape.columns;
    for (size_t row = band.row, band_end = band.row + band.rows; row < band_end;) {
      if (!store) {
        first_row = row;
        end_row = pieces == Pieces::one ? shape.rows
                  : all_columns         ? std::min(row + piece_rows, band_end)
                                        : band_end;
        store = store_for(end_row - row, shape.columns);
        store->arena.expect(static_cast<size_t>(bytes(end_row - row)) / sizeof(Word));
      }
      const size_t rows = std::min(end_row, band_end) - row;
      const Lap lap(row - band.row, rows < band.rows ? band.rows : 1);
      reverse_packed(band.base, a.radix,
                     band.sums.entries((row - band.row) * band.columns, rows * band.columns),
                     band.slices,
                     {&store->entries()[(row - first_row) * shape.columns + band.column],
                      band.columns, shape.columns, units.from(row, band.column), store->arena});
      row += rows;
      if (row == end_row && band.column + band.columns == shape.columns)
        sink(matrix_of(end_row - first_row, shape.columns, std::exchange(store, nullptr)));
    }
  };
  const size_t kept_rows = std::min(piece_rows, shape.rows);
  const double kept = bytes(kept_rows) + static_cast<double>(kept_rows) *
                                             static_cast<double>(shape.columns) * sizeof(Packed);
  for_bands(a, b, route.plan, kept, std::cref(take));
}

}  // namespace

SparseSums::SparseSums(const Aligned& a, const Aligned& b, double bound) {
  const Stage stage("multiplying");
  const SystemPtr system = integer_system(bound);
  const SparseOperand x(system, a);
  const SparseOperand y(system, b);
  pattern = product_pattern(x.pattern, y.pattern);
  sums = sparse_product_sums(x.pattern, x.entries, y.pattern, y.entries, pattern, bound);
}

Route route_of(const Aligned& a, const Aligned& b, size_t slice_words) {
  const Shape shape{a.entries.rows, a.entries.columns, b.entries.columns};
  const ProductPlan plan = slice_words == 0
                               ? ProductPlan::cheapest(shape, a.radix, a.width, b.width)
                               : ProductPlan(shape, a.radix, a.width, b.width, slice_words);
  const double places =
      a.mean_width + b.mean_width + static_cast<double>(places_of(a.radix, shape.inner));
  const double words = places <= static_cast<double>(inline_places(a.radix))
                           ? 0
                           : std::ceil(places / static_cast<double>(word_places(a.radix)));
  const double all = static_cast<double>(shape.rows) * static_cast<double>(shape.columns);
  const Route dense{plan, false, plan.work(), words * sizeof(Word), all};
  if (slice_words != 0 || (4 * a.nonzero > a.entries.size() && 4 * b.nonzero > b.entries.size()))
    return dense;

  const double terms = count_terms(a.entries, b.entries);
  const auto entries = static_cast<double>(a.nonzero + b.nonzero);
  const ProductPlan uncut = ProductPlan::uncut(shape, a.radix, a.width, b.width);
  const Route sparse{uncut, true, uncut.sparse_work(entries, terms), dense.entry_bytes,
                     std::min(terms, all)};
  const double bytes = all * sizeof(Packed) + sparse.results * sparse.entry_bytes +
                       (entries + sparse.results) * (uncut.bound() / 6 + 48);
  return sparse.work < dense.work && free_memory(bytes) >= bytes ? sparse : dense;
}

void aligned_product(const Aligned& a, const Aligned& b, Pieces pieces, const RowSink& sink,
                     size_t slice_words) {
  if (a.width == 0 || b.width == 0) return sink({a.entries.rows, b.entries.columns});
  const Route route = route_of(a, b, slice_words);
  if (route.sparse) return sink(sparse_product(a, b, route.plan.bound()));
  dense_product(a, b, route, pieces, sink);
}

}  // namespace sunzi::detail
