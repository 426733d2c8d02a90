#include "modular/polynomials.hpp"

#include "exact/scaling.hpp"
#include "modular/images.hpp"
#include "proof/grid.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

Gaussian operator*(const Gaussian& a, const Gaussian& b) {
  return {a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real};
}

void add_to(Gaussian& a, const Gaussian& b) {
  a.real += b.real;
  a.imag += b.imag;
}

IntegerList listed(const Polynomial& p, size_t parts) {
  IntegerList list;
  for (const Gaussian& c : p.coefficients()) {
    for (size_t part = 0; part < parts; ++part) {
      const mpz_class& x = part == 0 ? c.real : c.imag;
      list.append({mpz_limbs_read(x.get_mpz_t()), mpz_size(x.get_mpz_t())}, sgn(x) < 0);
    }
  }
  return list;
}

/// The monic common divisor times the leading coefficient of a. Unlucky primes give a higher
/// degree.
Image euclid(LaneMatrix a, LaneMatrix b) {
  Primes& primes = *a.primes;
  const LaneMatrix scratch(primes, 1, 2);
  scratch.set(0, a[a.columns - 1]);
  primes.require_nonzero(scratch[0]);
  primes.require_nonzero(b[b.columns - 1]);
  while (b.columns > 0) {
    primes.require_nonzero(b[b.columns - 1]);
    scratch.set(1, b[b.columns - 1]);
    primes.invert(scratch[1]);
    primes.multiply(b.across(0, 0), scratch.only(1), b.across(0, 0), b.columns);
    for (; a.columns >= b.columns; --a.columns) {
      primes.subtract_product(a.only(a.columns - 1), b.only(0), a.only(a.columns - b.columns), 1, 1,
                              b.columns - 1);
    }
    while (a.columns > 0 && primes.is_zero(a[a.columns - 1])) --a.columns;
    std::swap(a, b);
  }
  primes.multiply(a.across(0, 0), scratch.only(0), a.across(0, 0), a.columns);
  return {{{0}, {a.columns - 1}}, std::move(a)};
}

}  // namespace

Polynomial::Polynomial(std::vector<Gaussian> coefficients) : c_(std::move(coefficients)) {
  while (c_.back().zero()) c_.pop_back();
  const Gaussian turn = sgn(c_.back().imag) == 0 ? Gaussian{sgn(c_.back().real)}
                                                 : Gaussian{c_.back().real, -c_.back().imag};
  mpz_class content;
  for (auto c = c_.rbegin(); c != c_.rend(); ++c) {
    if (turn != Gaussian{1}) *c = *c * turn;
    if (content != 1) content = gcd(gcd(content, c->real), c->imag);
  }
  for (size_t k = 0; k < c_.size() && content != 1; ++k)
    c_[k] = {c_[k].real / content, c_[k].imag / content};
}

Polynomial Polynomial::of(const Exacts& coefficients) {
  const size_t count = coefficients.rows() * coefficients.columns();
  Selection cells(1, 2 * count);
  for (size_t p = 0; p < coefficients.parts(); ++p)
    std::ranges::copy(entries_of(coefficients.part(p)), &cells(0, p * count));
  Scaled whole = scale_to_integers(cells, Along::rows);
  std::vector<Gaussian> all;
  for (size_t k = count; k-- > 0;)
    all.push_back({std::move(whole.integers(0, k)), std::move(whole.integers(0, count + k))});
  return Polynomial(std::move(all));
}

bool Polynomial::is_real() const {
  return std::ranges::all_of(c_, [](const Gaussian& c) { return sgn(c.imag) == 0; });
}

Polynomial Polynomial::mirrored(size_t part, const Exact& t) const {
  // The conjugate polynomial at 2t − x, or at x − 2it: (shift + slope·x)/q, by Horner's rule.
  const mpq_class twice = 2 * to_mpq(t);
  const Gaussian shift = part == 0 ? Gaussian{twice.get_num()} : Gaussian{0, -twice.get_num()};
  const Gaussian slope{part == 0 ? mpz_class(-twice.get_den()) : twice.get_den()};
  std::vector<Gaussian> sum(c_.size());
  Gaussian power{1};
  for (size_t k = c_.size(); k-- > 0; power.real *= twice.get_den()) {
    for (size_t j = degree() - k; j > 0; --j) {
      sum[j] = sum[j] * shift;
      add_to(sum[j], sum[j - 1] * slope);
    }
    sum[0] = sum[0] * shift;
    add_to(sum[0], Gaussian{c_[k].real, -c_[k].imag} * power);
  }
  return Polynomial(std::move(sum));
}

std::optional<Polynomial> Polynomial::over(const Polynomial& divisor) const {
  if (divisor.degree() > degree()) return std::nullopt;
  // Times the divisor's leading coefficient, the quotient has integers, by Gauss's lemma.
  const mpz_class& lead = divisor.c_.back().real;
  std::vector<Gaussian> rest;
  for (const Gaussian& c : c_) rest.push_back(c * Gaussian{lead});
  std::vector<Gaussian> quotient(degree() - divisor.degree() + 1);
  for (size_t k = quotient.size(); k-- > 0;) {
    const Gaussian& top = rest[k + divisor.degree()];
    quotient[k] = {top.real / lead, top.imag / lead};
    const Gaussian opposite{-quotient[k].real, -quotient[k].imag};
    for (size_t j = 0; j <= divisor.degree(); ++j) add_to(rest[k + j], opposite * divisor.c_[j]);
    if (!top.zero()) return std::nullopt;
  }
  if (!std::ranges::all_of(rest, &Gaussian::zero)) return std::nullopt;
  return Polynomial(std::move(quotient));
}

Polynomial common_divisor(const Polynomial& a, const Polynomial& b) {
  if (a == b) return a;
  const size_t parts = a.is_real() && b.is_real() ? 1 : 2;
  const std::array lists{listed(a, parts), listed(b, parts)};
  const auto count = static_cast<double>(a.degree() + 1);
  Images images(parts, 4 * a.degree(),
                20 * count * count + static_cast<double>(lists[0].limb_count()),
                [&](Primes& primes) {
                  return euclid(LaneMatrix::of(primes, lists[0]).joined_parts(),
                                LaneMatrix::of(primes, lists[1]).joined_parts());
                });
  for (double bits = 1;; bits = 2 * images.bits()) {
    images.extend(bits);
    const size_t degree = images.pivots().columns.front();
    if (degree == 0) return Polynomial(std::vector{Gaussian{1}});
    if (images.bits() < static_cast<double>(bit_length(a.coefficients().back().real) + 1)) continue;
    const std::vector<mpz_class> integers = images.integers(index_range(0, degree + 1));
    if (std::ranges::any_of(integers, [&](const mpz_class& x) {
          return static_cast<double>(bit_length(x) + 20) > images.bits();
        }))
      continue;
    std::vector<Gaussian> found;
    for (size_t k = 0; k <= degree; ++k)
      found.push_back({integers[k * parts], parts == 2 ? integers[2 * k + 1] : 0});
    Polynomial divisor(std::move(found));
    if (a.over(divisor) && b.over(divisor)) return divisor;
  }
}

std::vector<Polynomial> repeated_roots(const Polynomial& p) {
  std::vector<Polynomial> all;
  for (Polynomial rest = p; rest.degree() > 0;) {
    report_progress("finding repeated roots",
                    1 - static_cast<double>(rest.degree()) / static_cast<double>(p.degree()));
    std::vector<Gaussian> slope;
    for (size_t k = 1; k <= rest.degree(); ++k)
      slope.push_back(rest.coefficients()[k] * Gaussian{k});
    Polynomial repeated = common_divisor(rest, Polynomial(std::move(slope)));
    all.push_back(rest.over(repeated).value());
    rest = std::move(repeated);
  }
  return all;
}

}  // namespace sunzi::detail
