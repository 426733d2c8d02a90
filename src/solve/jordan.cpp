#include "solve/jordan.hpp"

#include "proof/ball_product.hpp"
#include "solve/ball_solve.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// The row operations T that turn some columns into unit vectors differ from I only in the columns
/// of their pivots' rows. Those take the place of the columns. Halving leaves all work in products.
class Jordan {
 public:
  Jordan(size_t columns, long bits, const PivotRule& rule)
      : columns_(columns), bits_(bits), rule_(rule) {}

  std::optional<Balls> reduce(const Balls& panel, bool wanted = true) {
    if (panel.columns == 1) return reduce_column(panel);
    const size_t first = rows.size();
    const size_t half = panel.columns / 2;
    const auto left = reduce(panel.block(0, 0, panel.rows, half));
    if (!left) return std::nullopt;
    auto right =
        reduce(apply(*left, first, panel.block(0, half, panel.rows, panel.columns - half)), wanted);
    if (!right || !wanted) return right;
    Balls both(panel.rows, panel.columns, panel.parts);
    both.set_block(0, 0, apply(*right, first + half, *left));
    both.set_block(0, half, *right);
    return both;
  }

  Indices rows;

 private:
  [[nodiscard]] Balls apply(const Balls& t, size_t first, Balls x) const {
    const auto begin = rows.begin() + static_cast<long>(first);
    const Indices pivots(begin, begin + static_cast<long>(t.columns));
    const Balls taken = x.select_rows(pivots);
    for (const size_t i : pivots) std::ranges::fill(x.row(i), Ball());
    return middles(plus_product(x, t, taken, bits_));
  }

  std::optional<Balls> reduce_column(const Balls& column) {
    report_progress("eliminating",
                    static_cast<double>(rows.size()) / static_cast<double>(columns_));
    Balls free = column;
    for (const size_t i : rows) std::ranges::fill(free.row(i), Ball());
    const size_t pivot = rule_(rows.size(), free);
    const auto inverse = reciprocal(free.block(pivot, 0, 1, 1), bits_);
    if (!inverse) return std::nullopt;
    rows.push_back(pivot);
    Balls t = product(-column, middles(*inverse), bits_);
    t.set_block(pivot, 0, *inverse);
    return middles(std::move(t));
  }

  size_t columns_;
  long bits_;
  const PivotRule& rule_;
};

std::optional<Balls> approximate_inverse(const Balls& a, long bits, const PivotRule& rule) {
  Jordan jordan(a.columns, bits, rule);
  const auto t = jordan.reduce(middles(a));
  if (!t) return std::nullopt;
  Indices columns(a.rows);
  for (size_t j = 0; j < a.rows; ++j) columns[jordan.rows[j]] = j;
  return t->select(jordan.rows, columns);
}

}  // namespace

PivotRule matched_pivots(const Scaling& scaling) {
  return [&scaling](size_t j, const Balls& column) {
    const auto size = [&](size_t i) {
      return column.at(i, 0).size() + (column.parts == 2 ? column.at(i, 0, 1).size() : Bound());
    };
    const size_t best = std::ranges::max(index_range(0, column.rows), std::less(), size);
    const size_t matched = scaling.row_of[j];
    return size(matched).scaled(4) < size(best) ? best : matched;
  };
}

Indices jordan_pivots(const Balls& a, long bits, const PivotRule& rule) {
  Jordan jordan(a.columns, bits, rule);
  jordan.reduce(middles(a), false);
  return std::move(jordan.rows);
}

std::optional<Balls> entrywise_inverse(const Balls& scaled, const Scaling& scaling,
                                       Precision precision) {
  // With E = I − R·Â and a spectral radius of |E| below 1, Â⁻¹ = R + Σ Eᵏ·(E·R).
  const long wanted = precision.bits;
  long bits = rough_bits(precision);
  std::optional<Balls> r = approximate_inverse(scaled, bits, matched_pivots(scaling));
  if (!r) return std::nullopt;
  const Stage stage("refining the inverse");
  const Balls unit = identity_balls(scaled.rows, scaled.parts);
  const Balls opposite = -scaled;
  for (long have = bits / 2, before = 0;; before = have) {
    bits = std::min(wanted, bits + 2 * have);
    const Balls e = plus_product(unit, *r, opposite, bits);
    const Bounds g = sizes(e);
    have = -contraction(g).top();
    if (have < 2) return std::nullopt;
    const Balls next = plus_product(*r, e, *r, bits);
    if (bits == wanted && (2 * have >= wanted - precision.surplus / 2 || 4 * have <= 5 * before)) {
      const auto rest = neumann_sum(g, g * (g * sizes(*r)));
      if (!rest) return std::nullopt;
      return widened(next, *rest);
    }
    r = middles(next);
  }
}

}  // namespace sunzi::detail
