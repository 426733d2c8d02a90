// The matrix product beside FLINT's fastest, and its memory.
#include <fmt/core.h>
#include <sys/resource.h>

#include "alu/residues.hpp"
#include "suites.hpp"
#include "sunzi/gmp.hpp"
#include "sunzi/sunzi.hpp"

namespace sunzi::bench {
namespace {

using std::size_t;

/// The fractions X/F, which are below 1 in size.
Matrix matrix_of_units(const Format& format, const Integers& units, size_t n) {
  Array<Integer> integers = from_mpz<Integer>(format, units);
  return {detail::wrap<Array<Fixed>>(std::move(detail::Access::value(integers))), n, n};
}

/// From GMP integers to GMP integers, exactly: what fmpz_mat_mul computes.
void converted_product(const ProductCase& problem, Integers& c) {
  const size_t n = problem.n;
  const Format format = Format::bits(2 * problem.bits + std::bit_width(n - 1), 0);
  const Matrix a(from_mpz<Fixed>(format, problem.a), n, n);
  const Matrix b(from_mpz<Fixed>(format, problem.b), n, n);
  to_mpz((a * b).entries(), c);
}

/// Whether each entry is within half a unit of exact/F.
bool is_rounded(const Matrix& c, const Integers& exact) {
  const auto& value = detail::Access::value(c.entries());
  const mpz_class& scale = value.residues.system()->fraction()->range();
  Integers units(exact.size());
  to_mpz(detail::wrap<Array<Integer>>(value), units);
  return std::ranges::equal(units, exact, [&](const mpz_class& x, const mpz_class& y) {
    return 2 * abs(x * scale - y) <= scale;
  });
}

}  // namespace

void bench_matmul(std::vector<Cell> cells) {
  if (cells.empty()) {
    cells = {{16, 256},  {64, 256},  {256, 128},  {256, 256},
             {512, 256}, {64, 1024}, {256, 1024}, {256, 4096}};
  }
  fmt::print(
      "| n | bits | fastest peer | ms | in residues, ms | ratio | with conversion, ms | ratio | "
      "two threads |\n"
      "| --- | --- | --- | --- | --- | --- | --- | --- | --- |\n");
  std::vector<double> in_residues;
  std::vector<double> converted;
  for (const Cell cell : cells) {
    const size_t n = cell.n;
    const ProductCase problem{n, cell.bits, random_integers(n * n, cell.bits, 1),
                              random_integers(n * n, cell.bits, 2)};
    const Format format = Format::bits(16, cell.bits);
    const Matrix a = matrix_of_units(format, problem.a, n);
    const Matrix b = matrix_of_units(format, problem.b, n);
    Matrix c = a * b;
    Integers exact(n * n);
    converted_product(problem, exact);
    require_agreement(is_rounded(c, exact), "Sunzi's two products");

    std::vector<Contender> contenders{{"residues", [&] { c = a * b; }},
                                      {"converted", [&] { converted_product(problem, exact); }},
                                      {"threads", [&] {
                                         set_threads(2);
                                         c = a * b;
                                         set_threads(1);
                                       }}};
    for (Contender& peer : product_peers(problem, exact)) contenders.push_back(std::move(peer));
    race(contenders);
    const Contender& peer = fastest_peer(contenders);
    in_residues.push_back(peer.seconds / contenders[0].seconds);
    converted.push_back(peer.seconds / contenders[1].seconds);
    fmt::print("| {} | {} | {} | {:.4g} | {:.4g} | {:.1f}× | {:.4g} | {:.1f}× | {:.2f}× |\n", n,
               cell.bits, peer.name, 1e3 * peer.seconds, 1e3 * contenders[0].seconds,
               in_residues.back(), 1e3 * contenders[1].seconds, converted.back(),
               contenders[0].seconds / contenders[2].seconds);
  }
  fmt::print(
      "\nGeometric means: {:.1f}× in residues, {:.1f}× with conversion. All results agree.\n",
      geometric_mean(in_residues), geometric_mean(converted));
}

void bench_memory(std::vector<Cell> cells) {
  if (cells.empty()) cells = {{1024, 256}};
  fmt::print(
      "| n | bits | three matrices, MB | peak of the process, MB | ratio |\n| --- | --- | --- | "
      "--- | --- |\n");
  for (const Cell cell : cells) {  // ascending, since the peak never falls
    const Format format = Format::bits(16, cell.bits);
    // Entries are set from a small pool, so that no binary copy of a matrix is ever held.
    const Matrix pool = matrix_of_units(format, random_integers(size_t{31} * 31, cell.bits, 1), 31);
    Matrix a(format, cell.n, cell.n);
    for (size_t e = 0; e < cell.n * cell.n; ++e)
      a.set(e / cell.n, e % cell.n, pool.entries()[e % pool.entries().size()]);
    const Matrix b = transpose(a);
    const Matrix c = a * b;
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    const auto peak = static_cast<double>(usage.ru_maxrss) * 1024;
    const auto three = static_cast<double>(3 * c.entries().size() * format.moduli().size() *
                                           sizeof(detail::Digit));
    fmt::print("| {} | {} | {:.0f} | {:.0f} | {:.2f} |\n", cell.n, cell.bits, three / 1e6,
               peak / 1e6, peak / three);
  }
}

}  // namespace sunzi::bench
