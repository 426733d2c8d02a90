#include "exact/exact_matrix.hpp"

#include "exact/dyadic.hpp"
#include "exact/printing.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {

using std::size_t;

Indices indices(size_t count, std::span<const size_t> except) {
  std::vector<bool> left_out(count);
  for (const size_t i : except) left_out[i] = true;
  Indices kept;
  for (size_t i = 0; i < count; ++i) {
    if (!left_out[i]) kept.push_back(i);
  }
  return kept;
}

void sort_unique(Indices& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

size_t rank_among(const Indices& among, size_t i) {
  return static_cast<size_t>(std::ranges::lower_bound(among, i) - among.begin());
}

RationalMatrix identity(size_t order) {
  return copied(order, order, [](size_t i, size_t j) { return packed_integer(i == j ? 1 : 0); });
}

RationalMatrix transposed(const RationalMatrix& a) {
  return copied(a.columns(), a.rows(), [&](size_t i, size_t j) { return entry(a, j, i); });
}

RationalMatrix submatrix(const RationalMatrix& a, const Indices& rows, const Indices& columns) {
  return copied(rows.size(), columns.size(),
                [&](size_t i, size_t j) { return entry(a, rows[i], columns[j]); });
}

Packed rounded(const Packed& x, const Target& target, Packer& packer) {
  if (target.digits == all_digits) return packer.copy(x);
  return target.bits > 0 ? round_bits(x, target, packer) : round_digits(x, target.digits, packer);
}

RationalMatrix rounded(const RationalMatrix& a, const Target& target) {
  return packed_in_threads(
      a.rows(), a.columns(), tuning::text_entry_work,
      [&](size_t e, Packer& packer) { return rounded(entries_of(a)[e], target, packer); });
}

Selection::Selection(size_t row_count, size_t column_count)
    : rows(row_count), columns(column_count) {
  require_memory(static_cast<double>(entry_count(rows, columns)) * sizeof(Packed), "the matrix");
  entries.resize(rows * columns);
}

Selection::Selection(PackedView a, const Indices& chosen_rows, const Indices& chosen_columns)
    : Selection(chosen_rows.size(), chosen_columns.size()) {
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < columns; ++j) (*this)(i, j) = a(chosen_rows[i], chosen_columns[j]);
  }
}

Selection Selection::stacked(std::span<const RationalMatrix> pieces) {
  size_t rows = 0;
  for (const RationalMatrix& piece : pieces) rows += piece.rows();
  Selection all(rows, pieces.front().columns());
  auto next = all.entries.begin();
  for (const RationalMatrix& piece : pieces) next = std::ranges::copy(entries_of(piece), next).out;
  return all;
}

}  // namespace sunzi::detail
