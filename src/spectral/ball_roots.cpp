#include "spectral/ball_roots.hpp"

#include "proof/ball_product.hpp"
#include "solve/ball_solve.hpp"
#include "spectral/elementary.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

Balls plus_unit(const Balls& a, double factor, long bits) {
  const Balls unit = identity_balls(a.rows, a.parts);
  return sum(a, factor > 0 ? unit : -unit, bits);
}

/// The sizes, with no zero on their diagonal.
Bounds sizes_for_series(const Balls& e, long bits) {
  Bounds g = sizes(e);
  for (size_t i = 0; i < g.rows; ++i) g.at(i, i) += Bound::power(-4 * bits);
  return g;
}

Bounds geometric_tail(const Bounds& g, const Bounds& first) {
  std::optional<Bounds> tail = neumann_sum(g, first);
  if (!tail) throw Imprecise();
  return std::move(*tail);
}

/// A bound on the spectral radius, which is close even for a matrix that is nearly nilpotent.
Bound spectral_bound(const Bounds& g) {
  Bound best = contraction(g);
  Bounds power = g;
  for (size_t m = 2; m <= 16 * g.rows && best.top() > -4; m *= 2) {
    power = power * power;
    Bound root = contraction(power);
    if (std::abs(root.top()) > Bound::most_twos / 16) break;
    for (size_t k = m; k > 1; k /= 2) root = sqrt(root);
    best = std::min(best, root);
  }
  return best;
}

}  // namespace

Balls sure_inverse(const Balls& a, Precision precision) {
  std::optional<Balls> inverse = ball_inverse(a, precision);
  if (!inverse) throw Imprecise();
  return std::move(*inverse);
}

Balls ball_root(Balls a, Precision precision) {
  // √A = Y/√M stays exactly true in the product form of Denman and Beavers' iteration, while M
  // tends to I. So does scaling M by 4ᵏ and Y by 2ᵏ.
  const long bits = precision.bits;
  Balls y = a;
  Balls m = std::move(a);
  for (long step = 0; step < 100 + bits / 16; ++step) {
    report_progress("taking a root", std::min(static_cast<double>(step) / 16, 1.0));
    const Balls e = plus_unit(m, -1, bits);
    const Bounds g = sizes_for_series(e, bits);
    const Bound defect = contraction(g);
    const Bound noise = contraction(radii(e) + g * Bound::power(-bits));
    if (defect.top() < -2 && (defect * defect < noise.scaled(8) || defect.top() < -bits / 2)) {
      // 1/√(I + E) = I − E/2 ± Σ |E|ᵏ, from k = 2 on
      const Balls change = widened(-scaled(e, -1), geometric_tail(g, g * g));
      return plus_product(y, y, change, bits);
    }
    Balls inverse = sure_inverse(m, precision);
    const auto size_of = [&](const Balls& x) {
      return contraction(sizes_for_series(x, bits)).top();
    };
    const long twos = step < 40 && defect.top() > 0 ? (size_of(inverse) - size_of(m)) / 4 : 0;
    m = scaled(std::move(m), 2 * twos);
    inverse = scaled(std::move(inverse), -2 * twos);
    y = scaled(plus_product(y, y, inverse, bits), twos - 1);
    m = scaled(plus_unit(scaled(sum(m, inverse, bits), -1), 1, bits), -1);
  }
  throw Imprecise();
}

Balls ball_logarithm(Balls a, Precision precision) {
  // log A = 2^(roots + 1)·atanh Z, for Z = (X − I)/(X + I) and the root X.
  const long bits = precision.bits;
  const auto enough = static_cast<long>(std::sqrt(static_cast<double>(bits)) / 8) + 1;
  long roots = 0;
  for (; spectral_bound(sizes_for_series(plus_unit(a, -1, bits), bits)).top() > -enough; ++roots) {
    if (roots > 100 + enough) throw Imprecise();
    a = ball_root(std::move(a), precision);
  }
  const Balls z =
      product(plus_unit(a, -1, bits), sure_inverse(plus_unit(a, 1, bits), precision), bits);
  const Balls square = product(z, z, bits);
  const Bounds g = sizes_for_series(square, bits);
  if (spectral_bound(g).top() > -1) throw Imprecise();

  Balls term = z;
  Balls total = z;
  for (long k = 3; k < 2 * bits + 2 * static_cast<long>(a.rows); k += 2) {
    report_progress("summing the series",
                    std::min(static_cast<double>(k * enough) / static_cast<double>(bits), 1.0));
    term = product(term, square, bits);
    bool small = true;
    for (size_t e = 0; e < term.size() && small; ++e) small = !(total[e].radius < term[e].most());
    if (small) break;
    total =
        sum(total,
            times_number(term, reciprocal(single_ball(static_cast<double>(k)), bits).value(), bits),
            bits);
  }
  return scaled(widened(std::move(total), geometric_tail(g, sizes(term))), roots + 1);
}

}  // namespace sunzi::detail
