// The inside of RationalMatrix, and views of its entries.
#pragma once

#include <memory>

#include "convert/rational.hpp"
#include "exact/store.hpp"
#include "support/parallel.hpp"

namespace sunzi::detail {

/// Row by row.
inline std::span<const Packed> entries_of(const RationalMatrix& a) {
  return Access::store(a) ? Access::store(a)->entries() : std::span<Packed>();
}

inline const Packed& entry(const RationalMatrix& a, std::size_t i, std::size_t j) {
  return Access::store(a)->entries()[i * a.columns() + j];
}

/// A matrix of packed numbers, wherever they are.
struct PackedView {
  PackedView(const Packed* first, std::size_t row_count, std::size_t column_count,
             std::size_t row_stride)
      : data(first), rows(row_count), columns(column_count), stride(row_stride) {}
  /// Of entries row by row.
  PackedView(std::span<const Packed> all, std::size_t row_count, std::size_t column_count)
      : PackedView(all.data(), row_count, column_count, column_count) {}
  PackedView(const RationalMatrix& a) : PackedView(entries_of(a), a.rows(), a.columns()) {}

  const Packed& operator()(std::size_t i, std::size_t j) const { return data[i * stride + j]; }
  [[nodiscard]] std::span<const Packed> row(std::size_t i) const {
    return {data + i * stride, columns};
  }
  [[nodiscard]] std::size_t size() const { return rows * columns; }

  const Packed* data;
  std::size_t rows;
  std::size_t columns;
  std::size_t stride;
};

/// The entries are not set. Throws NoMemory, naming the shape.
std::unique_ptr<Store> store_for(std::size_t rows, std::size_t columns);

/// In: rows·columns entries, row by row.
RationalMatrix matrix_of(std::size_t rows, std::size_t columns, std::unique_ptr<Store> store);
RationalMatrix matrix_of(std::size_t rows, std::size_t columns, std::vector<Exact> entries);

/// With copies of source(i, j), which are packed numbers.
template <class Source>
RationalMatrix copied(std::size_t rows, std::size_t columns, const Source& source) {
  std::unique_ptr<Store> store = store_for(rows, columns);
  Packed* to = store->entries().data();
  for (std::size_t i = 0; i < rows && columns > 0; ++i) {
    for (std::size_t j = 0; j < columns; ++j) *to++ = store->packer.copy(source(i, j));
  }
  return matrix_of(rows, columns, std::move(store));
}

/// With make(e, packer) as entry e, in threads. Each costs about `work`.
template <class Make>
RationalMatrix packed_in_threads(std::size_t rows, std::size_t columns, double work,
                                 const Make& make) {
  constexpr std::size_t run = 256;
  std::unique_ptr<Store> store = store_for(rows, columns);
  const std::span<Packed> all = store->entries();
  parallel_for(ceil_div(all.size(), run), work * static_cast<double>(all.size()),
               [&](std::size_t task) {
                 Packer packer(store->arena);
                 for (std::size_t e = task * run; e < std::min(all.size(), (task + 1) * run); ++e)
                   all[e] = make(e, packer);
               });
  return matrix_of(rows, columns, std::move(store));
}

/// For words that its entries no longer use. When they are many, the others move.
void note_unused(RationalMatrix& a, std::size_t words);

/// These may move the words of the other entries. In: x is not one of them.
void set_entry(RationalMatrix& a, std::size_t i, std::size_t j, const Packed& x);
void set_entry(RationalMatrix& a, std::size_t i, std::size_t j, const Exact& x);

}  // namespace sunzi::detail
