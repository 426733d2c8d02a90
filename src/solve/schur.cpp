#include "solve/schur.hpp"

#include "proof/ball_product.hpp"
#include "solve/ball_solve.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// A = L·D·V with unit triangles: L·D and D·V in one matrix, and L⁻¹ and V⁻¹ if they are wanted.
struct Triangles {
  Balls entries;
  Balls lower_inverse{};
  Balls upper_inverse{};
};

Balls of_quarters(const Balls& first, const Balls* right, const Balls* below, const Balls& second) {
  Balls whole(first.rows + second.rows, first.columns + second.columns, first.parts, Ball());
  whole.set_block(0, 0, first);
  if (right != nullptr) whole.set_block(0, first.columns, *right);
  if (below != nullptr) whole.set_block(first.rows, 0, *below);
  whole.set_block(first.rows, first.columns, second);
  return whole;
}

class Halving {
 public:
  Halving(size_t pivots, bool hermitian, Precision precision, const PivotCheck& check)
      : pivots_(pivots), hermitian_(hermitian), precision_(precision), check_(check) {}

  std::optional<Triangles> of(const Balls& a, bool inverses) {
    if (a.rows == 1) {
      report_progress("factorising", static_cast<double>(done_) / static_cast<double>(pivots_));
      Triangles x{a, identity_balls(1, a.parts), identity_balls(1, a.parts)};
      if (hermitian_ && a.parts == 2) x.entries[1] = {};
      return check_(done_++, a[0]) ? std::optional(std::move(x)) : std::nullopt;
    }
    const size_t h = a.rows / 2;
    const size_t rest = a.rows - h;
    const Balls corner = a.block(0, 0, h, h);
    const Balls right = a.block(0, h, h, rest);
    const Balls below = a.block(h, 0, rest, h);
    const std::optional<Triangles> first = of(corner, true);
    const std::optional<Balls> inverse = first ? ball_inverse(corner, precision_) : std::nullopt;
    if (!inverse) return std::nullopt;
    const Balls x = -times(*inverse, right);
    const auto second =
        of(plus_product(a.block(h, h, rest, rest), below, x, precision_.bits), inverses);
    if (!second) return std::nullopt;

    const Balls lower = times(below, first->upper_inverse);
    const Balls upper = hermitian_ ? adjoint(lower) : times(first->lower_inverse, right);
    Triangles whole{of_quarters(first->entries, &upper, &lower, second->entries)};
    if (!inverses) return whole;
    const Balls above = times(x, second->upper_inverse);
    whole.upper_inverse = of_quarters(first->upper_inverse, &above, nullptr, second->upper_inverse);
    const Balls under =
        hermitian_ ? adjoint(above) : times(second->lower_inverse, -times(below, *inverse));
    whole.lower_inverse = of_quarters(first->lower_inverse, nullptr, &under, second->lower_inverse);
    return whole;
  }

  [[nodiscard]] Balls times(const Balls& a, const Balls& b) const {
    return product(a, b, precision_.bits);
  }

 private:
  size_t pivots_;
  bool hermitian_;
  Precision precision_;
  const PivotCheck& check_;
  size_t done_ = 0;
};

}  // namespace

std::optional<Balls> schur_entries(const Balls& m, size_t pivots, bool hermitian,
                                   Precision precision, const PivotCheck& check) {
  Halving halving(pivots, hermitian, precision, check);
  const size_t below = m.rows - pivots;
  const size_t right = m.columns - pivots;
  auto square = halving.of(m.block(0, 0, pivots, pivots), below + right > 0);
  if (!square) return std::nullopt;
  if (below + right == 0) return std::move(square->entries);
  const Balls upper = halving.times(square->lower_inverse, m.block(0, pivots, pivots, right));
  const Balls lower = halving.times(m.block(pivots, 0, below, pivots), square->upper_inverse);
  return of_quarters(square->entries, &upper, &lower, Balls(below, right, m.parts, Ball()));
}

long schur_loss(size_t order) {
  long lost = 8;
  for (; order > 1; order /= 2) lost += 3 * static_cast<long>(std::bit_width(order)) - 2;
  return lost;
}

}  // namespace sunzi::detail
