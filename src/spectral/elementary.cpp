// The exponential gives the others: each inverse function corrects a guess by it.
#include "spectral/elementary.hpp"

#include "proof/ball_product.hpp"
#include "solve/first_inverse.hpp"
#include "spectral/powers.hpp"

namespace sunzi::detail {
namespace {

constexpr long guard_bits = 12;

/// So that each step of an iteration of that order has the precision it can use, the last first.
std::vector<long> ladder(long bits, long order) {
  std::vector<long> steps{bits + guard_bits};
  while (steps.back() > 44 * order) steps.push_back(steps.back() / order + guard_bits);
  std::ranges::reverse(steps);
  return steps;
}

void require_positive(const Real& x) {
  if (x.ball().negative() || x.ball().least().zero()) throw Imprecise();
}

/// A correction that is at most a half, so that its series has the bound that is used.
Bound small_size(const Real& u) {
  if (Bound(0.5) < u.ball().most()) throw Imprecise();
  return u.ball().most();
}

Balls exponential_of(const Balls& a, long bits) {
  std::optional<Balls> x = ball_exponential(a, bits);
  if (!x) throw Imprecise();
  return std::move(*x);
}

/// In: about 1/2 to 2. log(1 + u) = u − u²/2 ± |u|³.
Real log_near_one(const Real& x) {
  const auto series = [](const Real& u) {
    const Bound size = small_size(u);
    return (u - (u * u).scaled(-1)).widened(size * size * size);
  };
  if (const Real u = x - 1; u.ball().most().top() < -x.bits / 2) return series(u);
  Real y = std::log(x.ball().over(0));
  for (const long bits : ladder(x.bits, 3)) {
    y = y.middle().at(bits);
    y = y + series(x.at(bits) * exp(-y) - 1);
  }
  return y.at(x.bits);
}

}  // namespace

mpz_class Real::nearest() const {
  const Ball& x = ball();
  if (x.bits == 0 || x.top() < 0) return 0;
  const mpz_class middle(static_cast<mpz_srcptr>(MiddleInteger(x)));
  if (x.exponent >= 0) return middle << static_cast<mp_bitcnt_t>(x.exponent);
  return ((middle >> static_cast<mp_bitcnt_t>(-x.exponent - 1)) + 1) >> 1;
}

Real real_of(const mpz_class& x, long bits) {
  return {
      generated(1, 1, 1, 0, [&](size_t, size_t, Packer& packer) { return ball_of(x, 0, packer); }),
      bits};
}

Real operator-(const Real& x) { return {-x.matrix, x.bits}; }

Real operator+(const Real& x, const Real& y) {
  const long bits = std::max(x.bits, y.bits);
  return {sum(x.matrix, y.matrix, bits), bits};
}

Real operator-(const Real& x, const Real& y) { return x + -y; }

Real operator*(const Real& x, const Real& y) {
  const long bits = std::max(x.bits, y.bits);
  return {product(x.matrix, y.matrix, bits), bits};
}

Real operator/(const Real& x, const Real& y) {
  const long bits = std::max(x.bits, y.bits);
  if (y.ball().least().zero()) throw Imprecise();
  const long twos = y.ball().top();
  const Balls unit = scaled(y.matrix, -twos);
  const std::optional<FirstInverse> first = FirstInverse::of(unit);
  const std::optional<Balls> inverse =
      first ? refined_inverse(unit, *first, bits + 4) : std::nullopt;
  if (!inverse) throw Imprecise();
  return x * Real(*inverse, bits).scaled(-twos);
}

Real sqrt(const Real& x) {
  // With e = 1 − x·y², 1/√x = y·(1 + e/2 ± e²).
  require_positive(x);
  const long twos = x.ball().top() >> 1;
  const Real unit = x.scaled(-2 * twos);
  Real y = 1 / std::sqrt(unit.ball().over(0));
  for (const long bits : ladder(x.bits, 2)) {
    y = y.middle().at(bits);
    const Real e = 1 - unit.at(bits) * (y * y);
    y = y + y * e.scaled(-1).widened(small_size(e) * small_size(e));
  }
  return (unit * y).scaled(twos).at(x.bits);
}

Real exp(const Real& x) {
  if (x.ball().least().top() > 60) {
    if (!x.ball().negative()) throw_beyond_exponents();
    return Real(0, x.bits).widened(Bound::power(Bound::least_twos));
  }
  if (x.ball().radius.top() > -2) throw Imprecise();
  return {exponential_of(x.matrix, x.bits), x.bits};
}

Real log(const Real& x) {
  require_positive(x);
  const long twos = x.ball().top() - (std::abs(x.ball().lead) < 0.7F ? 1 : 0);
  const Real near = log_near_one(x.scaled(-twos));
  return twos == 0 ? near : near + real_of(twos, 0) * log_near_one({2, x.bits + 4});
}

std::pair<Real, Real> circular(const Real& x) {
  if (x.ball().radius.top() > -2 || x.ball().size().top() > x.bits) throw Imprecise();
  Real angle = x;
  if (const long twos = x.ball().size().top(); twos > 4) {
    const Real turn = pi_to(x.bits + twos).scaled(1);
    angle = (x - real_of((x.at(twos + 16) / turn.at(twos + 16)).nearest(), 0) * turn).at(x.bits);
  }
  Balls imaginary = angle.matrix.with_parts(2);
  std::swap(imaginary[0], imaginary[1]);
  Balls both = exponential_of(imaginary, x.bits);
  std::swap(both.columns, both.parts);
  return {{both.block(0, 0, 1, 1), x.bits}, {both.block(0, 1, 1, 1), x.bits}};
}

std::pair<Real, Real> hyperbolic(const Real& x) {
  if (x.ball().least().top() > 60) throw_beyond_exponents();
  if (x.ball().radius.top() > -2) throw Imprecise();
  const Balls both = exponential_of(
      x.matrix.gathered(2, 2, 1,
                        [&](size_t i, size_t j, size_t) { return i == j ? Ball() : x.ball(); }),
      x.bits);
  return {{both.block(0, 0, 1, 1), x.bits}, {both.block(0, 1, 1, 1), x.bits}};
}

Real atan(const Real& x) {
  // With u = tan(atan x − y), atan x = y + u ± |u|³.
  const auto series = [](const Real& u) {
    const Bound size = small_size(u);
    return u.widened(size * size * size);
  };
  if (x.ball().most().top() < -x.bits / 2) return series(x);
  const long excess = std::max(x.ball().size().top() - 100, 0L);
  Real y = std::atan(x.ball().over(excess));
  for (const long bits : ladder(x.bits, 3)) {
    y = y.middle().at(bits);
    const auto [c, s] = circular(y);
    y = y + series((x.at(bits) * c - s) / (c + x.at(bits) * s));
  }
  return y.at(x.bits);
}

Real pi_to(long bits) {
  static Cache<long, Real> known;
  const long ample = (bits / 256 + 1) * 256;
  return known.get(ample,
                   [&] {
                     return std::make_shared<Real>(atan({1, ample}).scaled(2));
                   })
      ->at(bits);
}

}  // namespace sunzi::detail
