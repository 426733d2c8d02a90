#include "spectral/floating.hpp"

namespace sunzi::detail {
namespace {

/// x·2^up, towards zero.
void shift_to(mpz_class& to, const mpz_class& x, long up) {
  (up >= 0 ? mpz_mul_2exp : mpz_tdiv_q_2exp)(to.get_mpz_t(), x.get_mpz_t(),
                                             static_cast<mp_bitcnt_t>(std::abs(up)));
}

}  // namespace

Floating::Floating(double log_size, double angle)
    : twos(static_cast<long>(std::floor(log_size)) - 50) {
  const double size = std::exp2(log_size - std::floor(log_size) + 50);
  real = size * std::cos(angle);
  imag = size * std::sin(angle);
}

Bound Floating::size(double factor) const {
  if (zero()) return {};
  const long top = length();
  const auto leading = [&](const mpz_class& x) {
    long own = 0;
    const double mantissa = mpz_get_d_2exp(&own, x.get_mpz_t());
    return mantissa * two_to(std::max(own - top, -100L));
  };
  const double x = leading(real);
  const double y = leading(imag);
  return Bound(std::sqrt(x * x + y * y) * factor, top + twos);
}

Balls Floating::ball(Bound radius) const {
  return generated(1, 1, 2, length(), [&](std::size_t, std::size_t p, Packer& packer) {
    return ball_of(p == 0 ? real : imag, twos, packer).within(radius);
  });
}

void Floating::cut(long bits) {
  const long extra = length() - bits;
  if (extra <= 0) return;
  for (mpz_class* x : {&real, &imag}) shift_to(*x, *x, -extra);
  twos += extra;
}

void Floating::add(const Floating& y, long bits, int sign) {
  if (y.zero()) return;
  if (zero()) twos = y.twos;
  const long top = std::max(twos + length(), y.twos + y.length());
  const long unit = std::max(std::min(twos, y.twos), top - bits);
  thread_local mpz_class other;
  for (const auto part : {&Floating::real, &Floating::imag}) {
    if (twos != unit) shift_to(this->*part, this->*part, twos - unit);
    shift_to(other, y.*part, y.twos - unit);
    sign > 0 ? this->*part += other : this->*part -= other;
  }
  twos = unit;
}

void Floating::multiply(const Floating& y, long bits) {
  thread_local std::array<mpz_class, 2> parts;
  parts[0] = real * y.real;
  mpz_submul(parts[0].get_mpz_t(), imag.get_mpz_t(), y.imag.get_mpz_t());
  parts[1] = real * y.imag;
  mpz_addmul(parts[1].get_mpz_t(), imag.get_mpz_t(), y.real.get_mpz_t());
  real.swap(parts[0]);
  imag.swap(parts[1]);
  twos = zero() ? 0 : twos + y.twos;
  cut(bits);
}

void Floating::invert(long bits) {
  cut(bits + 2);
  thread_local mpz_class square;
  square = real * real;
  mpz_addmul(square.get_mpz_t(), imag.get_mpz_t(), imag.get_mpz_t());
  const long up = length() + bits + 2;
  for (mpz_class* x : {&real, &imag}) {
    shift_to(*x, *x, up);
    *x /= square;
  }
  imag = -imag;
  twos = -twos - up;
}

}  // namespace sunzi::detail
