// A few entries of extreme size would make every integer of their row, and so the format, wide.
#pragma once

#include "exact/exact_matrix.hpp"
#include "exact/scaling.hpp"

namespace sunzi::detail {

struct Outliers {
  std::vector<bool> mask;  ///< true at each, row by row
  /// As a matrix without empty rows and columns; these are the ones that it has.
  RationalMatrix extreme;
  Indices rows;
  Indices columns;
};

/// For a matrix that is to be scaled along these lines. All empty if it has none, or too many.
Outliers find_outliers(const RationalMatrix& a, Along along);

}  // namespace sunzi::detail
