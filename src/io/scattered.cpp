#include "io/scattered.hpp"

namespace sunzi::detail {

using std::size_t;

void Scattered::add(size_t row, size_t column, const Packed& value, int mirror, size_t part) {
  const std::span<Packed> entries = Access::store(matrix_[part])->entries();
  Packed& entry = entries[row * columns() + column];
  const size_t replaced = words_held(entry);
  entry = entry.zero() ? value : packer(part).sum(entry, value);
  if (mirror != 0 && row != column)
    entries[column * columns() + row] = mirror < 0 ? packer(part).negated(entry) : entry;
  note_unused(matrix_[part], replaced);
}

void Scattered::add_from(size_t row, size_t column, const Exacts& values, size_t e) {
  for (size_t p = 0; p < parts_; ++p)
    add(row, column, packer(p).copy(entries_of(values.part(p))[e]), 0, p);
}

bool Scattered::add_compressed(bool by_rows, std::span<const Packed> starts,
                               std::span<const Packed> places, const Exacts& values) {
  const size_t lines = by_rows ? rows() : columns();
  if (starts.empty() || starts.size() - 1 != lines || !starts[0].zero()) return false;
  for (size_t line = 0, e = 0; line < lines; ++line) {
    const auto end =
        index_of(starts[line + 1], std::min(places.size(), entries_of(values.part(0)).size()) + 1);
    if (!end || *end < e) return false;
    for (; e < *end; ++e) {
      const auto place = index_of(places[e], by_rows ? columns() : rows());
      if (!place) return false;
      add_from(by_rows ? line : *place, by_rows ? *place : line, values, e);
    }
  }
  return true;
}

std::optional<size_t> index_of(const Packed& x, size_t end) {
  if (x.form() != whole_form || x.negative() || x.word >= end) return std::nullopt;
  return x.word;
}

}  // namespace sunzi::detail
