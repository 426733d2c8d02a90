// The exact product of two aligned matrices, by the dense or the sparse route.
#pragma once

#include <optional>

#include "matrix/sparse.hpp"
#include "product/bands.hpp"

namespace sunzi::detail {

/// How a result is handed over. A piece is some rows, and one that is not streamed has all.
enum class Pieces { one, bands, small };
using RowSink = std::function<void(RationalMatrix rows)>;

/// In: the same radix, and units whose sum does not depend on the inner index. The unit of entry
/// (i, j) is that of A's row i and B's column j. For `slice_words` = 0 the cheapest plan is taken.
void aligned_product(const Aligned& a, const Aligned& b, Pieces pieces, const RowSink& sink,
                     std::size_t slice_words = 0);

struct Route {
  ProductPlan plan;
  bool sparse;
  double work;
  double entry_bytes;  ///< of the words of one entry of the result
  double results;      ///< that are not zero, at most
};

/// In: no empty side, and no width of 0.
Route route_of(const Aligned& a, const Aligned& b, std::size_t slice_words = 0);

/// The sums that have a term.
struct SparseSums {
  SparseSums(const Aligned& a, const Aligned& b, double bound);

  Pattern pattern;
  Residues sums;
};

}  // namespace sunzi::detail
