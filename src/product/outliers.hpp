// A few entries of extreme size would make every integer of their row, and so the format, wide.
#pragma once

#include <cmath>
#include <optional>

#include "exact/aligned.hpp"
#include "exact/exact_matrix.hpp"

namespace sunzi::detail {

struct Outliers {
  Selection usual;    ///< the matrix with zeros in their places
  Selection extreme;  ///< without empty rows and columns; these are the ones that it has
  Indices rows;
  Indices columns;
};

/// For a matrix that is to be scaled along these lines, which would make it that wide at most.
/// Nothing if it has none, or too many.
std::optional<Outliers> find_outliers(PackedView a, Along along, double bits = HUGE_VAL);

}  // namespace sunzi::detail
