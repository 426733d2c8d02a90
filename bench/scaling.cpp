// How the product's time and memory grow with its size, and how its time falls with threads.
#include <fmt/core.h>
#include <sys/resource.h>

#include <cmath>

#include "operands.hpp"
#include "suites.hpp"
#include "support/memory.hpp"

extern "C" {
void openblas_set_num_threads(int count);
void cblas_dgemm(int order, int transpose_a, int transpose_b, int m, int n, int k, double alpha,
                 const double* a, int a_stride, const double* b, int b_stride, double beta,
                 double* c, int c_stride);
}

namespace sunzi::bench {

void bench_growth(std::vector<Cell> cells) {
  if (cells.empty()) {
    for (const std::size_t n : {256U, 384U, 512U, 768U, 1024U, 1536U, 2048U, 2560U})
      cells.push_back({n, 128});
  }
  fmt::print(
      "| n | bits | ms | ns per n³ | peak of the process, MB | bytes per n² | of three matrices "
      "|\n| --- | --- | --- | --- | --- | --- | --- |\n");
  for (const Cell cell : cells) {  // ascending, since the peak never falls
    detail::release_kept_storage();
    const Matrix a = random_matrix(cell.n, cell.bits, 1);
    const Matrix b = random_matrix(cell.n, cell.bits, 2);
    std::vector<Contender> product{{"sunzi", [&] { static_cast<void>(a * b); }}};
    race(product);
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    const auto peak = static_cast<double>(usage.ru_maxrss) * 1024;
    const auto n = static_cast<double>(cell.n);
    const auto three = static_cast<double>(3 * a.format().moduli().size() * sizeof(detail::Digit));
    fmt::print("| {} | {} | {:.4g} | {:.3f} | {:.0f} | {:.0f} | {:.2f} |\n", n, cell.bits,
               1e3 * product[0].seconds, 1e9 * product[0].seconds / std::pow(n, 3), peak / 1e6,
               peak / (n * n), peak / (n * n * three));
  }
}

void bench_threads(std::vector<Cell> cells) {
  if (cells.empty()) cells = {{256, 256}, {512, 256}, {1024, 128}, {256, 1024}};
  fmt::print(
      "| n | bits | Sunzi's speed-up | dgemm's | ratio |\n| --- | --- | --- | --- | --- |\n");
  // Large enough for dgemm to scale as well as it can.
  constexpr int side = 1536;
  const std::vector<double> x(std::size_t{side} * side, 0.5);
  std::vector<double> y(x.size());
  for (const Cell cell : cells) {
    const Matrix a = random_matrix(cell.n, cell.bits, 1);
    const Matrix b = random_matrix(cell.n, cell.bits, 2);
    const Matrix expected = a * b;
    Matrix c = a;
    const auto ours = [&](unsigned threads) {
      return Contender{"sunzi", [&, threads] { set_threads(threads), c = a * b; }, false,
                       [&] { require_agreement(c == expected, "threads"); }};
    };
    const auto dgemm = [&](int threads) {
      const auto run = [&, threads] {
        constexpr int by_rows = 101;
        constexpr int as_is = 111;
        openblas_set_num_threads(threads);
        cblas_dgemm(by_rows, as_is, as_is, side, side, side, 1, x.data(), side, x.data(), side, 0,
                    y.data(), side);
      };
      return Contender{"dgemm", run, false,
                       [&] { require_agreement(4 * y.back() == side, "dgemm"); }};
    };
    std::vector contenders{ours(1), ours(2), dgemm(1), dgemm(2)};
    race(contenders, 9);
    const double sunzi = contenders[0].seconds / contenders[1].seconds;
    const double blas = contenders[2].seconds / contenders[3].seconds;
    fmt::print("| {} | {} | {:.2f}× | {:.2f}× | {:.0f}% |\n", cell.n, cell.bits, sunzi, blas,
               100 * sunzi / blas);
  }
}

}  // namespace sunzi::bench
