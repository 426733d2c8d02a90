// A few entries of extreme size would make every integer of their row, and so the format, wide.
#pragma once

#include <optional>

#include "linalg/exact_matrix.hpp"
#include "linalg/scaling.hpp"

namespace sunzi::detail {

/// A matrix as the sum of two.
struct Outliers {
  RationalMatrix usual;
  /// Without its empty rows and columns; these are the ones that it has.
  RationalMatrix extreme;
  Indices rows;
  Indices columns;
};

/// For a matrix that is to be scaled along these lines. Nothing if it has none, or too many.
std::optional<Outliers> find_outliers(const RationalMatrix& a, Along along);

}  // namespace sunzi::detail
