// Beside MPFR: single operations, on arrays and on single values, and the filter.
#include <fmt/core.h>
#include <mpfr.h>

#include "suites.hpp"
#include "sunzi/gmp.hpp"
#include "sunzi/sunzi.hpp"

namespace sunzi::bench {
namespace {

using std::size_t;

class Floats {
 public:
  Floats(const Array<Fixed>& values, size_t bits) : floats_(values.size()) {
    const std::vector<Rational> exact = values.to_rational();
    for (size_t e = 0; e < floats_.size(); ++e) {
      mpfr_init2(&floats_[e], static_cast<mpfr_prec_t>(bits));
      mpfr_set_q(&floats_[e], to_mpq(exact[e]).get_mpq_t(), MPFR_RNDN);
    }
  }
  Floats(const Floats&) = delete;
  Floats& operator=(const Floats&) = delete;
  ~Floats() {
    for (auto& x : floats_) mpfr_clear(&x);
  }

  mpfr_ptr operator[](size_t e) { return &floats_[e]; }

  /// Whether entry e has all but the last 24 bits of x.
  bool agrees(size_t e, const Fixed& x) {
    mpq_class value;
    mpfr_get_q(value.get_mpq_t(), &floats_[e]);
    return mpq_class(abs(value - to_mpq(x.to_rational()))
                     << static_cast<mp_bitcnt_t>(mpfr_get_prec(&floats_[e]) - 24)) < 1;
  }

 private:
  std::vector<__mpfr_struct> floats_;
};

/// Of size 1/64 to 1, so that quotients stay small.
Array<Fixed> random_fractions(const Format& format, Cell cell, unsigned long seed) {
  std::vector<Rational> values;
  const mpz_class one = mpz_class(1) << cell.bits;
  for (const mpz_class& x : random_integers(cell.n, cell.bits, seed)) {
    values.push_back(from_mpq(mpq_class(abs(x) < one / 64 ? x + one / 2 : x, one)));
  }
  return {format, values};
}

void bench_cell(Cell cell) {
  const Format format = Format::bits(16, cell.bits);
  const Array<Fixed> a = random_fractions(format, cell, 1);
  const Array<Fixed> b = random_fractions(format, cell, 2);
  const Array<Fixed> positive = abs(a);
  Floats x(a, cell.bits);
  Floats y(b, cell.bits);
  Floats size(positive, cell.bits);
  Floats z(a, cell.bits);
  Array<Fixed> c;
  Fixed single;

  // `ours` and `theirs` leave their first result in c or `single`, and in z.
  const auto row = [&](const char* name, size_t count, const std::function<void()>& ours,
                       const auto& theirs) {
    c = {};
    std::vector<Contender> contenders{{"sunzi", ours},
                                      {"mpfr",
                                       [&] {
                                         for (size_t e = 0; e < count; ++e) theirs(e);
                                       },
                                       true}};
    race(contenders);
    require_agreement(z.agrees(0, c.size() > 0 ? c[0] : single), name);
    const double scale = 1e9 / static_cast<double>(count);
    fmt::print("| {} | {} | {:.1f} | {:.1f} | {:.2f}× |\n", cell.bits, name,
               contenders[0].seconds * scale, contenders[1].seconds * scale,
               contenders[1].seconds / contenders[0].seconds);
  };
  const size_t n = cell.n;
  row(
      "add", n, [&] { c = a + b; }, [&](size_t e) { mpfr_add(z[e], x[e], y[e], MPFR_RNDN); });
  row(
      "multiply", n, [&] { c = a * b; }, [&](size_t e) { mpfr_mul(z[e], x[e], y[e], MPFR_RNDN); });
  row(
      "divide", n, [&] { c = a / b; }, [&](size_t e) { mpfr_div(z[e], x[e], y[e], MPFR_RNDN); });
  row(
      "square root", n, [&] { c = sqrt(positive); },
      [&](size_t e) { mpfr_sqrt(z[e], size[e], MPFR_RNDN); });
  row(
      "exp", n, [&] { c = exp(a); }, [&](size_t e) { mpfr_exp(z[e], x[e], MPFR_RNDN); });
  row(
      "log", n, [&] { c = log(positive); }, [&](size_t e) { mpfr_log(z[e], size[e], MPFR_RNDN); });
  row(
      "dot product", n, [&] { single = dot(a, b); },
      [&](size_t e) {
        if (e == 0) mpfr_set_zero(z[0], 1);
        mpfr_fma(z[0], x[e], y[e], z[0], MPFR_RNDN);
      });
  std::vector<int> order;
  row(
      "compare", n, [&] { order = compare(a, b), single = order[0]; },
      [&](size_t e) {
        const int sign = mpfr_cmp(x[e], y[e]);
        if (e == 0) mpfr_set_si(z[0], sign > 0 ? 1 : -1, MPFR_RNDN);
      });

  std::vector<Fixed> u;
  std::vector<Fixed> v;
  for (size_t e = 0; e < std::min<size_t>(n, 64); ++e) {
    u.push_back(a[e]);
    v.push_back(b[e]);
  }
  const auto singles = [&](auto operation) {
    return [&, operation] {
      for (size_t e = u.size(); e-- > 0;) single = operation(u[e], v[e]);
    };
  };
  row("single add", u.size(), singles(std::plus()),
      [&](size_t e) { mpfr_add(z[e], x[e], y[e], MPFR_RNDN); });
  row("single multiply", u.size(), singles(std::multiplies()),
      [&](size_t e) { mpfr_mul(z[e], x[e], y[e], MPFR_RNDN); });
  row("single divide", u.size(), singles(std::divides()),
      [&](size_t e) { mpfr_div(z[e], x[e], y[e], MPFR_RNDN); });
}

}  // namespace

void bench_fir(std::vector<Cell> cells) {
  if (cells.empty()) cells = {{512, 256}};
  fmt::print(
      "| taps | bits | Sunzi, ns an output | mpfr_fma | speed-up |\n| --- | --- | --- | --- | --- "
      "|\n");
  for (const Cell cell : cells) {
    // MPFR computes the last few outputs only, which have every tap.
    const size_t samples = 16384 + cell.n;
    const size_t checked = 256;
    const Format format = Format::bits(16, cell.bits);
    const Array<Fixed> taps = random_fractions(format, cell, 1);
    const Array<Fixed> signal = random_fractions(format, {samples, cell.bits}, 2);
    Floats h(taps, cell.bits);
    Floats x(signal, cell.bits);
    Floats y(signal, cell.bits);
    Array<Fixed> out;
    const auto by_mpfr = [&] {
      for (size_t t = samples - checked; t < samples; ++t) {
        mpfr_set_zero(y[t], 1);
        for (size_t k = 0; k < cell.n; ++k) mpfr_fma(y[t], h[k], x[t - k], y[t], MPFR_RNDN);
      }
    };
    std::vector<Contender> contenders{{"sunzi", [&] { out = fir(taps, signal); }},
                                      {"mpfr", by_mpfr, true}};
    race(contenders);
    for (size_t t = samples - checked; t < samples; ++t)
      require_agreement(y.agrees(t, out[t]), "fir");
    const double ours = 1e9 * contenders[0].seconds / static_cast<double>(samples);
    const double theirs = 1e9 * contenders[1].seconds / checked;
    fmt::print("| {} | {} | {:.0f} | {:.0f} | {:.0f}× |\n", cell.n, cell.bits, ours, theirs,
               theirs / ours);
  }
}

void bench_alu(std::vector<Cell> cells) {
  if (cells.empty()) cells = {{4096, 256}, {4096, 1024}};
  fmt::print(
      "| bits | operation | Sunzi, ns | MPFR {}, ns | speed-up |\n| --- | --- | --- | --- | --- "
      "|\n",
      mpfr_get_version());
  for (const Cell cell : cells) bench_cell(cell);
}

}  // namespace sunzi::bench
