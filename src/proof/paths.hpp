// Which indices a matrix's nonzero entries lead to, and so which entries of a result must be zero.
#pragma once

#include <bit>

#include "exact/exact_matrix.hpp"

namespace sunzi::detail {

class Paths {
 public:
  /// edge(i, j) tells whether there is one from i to j.
  template <class Edge>
  Paths(std::size_t order, const Edge& edge)
      : order_(order), words_(ceil_div(order, 64)), edges_(order * words_) {
    for (std::size_t i = 0; i < order; ++i) {
      for (std::size_t j = 0; j < order; ++j)
        edges_[i * words_ + j / 64] |= (edge(i, j) ? Word{1} : 0) << j % 64;
    }
  }

  /// Whether a path leads from a source to each index. One with no edge counts.
  [[nodiscard]] std::vector<bool> from(Indices sources) const {
    std::vector<Word> seen(words_);
    for (const std::size_t i : sources) seen[i / 64] |= Word{1} << i % 64;
    for (std::size_t next = 0; next < sources.size() && sources.size() < order_; ++next) {
      for (std::size_t w = 0; w < words_; ++w) {
        Word fresh = edges_[sources[next] * words_ + w] & ~seen[w];
        for (seen[w] |= fresh; fresh != 0; fresh &= fresh - 1)
          sources.push_back(64 * w + static_cast<std::size_t>(std::countr_zero(fresh)));
      }
    }
    std::vector<bool> reached(order_);
    for (const std::size_t i : sources) reached[i] = true;
    return reached;
  }

 private:
  std::size_t order_;
  std::size_t words_;
  std::vector<Word> edges_;
};

}  // namespace sunzi::detail
