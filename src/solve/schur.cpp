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
  Balls reciprocals{};  ///< of the pivots, in a row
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
  enum class Way { proven_inverses, plain, middles };

  Halving(size_t pivots, bool hermitian, Precision precision, Way way, const PivotCheck& check)
      : pivots_(pivots), hermitian_(hermitian), precision_(precision), way_(way), check_(check) {}

  std::optional<Triangles> of(const Balls& a, bool inverses) {
    if (a.rows == 1) return of_pivot(a);
    const size_t h = a.rows / 2;
    const size_t rest = a.rows - h;
    const Balls corner = a.block(0, 0, h, h);
    const Balls right = a.block(0, h, h, rest);
    const Balls below = a.block(h, 0, rest, h);
    const std::optional<Triangles> first = of(corner, true);
    if (!first) return std::nullopt;
    const Balls lower = times(below, first->upper_inverse);
    const Balls upper = hermitian_ ? adjoint(lower) : times(first->lower_inverse, right);
    const auto over_pivots = [&](const Balls& z) {
      return kept(scale_columns(z, first->reciprocals, precision_.bits));
    };

    // The complement is A₂₂ + A₂₁·X, where X = −A₁₁⁻¹·A₁₂ is the step, or V⁻¹ times it.
    const bool proven = way_ == Way::proven_inverses;
    const std::optional<Balls> inverse = proven ? ball_inverse(corner, precision_) : std::nullopt;
    if (proven && !inverse) return std::nullopt;
    const Balls step =
        -(proven ? times(*inverse, right) : over_pivots(upper.transposed()).transposed());
    const auto second = of(kept(plus_product(a.block(h, h, rest, rest), proven ? below : lower,
                                             step, precision_.bits)),
                           inverses);
    if (!second) return std::nullopt;

    Triangles whole{of_quarters(first->entries, &upper, &lower, second->entries)};
    if (!inverses) return whole;
    const Balls above =
        times(proven ? step : times(first->upper_inverse, step), second->upper_inverse);
    whole.upper_inverse = of_quarters(first->upper_inverse, &above, nullptr, second->upper_inverse);
    const Balls under = hermitian_
                            ? adjoint(above)
                            : -times(second->lower_inverse,
                                     proven ? times(below, *inverse)
                                            : times(over_pivots(lower), first->lower_inverse));
    whole.lower_inverse = of_quarters(first->lower_inverse, nullptr, &under, second->lower_inverse);
    whole.reciprocals = Balls(1, a.rows, a.parts);
    whole.reciprocals.set_block(0, 0, first->reciprocals);
    whole.reciprocals.set_block(0, h, second->reciprocals);
    return whole;
  }

 private:
  std::optional<Triangles> of_pivot(Balls pivot) {
    report_progress("factorising", static_cast<double>(done_) / static_cast<double>(pivots_));
    if (hermitian_ && pivot.parts == 2) pivot[1] = {};
    if (way_ != Way::middles && !check_(done_, pivot[0])) return std::nullopt;
    ++done_;
    const std::optional<Balls> inverse = reciprocal(pivot, precision_.bits);
    if (!inverse && way_ != Way::middles) return std::nullopt;
    const Balls one = identity_balls(1, pivot.parts);
    return Triangles{pivot, one, one, inverse ? kept(*inverse) : pivot};
  }
  [[nodiscard]] Balls kept(Balls x) const {
    return way_ == Way::middles ? middles(std::move(x)) : std::move(x);
  }
  [[nodiscard]] Balls times(const Balls& a, const Balls& b) const {
    return kept(product(a, b, precision_.bits));
  }

  size_t pivots_;
  bool hermitian_;
  Precision precision_;
  Way way_;
  const PivotCheck& check_;
  size_t done_ = 0;
};

/// Unit triangles on either side change no pivot, and the inverse factors only by themselves.
std::optional<Triangles> preconditioned(const Balls& a, bool hermitian, Precision precision,
                                        const PivotCheck& check) {
  const long bits = precision.bits;
  const Precision rough{rough_bits(precision), precision.surplus, true};
  const Triangles guess =
      Halving(a.rows, hermitian, rough, Halving::Way::middles, check).of(middles(a), true).value();
  std::optional<Triangles> x =
      Halving(a.rows, hermitian, precision, Halving::Way::plain, check)
          .of(product(guess.lower_inverse, product(a, guess.upper_inverse, bits), bits), true);
  if (!x) return std::nullopt;
  x->upper_inverse = product(guess.upper_inverse, x->upper_inverse, bits);
  x->lower_inverse =
      hermitian ? adjoint(x->upper_inverse) : product(x->lower_inverse, guess.lower_inverse, bits);
  const Balls lower = product(a, x->upper_inverse, bits);
  const Balls upper = hermitian ? adjoint(lower) : product(x->lower_inverse, a, bits);
  x->entries.share(lower);
  x->entries.share(upper);
  x->entries = x->entries.gathered(a.rows, a.rows, a.parts, [&](size_t i, size_t j, size_t p) {
    return (i == j ? x->entries : i > j ? lower : upper).at(i, j, p);
  });
  return x;
}

}  // namespace

std::optional<Balls> schur_entries(const Balls& m, size_t pivots, bool hermitian,
                                   Precision precision, const PivotCheck& check) {
  const size_t below = m.rows - pivots;
  const size_t right = m.columns - pivots;
  const Balls corner = m.block(0, 0, pivots, pivots);
  std::optional<Triangles> square =
      precision.entrywise
          ? preconditioned(corner, hermitian, precision, check)
          : Halving(pivots, hermitian, precision, Halving::Way::proven_inverses, check)
                .of(corner, below + right > 0);
  if (!square) return std::nullopt;
  if (below + right == 0) return std::move(square->entries);
  const Balls upper =
      product(square->lower_inverse, m.block(0, pivots, pivots, right), precision.bits);
  const Balls lower =
      product(m.block(pivots, 0, below, pivots), square->upper_inverse, precision.bits);
  return of_quarters(square->entries, &upper, &lower, Balls(below, right, m.parts, Ball()));
}

long schur_loss(size_t order, Precision precision) {
  if (precision.entrywise) return 8 + 5 * static_cast<long>(std::bit_width(order));
  long lost = 8;
  for (; order > 1; order /= 2) lost += 3 * static_cast<long>(std::bit_width(order)) - 2;
  return lost;
}

double schur_work(size_t order, size_t parts, Precision precision) {
  const auto fields = static_cast<double>(parts * parts);
  double total =
      precision.entrywise ? fields * 5 * product_work(order, order, order, precision.bits) : 0;
  double count = 1;
  for (size_t h = order / 2; h > 0; h /= 2, count *= 2) {
    total +=
        count * (precision.entrywise ? 0 : solution_work(h, h, parts, precision, precision.bits));
    total +=
        count * fields * (precision.entrywise ? 14 : 5) * product_work(h, h, h, precision.bits);
  }
  return total;
}

}  // namespace sunzi::detail
