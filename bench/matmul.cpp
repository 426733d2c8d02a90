// The matrix product beside FLINT's fastest.
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "format/system.hpp"
#include "io/output_file.hpp"
#include "kernels/kernels.hpp"
#include "operands.hpp"
#include "product/integer_product.hpp"
#include "study/plot.hpp"
#include "suites.hpp"

namespace sunzi::bench {
namespace {

using std::size_t;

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

/// The tile at its best: one 14-bit modulus, long sums, and everything in cache.
class Peak {
 public:
  static constexpr size_t rows = 192;
  static constexpr size_t inner = 480;
  static constexpr size_t columns = 64;
  static constexpr double multiply_adds = rows * inner * columns;

  void operator()() {
    detail::kernels().product({{tables_, 0, 1},
                               a_.data(),
                               inner,
                               a_.data(),
                               columns,
                               c_.data(),
                               columns,
                               rows,
                               inner,
                               columns,
                               detail::product_budget(modulus, modulus / 2),
                               false});
  }

 private:
  static constexpr int modulus = 16381;
  detail::Moduli::Tables tables_{std::vector{modulus}};
  std::vector<detail::Digit> a_ =
      std::vector<detail::Digit>(rows * inner + detail::max_lanes, 1234);
  std::vector<detail::Digit> c_ = a_;
};

std::vector<Cell> matmul_grid() {
  std::vector<Cell> cells;
  for (const size_t n : {16U, 64U, 256U, 512U, 1024U}) {
    for (const size_t bits : {128U, 256U, 1024U, 4096U}) cells.push_back({n, bits});
  }
  cells.pop_back();
  return cells;
}

/// By bits, and then in residues before with conversion.
using Curves = std::map<std::pair<size_t, bool>, std::vector<study::Point>>;

void write_plot(const char* path, const Curves& curves) {
  study::Plot plot{"matmul",
                   "Matrix product on one core, beside " + peer_version(),
                   {"order of the matrices, n", study::Axis::Scale::powers_of_two},
                   {"times as fast as FLINT's fastest routine"}};
  for (const auto& [key, points] : curves) {
    plot.series.push_back(
        {fmt::format("{} bits{}", key.first, key.second ? ", with conversion" : ""), key.second,
         points});
  }
  detail::OutputFile file(path);
  file.write(svg_of(plot));
  file.commit();
}

}  // namespace

void bench_matmul(std::vector<Cell> cells) {
  if (cells.empty()) cells = matmul_grid();
  fmt::print(
      "| n | bits | fastest peer | ms | in residues, ms | ratio | of the peak | with conversion, "
      "ms | ratio |\n"
      "| --- | --- | --- | --- | --- | --- | --- | --- | --- |\n");
  std::vector<double> in_residues;
  std::vector<double> converted;
  std::vector<double> peaks;
  Curves curves;
  for (const Cell cell : cells) {
    const size_t n = cell.n;
    const ProductCase problem{n, cell.bits, random_integers(n * n, cell.bits, 1),
                              random_integers(n * n, cell.bits, 2)};
    const Format format = Format::bits(16, cell.bits);
    const Matrix a = matrix_of_units(format, problem.a, n);
    const Matrix b = matrix_of_units(format, problem.b, n);
    Matrix c = a * b;
    // From GMP integers to GMP integers, exactly: what fmpz_mat_mul computes.
    detail::IntegerMatrix x(n, n);
    detail::IntegerMatrix y(n, n);
    x.entries = problem.a;
    y.entries = problem.b;
    detail::IntegerMatrix exact = integer_product(x, y);
    require_agreement(is_rounded(c, exact.entries), "Sunzi's two products");

    std::vector<Contender> contenders{{"residues", [&] { c = a * b; }},
                                      {"converted", [&] { integer_product(x, y, exact); }},
                                      {"peak", Peak()}};
    for (Contender& peer : product_peers(problem, exact.entries))
      contenders.push_back(std::move(peer));
    race(contenders, n * n * n * cell.bits > 200'000'000'000 ? 2 : 3);
    const Contender& peer = fastest_peer(contenders);
    const double ours = peer.seconds / contenders[0].seconds;
    const double theirs = peer.seconds / contenders[1].seconds;
    peaks.push_back(Peak::multiply_adds / contenders[2].seconds);
    const double rate =
        static_cast<double>(format.moduli().size() * n * n * n) / contenders[0].seconds;
    fmt::print("| {} | {} | {} | {:.5g} | {:.4g} | {:.1f}× | {:.0f}% | {:.4g} | {:.1f}× |\n", n,
               cell.bits, peer.name, 1e3 * peer.seconds, 1e3 * contenders[0].seconds, ours,
               100 * rate / peaks.back(), 1e3 * contenders[1].seconds, theirs);
    curves[{cell.bits, false}].push_back({static_cast<double>(n), ours});
    curves[{cell.bits, true}].push_back({static_cast<double>(n), theirs});
    if (n < 64) continue;
    in_residues.push_back(ours);
    converted.push_back(theirs);
  }
  fmt::print(
      "\nAll results agree. The tile's peak was {:.1f} to {:.1f} billion multiply-adds a second.\n",
      std::ranges::min(peaks) / 1e9, std::ranges::max(peaks) / 1e9);
  if (const char* const path = std::getenv("SUNZI_PLOT")) write_plot(path, curves);
  if (in_residues.empty()) return;
  fmt::print("Geometric means from n = 64 up: {:.1f}× in residues, {:.1f}× with conversion.\n",
             geometric_mean(in_residues), geometric_mean(converted));
}

}  // namespace sunzi::bench
