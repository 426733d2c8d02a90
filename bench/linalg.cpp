// The proven functions, from exact input to decimal results, beside Arb's.
#include <fmt/core.h>

#include <cmath>

#include "suites.hpp"
#include "sunzi/gmp.hpp"
#include "sunzi/linalg.hpp"

namespace sunzi::bench {
namespace {

using std::size_t;

RationalMatrix fractions(const Integers& values, size_t rows, size_t columns, size_t bits) {
  RationalMatrix a(rows, columns);
  for (size_t e = 0; e < rows * columns; ++e)
    a.set(e / columns, e % columns, from_mpq(mpq_class(values[e], mpz_class(1) << bits)));
  return a;
}

}  // namespace

void bench_linalg(std::vector<Cell> cells) {
  if (cells.empty()) cells = {{256, 256}, {512, 256}, {256, 1024}};
  fmt::print(
      "| n | bits | function | Sunzi, ms | peer | ms | ratio |\n| --- | --- | --- | --- | --- | "
      "--- | --- |\n");
  for (const Cell cell : cells) {
    const size_t n = cell.n;
    const ProductCase problem{n, cell.bits, random_integers(n * n, cell.bits, 1),
                              random_integers(n, cell.bits, 2)};
    const RationalMatrix a = fractions(problem.a, n, n, cell.bits);
    const RationalMatrix b = fractions(problem.b, n, 1, cell.bits);
    const auto digits =
        static_cast<size_t>(std::ceil(static_cast<double>(cell.bits) * std::log10(2.0)));
    const std::vector<std::pair<std::string, std::function<Rational()>>> functions{
        {"solve", [&] { return solve(a, b, digits)(0, 0); }},
        {"inv", [&] { return inv(a, digits)(0, 0); }},
        {"det", [&] { return det(a, digits); }},
        {"expm", [&] { return expm(a, digits)(0, 0); }}};
    for (const auto& [name, function] : functions) {
      std::vector<Contender> contenders = linalg_peers(problem, name, to_mpq(function()));
      contenders.push_back({name, function});
      race(contenders, 1);
      const double ours = contenders.back().seconds;
      if (contenders.size() == 1)
        fmt::print("| {} | {} | {} | {:.0f} | | | |\n", n, cell.bits, name, 1e3 * ours);
      for (const Contender& peer : std::span(contenders).first(contenders.size() - 1)) {
        fmt::print("| {} | {} | {} | {:.0f} | {} | {:.0f} | {:.1f}× |\n", n, cell.bits, name,
                   1e3 * ours, peer.name, 1e3 * peer.seconds, peer.seconds / ours);
      }
    }
  }
}

}  // namespace sunzi::bench
