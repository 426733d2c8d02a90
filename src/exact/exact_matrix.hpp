// Building and taking apart matrices of exact numbers.
#pragma once

#include <functional>
#include <span>

#include "convert/integers.hpp"
#include "exact/matrix.hpp"
#include "exact/target.hpp"

namespace sunzi::detail {

using Indices = std::vector<std::size_t>;

/// 0 … count − 1, without those in `except`.
Indices indices(std::size_t count, std::span<const std::size_t> except = {});

void sort_unique(Indices& values);
/// The place of i among ascending indices.
std::size_t rank_among(const Indices& among, std::size_t i);

RationalMatrix identity(std::size_t order);
RationalMatrix transposed(const RationalMatrix& a);
RationalMatrix submatrix(const RationalMatrix& a, const Indices& rows, const Indices& columns);
/// To nearest, ties to even. For all_digits, a copy.
Packed rounded(const Packed& x, const Target& target, Packer& packer);
RationalMatrix rounded(const RationalMatrix& a, const Target& target);

/// Some entries of a matrix, whose words stay where they are.
struct Selection {
  Selection(std::size_t row_count, std::size_t column_count);
  Selection(PackedView a, const Indices& chosen_rows, const Indices& chosen_columns);
  /// One below the other. In: at least one, and all with the same columns.
  static Selection stacked(std::span<const RationalMatrix> pieces);

  Packed& operator()(std::size_t i, std::size_t j) { return entries[i * columns + j]; }
  operator PackedView() const { return {entries, rows, columns}; }

  std::size_t rows;
  std::size_t columns;
  std::vector<Packed> entries;
};

}  // namespace sunzi::detail
