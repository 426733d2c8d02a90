#include "convert/exact.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "sunzi/error.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// x as a fraction of integers, not in lowest terms.
mpq_class unreduced(const Exact& x) {
  mpq_class q(x.numerator, x.has_denominator() ? x.denominator : mpz_class(1));
  if (x.exponent > 0) q.get_num() *= power_of_ten(static_cast<size_t>(x.exponent));
  if (x.exponent < 0) q.get_den() *= power_of_ten(static_cast<size_t>(-x.exponent));
  return q;
}

/// log₂|x| to within 2, for a moderate exponent.
double rough_bits(const Exact& x) {
  return static_cast<double>(bit_length(x.numerator)) -
         static_cast<double>(bit_length(x.denominator)) +
         static_cast<double>(x.exponent) * std::log2(10.0);
}

}  // namespace

const mpz_class& power_of_ten(size_t n) {
  // The entries of one matrix ask for a few nearby powers again and again.
  thread_local std::array<std::pair<size_t, mpz_class>, 128> recent;
  auto& [exponent, power] = recent[n % recent.size()];
  if (exponent != n || sgn(power) == 0) {
    if (n > 100'000)
      require_memory(3 * static_cast<double>(n), fmt::format("a number of {} digits", n));
    if (n > 2'000'000'000) throw NoMemory("an exact number would have over two billion digits");
    mpz_ui_pow_ui(power.get_mpz_t(), 10, n);
    exponent = n;
  }
  return power;
}

Exact exact_from(double value) {
  if (!std::isfinite(value)) throw std::invalid_argument("NaN and infinity have no exact value");
  return exact_from(mpq_class(value));
}

Exact exact_from(const mpq_class& value) {
  if (sgn(value.get_den()) == 0) throw std::invalid_argument("a fraction has the denominator 0");
  Exact x{value.get_num() * sgn(value.get_den()), {}, 0};
  if (abs(value.get_den()) != 1) x.denominator = abs(value.get_den());
  return x;
}

Exact exact_from(mpz_class mantissa, long twos) {
  if (sgn(mantissa) == 0) return {};
  const auto zeros = static_cast<long>(mpz_scan1(mantissa.get_mpz_t(), 0));
  const long below = std::max(-twos - zeros, 0L);  // the bits of the denominator
  const auto shift = static_cast<mp_bitcnt_t>(std::abs(twos + below));
  if (shift != 0) twos + below > 0 ? mantissa <<= shift : mantissa >>= shift;
  Exact x{std::move(mantissa), {}, 0};
  if (below > 0) mpz_setbit(x.denominator.get_mpz_t(), static_cast<mp_bitcnt_t>(below));
  return x;
}

mpq_class to_mpq(const Exact& x) {
  mpq_class q = unreduced(x);
  q.canonicalize();
  return q;
}

mpz_class to_mpz(const Exact& x) {
  if (!x.zero() && rough_bits(x) < -200)
    throw std::invalid_argument("a number below 1 is not a whole number");
  const mpq_class q = to_mpq(x);
  if (q.get_den() != 1) {
    throw std::invalid_argument(fmt::format("{:.60} is not a whole number", q.get_str()));
  }
  return q.get_num();
}

double to_double(const Exact& x) {
  using Limits = std::numeric_limits<double>;
  if (x.zero()) return 0;
  if (rough_bits(x) < -1100) return sgn(x.numerator) * 0.0;
  const mpq_class q = rough_bits(x) > 1100 ? mpq_class(mpz_class(1) << 1100) : unreduced(x);
  const auto over_power = [&](long k) {  // |x|/2^k
    const auto shift = static_cast<mp_bitcnt_t>(std::abs(k));
    return k >= 0 ? mpq_class(abs(q.get_num()), q.get_den() << shift)
                  : mpq_class(abs(q.get_num()) << shift, q.get_den());
  };
  auto top = static_cast<long>(bit_length(q.get_num()) -
                               bit_length(q.get_den()));  // 2^(top − 1) ≤ |x| < 2^top
  if (const mpq_class r = over_power(top); r.get_num() >= r.get_den()) ++top;
  const long unit = std::max<long>(top, Limits::min_exponent) - Limits::digits;
  const mpq_class r = over_power(unit);
  const double size = std::scalbln(rounded_quotient(r.get_num(), r.get_den()).get_d(), unit);
  if (std::isinf(size)) throw Overflow("overflow: the value is beyond the range of a double");
  return sgn(x.numerator) * size;
}

mpz_class rounded_quotient(const mpz_class& a, const mpz_class& b) {
  mpz_class quotient;
  mpz_class rest;
  mpz_fdiv_qr(quotient.get_mpz_t(), rest.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  rest <<= 1;
  const int side = cmp(rest, b);
  if (side > 0 || (side == 0 && mpz_odd_p(quotient.get_mpz_t()) != 0)) ++quotient;
  return quotient;
}

mpz_class rounded_multiple(const Exact& x, const mpz_class& scale) {
  if (x.exponent == 0 && !x.has_denominator()) return x.numerator * scale;
  const mpq_class q = unreduced(x);
  return rounded_quotient(q.get_num() * scale, q.get_den());
}

bool operator==(const Exact& a, const Exact& b) {
  if (a.zero() || b.zero()) return a.zero() == b.zero();
  if (a.exponent == b.exponent && a.denominator == b.denominator) return a.numerator == b.numerator;
  return compare(a, b) == 0;
}

int compare(const Exact& a, const Exact& b) {
  const int sign = sgn(a.numerator);
  if (sign != sgn(b.numerator) || sign == 0) return std::clamp(sign - sgn(b.numerator), -1, 1);
  const Exact left{a.numerator, a.denominator, a.exponent - b.exponent};
  const double apart = rough_bits(left) - rough_bits({b.numerator, b.denominator});
  if (std::abs(apart) > 8) return apart > 0 ? sign : -sign;
  const mpq_class x = unreduced(left);
  return sgn(x.get_num() * (b.has_denominator() ? b.denominator : 1) - b.numerator * x.get_den());
}

Exact operator+(const Exact& a, const Exact& b) {
  if (a.zero() || b.zero()) return a.zero() ? b : a;
  if (a.has_denominator() || b.has_denominator()) {
    const long tens = std::min(a.exponent, b.exponent);
    Exact sum = exact_from(mpq_class(to_mpq({a.numerator, a.denominator, a.exponent - tens}) +
                                     to_mpq({b.numerator, b.denominator, b.exponent - tens})));
    sum.exponent = sum.zero() ? 0 : tens;
    return sum;
  }
  const Exact& low = a.exponent < b.exponent ? a : b;
  const Exact& high = a.exponent < b.exponent ? b : a;
  const mpz_class& shift = power_of_ten(static_cast<size_t>(high.exponent - low.exponent));
  return {low.numerator + high.numerator * shift, {}, low.exponent};
}

}  // namespace sunzi::detail
