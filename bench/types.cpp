// sunzi_gemm from the caller's numbers to the caller's, beside Eigen on the same arrays, and beside
// nfloat on its own.
#include <fmt/core.h>
#include <mpfr.h>
#include <sunzi.h>

#include <span>

#include "eigen_peers.hpp"
#include "suites.hpp"

namespace sunzi::bench {
namespace {

using std::size_t;

/// An n×n matrix of one of the C interface's types.
class Typed {
 public:
  Typed(int type, size_t n, size_t bits) : numbers_(n * n) {
    view = {numbers_.data(), type, n, n, 1, static_cast<std::ptrdiff_t>(n)};
    for (size_t e = 0; e < n * n && type == SUNZI_MPFR; ++e)
      mpfr_init2(&numbers_[e], static_cast<mpfr_prec_t>(bits));
  }
  Typed(const Typed&) = delete;
  Typed& operator=(const Typed&) = delete;
  ~Typed() {
    for (size_t e = 0; e < numbers_.size() && view.type == SUNZI_MPFR; ++e)
      mpfr_clear(&numbers_[e]);
  }

  sunzi_matrix view{};

 private:
  std::vector<__mpfr_struct> numbers_;  // which is room for any of the types
};

sunzi_matrix view_of(const Integers& values, size_t n) {
  return {const_cast<mpz_class*>(values.data()), SUNZI_MPZ, n, n,
          static_cast<std::ptrdiff_t>(n),        1};
}

/// to = from·2^twos, rounded.
void convert(const sunzi_matrix& from, long twos, const sunzi_matrix& to) {
  const Typed scale(SUNZI_MPFR, from.rows, 2);
  auto* const entries = static_cast<__mpfr_struct*>(scale.view.data);
  for (size_t e = 0; e < from.rows * from.rows; ++e)
    mpfr_set_ui_2exp(entries + e, e % (from.rows + 1) == 0 ? 1 : 0, twos, MPFR_RNDN);
  require_agreement(sunzi_gemm('N', 'N', nullptr, &from, &scale.view, nullptr, &to) == SUNZI_OK,
                    "a conversion");
}

void race_type(const char* name, int type, size_t n, size_t bits) {
  // Uniform in (−1, 1), and with all bits of each mantissa in use.
  const size_t wide = (bits + 63) / 64 * 64;
  const auto point = static_cast<long>(wide + 64);
  const Typed a(type, n, bits);
  const Typed b(type, n, bits);
  const Typed c(type, n, bits);
  const Typed d(type, n, bits);
  ProductCase problem{n, wide + 64, random_integers(n * n, wide + 64, 1),
                      random_integers(n * n, wide + 64, 2)};
  convert(view_of(problem.a, n), -point, a.view);
  convert(view_of(problem.b, n), -point, b.view);

  Integers exact(n * n);
  const sunzi_matrix left = view_of(problem.a, n);
  const sunzi_matrix right = view_of(problem.b, n);
  const sunzi_matrix sums = view_of(exact, n);
  sunzi_gemm('N', 'N', nullptr, &left, &right, nullptr, &sums);
  const auto check = [&](const Typed& found, const char* who) {
    const Integers values(n * n);
    convert(found.view, 2 * point, view_of(values, n));
    const mpz_class tolerance = mpz_class(n) << (2 * problem.bits - bits + 4);
    for (size_t e = 0; e < n * n; ++e)
      require_agreement(abs(values[e] - exact[e]) < tolerance, who);
  };

  std::vector<Contender> contenders = float_peers(problem, exact, wide);
  contenders.push_back({"Eigen",
                        [&] { eigen_product(type, n, a.view.data, b.view.data, d.view.data); },
                        true, [&] { check(d, "Eigen"); }});
  contenders.push_back({name,
                        [&] { sunzi_gemm('N', 'N', nullptr, &a.view, &b.view, nullptr, &c.view); },
                        false, [&] { check(c, "Sunzi"); }});
  race(contenders, 5);
  const double ours = contenders.back().seconds;
  for (const Contender& peer : std::span(contenders).first(contenders.size() - 1)) {
    fmt::print("| {} | {} | {:.1f} | {} | {:.0f} | {:.1f}× |\n", n, name, 1e3 * ours, peer.name,
               1e3 * peer.seconds, peer.seconds / ours);
  }
}

}  // namespace

void bench_types(std::vector<Cell> cells) {
  if (cells.empty()) cells = {{512, 113}, {512, 106}, {512, 256}};
  sunzi_set_threads(1);
  fmt::print(
      "| n | type | Sunzi, ms | peer | ms | ratio |\n| --- | --- | --- | --- | --- | --- |\n");
  for (const auto [n, bits] : cells) {
    bits == 113   ? race_type("binary128", SUNZI_BINARY128, n, bits)
    : bits == 106 ? race_type("double-double", SUNZI_DOUBLE_DOUBLE, n, bits)
                  : race_type(fmt::format("MPFR, {} bits", bits).c_str(), SUNZI_MPFR, n, bits);
  }
}

}  // namespace sunzi::bench
