// A real or complex matrix of plain values: balls, bounds or doubles. The parts of an entry are
// neighbouring cells, so a complex matrix is also a real one of twice the width.
#pragma once

#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "exact/exact_matrix.hpp"
#include "support/buffer.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {

inline Indices index_range(std::size_t first, std::size_t end) {
  Indices all(end - first);
  std::iota(all.begin(), all.end(), first);
  return all;
}

template <class T>
class Grid {
 public:
  Grid() = default;
  /// The cells are not set.
  Grid(std::size_t row_count, std::size_t column_count, std::size_t part_count = 1)
      : rows(row_count), columns(column_count), parts(part_count) {
    require_memory(static_cast<double>(entry_count(rows, width()) * sizeof(T)), "the matrix");
    cells_ = Buffer<T>(size());
  }
  Grid(std::size_t row_count, std::size_t column_count, std::size_t part_count, const T& value)
      : Grid(row_count, column_count, part_count) {
    std::ranges::fill(cells(), value);
  }
  Grid(const Grid& other) : Grid(other.rows, other.columns, other.parts) {
    std::ranges::copy(other.cells(), cells_.data());
    owners = other.owners;
  }
  Grid(Grid&&) noexcept = default;
  Grid& operator=(const Grid& other) {
    *this = Grid(other);
    return *this;
  }
  Grid& operator=(Grid&&) noexcept = default;
  ~Grid() = default;

  [[nodiscard]] std::size_t width() const { return columns * parts; }
  [[nodiscard]] std::size_t size() const { return rows * width(); }
  [[nodiscard]] std::span<T> cells() { return {cells_.data(), size()}; }
  [[nodiscard]] std::span<const T> cells() const { return {cells_.data(), size()}; }
  [[nodiscard]] std::span<T> row(std::size_t i) { return {cells_.data() + i * width(), width()}; }
  [[nodiscard]] std::span<const T> row(std::size_t i) const {
    return {cells_.data() + i * width(), width()};
  }
  T& operator[](std::size_t cell) { return cells_[cell]; }
  const T& operator[](std::size_t cell) const { return cells_[cell]; }
  /// Cell c of row i.
  T& operator()(std::size_t i, std::size_t c) { return cells_[i * width() + c]; }
  const T& operator()(std::size_t i, std::size_t c) const { return cells_[i * width() + c]; }
  /// Part p of an entry.
  T& at(std::size_t i, std::size_t j, std::size_t p = 0) { return (*this)(i, j * parts + p); }
  [[nodiscard]] const T& at(std::size_t i, std::size_t j, std::size_t p = 0) const {
    return (*this)(i, j * parts + p);
  }

  /// With function(cell) in each cell.
  template <class Function>
  [[nodiscard]] auto map(const Function& function) const {
    Grid<std::decay_t<decltype(function(cells_[0]))>> result(rows, columns, parts);
    std::ranges::transform(cells(), result.cells().begin(), function);
    return result;
  }

  /// With source(i, j, p), which may point to what this matrix owns.
  template <class Source>
  [[nodiscard]] Grid gathered(std::size_t height, std::size_t length, std::size_t count,
                              const Source& source) const {
    Grid result(height, length, count);
    T* to = result.cells_.data();
    for (std::size_t i = 0; i < height; ++i) {
      for (std::size_t j = 0; j < length; ++j) {
        *to++ = source(i, j, 0);
        if (count == 2) *to++ = source(i, j, 1);
      }
    }
    result.owners = owners;
    return result;
  }
  [[nodiscard]] Grid select(const Indices& some_rows, const Indices& some_columns) const {
    return gathered(
        some_rows.size(), some_columns.size(), parts,
        [&](auto i, auto j, std::size_t p) { return at(some_rows[i], some_columns[j], p); });
  }
  [[nodiscard]] Grid select_rows(const Indices& some) const {
    return gathered(some.size(), columns, parts,
                    [&](auto i, auto j, std::size_t p) { return at(some[i], j, p); });
  }
  [[nodiscard]] Grid block(std::size_t top, std::size_t left, std::size_t height,
                           std::size_t length) const {
    return gathered(height, length, parts,
                    [&](auto i, auto j, std::size_t p) { return at(top + i, left + j, p); });
  }
  [[nodiscard]] Grid transposed() const {
    return gathered(columns, rows, parts,
                    [&](auto i, auto j, std::size_t p) { return at(j, i, p); });
  }
  [[nodiscard]] Grid with_parts(std::size_t count) const {
    return gathered(rows, columns, count,
                    [&](auto i, auto j, std::size_t p) { return p < parts ? at(i, j, p) : T(); });
  }

  /// In: no more parts than this one has.
  void set_block(std::size_t top, std::size_t left, const Grid& values) {
    if (values.parts < parts) return set_block(top, left, values.with_parts(parts));
    for (std::size_t i = 0; i < values.rows && values.columns > 0; ++i)
      std::ranges::copy(values.row(i), &at(top + i, left));
    share(values);
  }
  void share(const Grid& other) {
    for (const auto& owner : other.owners) {
      if (owners.empty() || owners.back() != owner) owners.push_back(owner);
    }
  }

  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t parts = 1;
  std::vector<std::shared_ptr<const void>> owners;  ///< of what the cells point to

 private:
  Buffer<T> cells_;
};

/// B as the right factor of a real product, whose left factor is the cells of A and whose result is
/// those of A·B. For a complex A, each entry x + iy becomes the block [x y; −y x].
template <class T>
class RightFactor {
 public:
  RightFactor(const Grid<T>& a, const Grid<T>& b) : b_(b) {
    if (a.parts == 1) return;
    blocks_ = b.gathered(2 * b.rows, b.columns, 2, [&](auto i, auto j, std::size_t p) {
      const std::size_t part = (p + i) % 2;
      const T x = part < b.parts ? b.at(i / 2, j, part) : T();
      return i % 2 == 1 && p == 0 ? negated(x) : x;
    });
  }
  const Grid<T>& operator*() const { return blocks_ ? *blocks_ : b_; }
  const Grid<T>* operator->() const { return &**this; }

 private:
  static T negated(const T& x) {
    if constexpr (requires { -x; }) return -x;
    return x;  // a size
  }

  const Grid<T>& b_;
  std::optional<Grid<T>> blocks_;
};

}  // namespace sunzi::detail
