#include "proof/balls.hpp"

#include "proof/ball_product.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// f(x) = 1/x or 1/√x of a single real number, with 2^shift/|integer| or its root as the middle.
std::optional<Balls> reciprocal_power(const Ball& x, bool root, long bits) {
  const Bound least = x.least();
  if (least.zero()) return std::nullopt;
  long shift = x.bits + (root ? 2 : 1) * (bits + 4);
  if (root && (shift + x.exponent) % 2 != 0) ++shift;
  const long unit = -(shift + x.exponent) / (root ? 2 : 1);
  mpz_class middle = mpz_class(1) << static_cast<mp_bitcnt_t>(shift);
  mpz_tdiv_q(middle.get_mpz_t(), middle.get_mpz_t(), MiddleInteger(x));
  if (root) middle = sqrt(middle);
  const Bound inverse = Bound(1) / least;
  const Bound slope = inverse * (root ? sqrt(inverse).scaled(-1) : inverse);
  return generated(1, 1, 1, bits, [&](size_t, size_t, Packer& packer) {
    return ball_of(middle, unit, packer).within(x.radius * slope + Bound::power(unit));
  });
}

}  // namespace

Balls identity_balls(size_t order, size_t parts) {
  static constexpr Word one = 1;
  Balls x(order, order, parts, Ball());
  for (size_t i = 0; i < order; ++i) x.at(i, i) = Ball({&one, 1}, 0, false);
  return x;
}

Balls single_ball(double x, long twos) {
  return generated(1, 1, 1, 53,
                   [&](size_t, size_t, Packer& packer) { return ball_of_double(x, twos, packer); });
}

Doubles doubles_of(const Balls& a) {
  return a.map([](const Ball& x) { return x.over(0, least_double_twos); });
}

Bounds radii(const Balls& a) {
  return a.map([](const Ball& x) { return x.radius; });
}

Bounds sizes(const Balls& a) {
  return a.map([](const Ball& x) { return x.most(); });
}

Balls middles(Balls a) {
  for (Ball& x : a.cells()) x.radius = {};
  return a;
}

Balls widened(Balls a, const Bounds& more) {
  for (size_t e = 0, size = a.size(); e < size; ++e) a[e].radius += more[e];
  return a;
}

Balls widened(Balls a, Bound more) {
  for (Ball& x : a.cells()) x.radius += more;
  return a;
}

Balls operator-(Balls a) {
  for (Ball& x : a.cells()) x = -x;
  return a;
}

Balls conjugate(Balls a) {
  for (size_t e = 1; e < a.size() && a.parts == 2; e += 2) a[e] = -a[e];
  return a;
}

Balls adjoint(const Balls& a) { return conjugate(a.transposed()); }

Balls scaled(Balls a, long twos) {
  for (Ball& x : a.cells()) x = x.scaled(twos);
  return a;
}

Balls scaled(Balls a, std::span<const long> rows, std::span<const long> columns, long sign) {
  const size_t shift = a.parts - 1;
  for (size_t i = 0; i < a.rows; ++i) {
    const std::span<Ball> row = a.row(i);
    const long own = rows.empty() ? 0 : rows[i];
    for (size_t c = 0; c < row.size(); ++c) {
      const long twos = own + (columns.empty() ? 0 : columns[c >> shift]);
      if (twos != 0) row[c] = row[c].scaled(sign * twos);
    }
  }
  return a;
}

Balls sum(const Balls& a, const Balls& b, long bits) {
  if (a.parts != b.parts) return sum(a.with_parts(2), b.with_parts(2), bits);
  return generated(a.rows, a.columns, a.parts, bits, [&](size_t i, size_t c, Packer& packer) {
    const Ball& x = a(i, c);
    const Ball& y = b(i, c);
    const Bound radius = x.radius + y.radius;
    if (x.is_centred() && y.is_centred()) return x.within(radius);
    const long unit = std::max(radius.top() - 6, std::max(x.size(), y.size()).top() - bits - 2);
    const bool cuts = (x.bits != 0 && x.exponent < unit) || (y.bits != 0 && y.exponent < unit);
    return cut_sum(x, y, unit, packer).within(cuts ? radius + Bound::power(unit + 1) : radius);
  });
}

std::optional<Balls> reciprocal(const Balls& x, long bits) {
  if (x.parts == 1) return reciprocal_power(x[0], false, bits);
  const Balls other = conjugate(x);
  const auto inverse = reciprocal_power(product(x, other, bits + 4)[0], false, bits + 4);
  if (!inverse) return std::nullopt;
  return product(*inverse, other, bits + 4);
}

std::optional<Balls> reciprocal_root(const Balls& x, long bits) {
  return x[0].negative() ? std::nullopt : reciprocal_power(x[0], true, bits);
}

}  // namespace sunzi::detail
