// The product's own choices: where Strassen's step pays, and what special operands cost.
#include <fmt/core.h>

#include "matrix/plane_product.hpp"
#include "matrix/product.hpp"
#include "operands.hpp"
#include "product/complex_product.hpp"
#include "suites.hpp"

namespace sunzi::bench {
namespace {

using std::size_t;

const detail::Residues& residues_of(const Matrix& a) {
  return detail::Access::value(a.entries()).residues;
}

/// Decimals with that many bits, of which one in `spacing` is not zero.
RationalMatrix random_decimals(Cell cell, size_t spacing, unsigned long seed) {
  const Integers values = random_integers(cell.n * cell.n, cell.bits, seed);
  RationalMatrix a(cell.n, cell.n);
  for (size_t e = 0; e < values.size(); ++e) {
    if (values[e] % spacing == 0) a.set(e / cell.n, e % cell.n, values[e].get_str() + "e-70");
  }
  return a;
}

}  // namespace

void bench_strassen(std::vector<Cell> cells) {
  if (cells.empty()) {
    for (const size_t n : {96U, 128U, 160U, 192U, 224U, 256U, 320U, 384U, 512U, 1024U})
      cells.push_back({n, 128});
  }
  fmt::print("| n | plain, ms | speed-up of one step | as tuned |\n| --- | --- | --- | --- |\n");
  for (const Cell cell : cells) {
    const size_t n = cell.n;
    const Matrix a = random_matrix(n, cell.bits, 1);
    const Matrix b = random_matrix(n, cell.bits, 2);
    const detail::Base& base = base_of(residues_of(a));
    std::vector<detail::Residues> c(3, residues_of(a));
    std::vector<Contender> contenders;
    for (const size_t side : {n + 1, std::max<size_t>(n, 32), detail::tuning::strassen_side}) {
      const detail::Planes out = planes(c[contenders.size()]);
      contenders.push_back({"planes", [&, side, out] {
                              for (size_t i = 0; i < base.size(); ++i) {
                                plane_product(
                                    plane_of(base, i, {n, n, n}, planes(residues_of(a)).plane(i),
                                             planes(residues_of(b)).plane(i), out.plane(i)),
                                    nullptr, side);
                              }
                            }});
    }
    race(contenders, 9);
    for (const detail::Residues& x : c)
      require_agreement(same_digits(base.size(), planes(x), planes(c[0])), "Strassen's product");
    fmt::print("| {} | {:.4g} | {:.2f}× | {:.2f}× |\n", n, 1e3 * contenders[0].seconds,
               contenders[0].seconds / contenders[1].seconds,
               contenders[0].seconds / contenders[2].seconds);
  }
}

void bench_shapes(std::vector<Cell> cells) {
  if (cells.empty()) cells = {{512, 256}};
  fmt::print("| n | bits | product | ms | of the dense one |\n| --- | --- | --- | --- | --- |\n");
  for (const Cell cell : cells) {
    const auto table = [&](std::vector<Contender> contenders) {
      race(contenders);
      for (const Contender& c : contenders) {
        fmt::print("| {} | {} | {} | {:.3g} | {:.3f} |\n", cell.n, cell.bits, c.name,
                   1e3 * c.seconds, c.seconds / contenders[0].seconds);
      }
    };
    const Matrix a = random_matrix(cell.n, cell.bits, 1);
    const Matrix b = random_matrix(cell.n, cell.bits, 2);
    const Matrix transposed = transpose(a);
    const auto thin = [&](size_t columns) {
      return Matrix(detail::wrap<Array<Fixed>>({take(residues_of(b), 0, cell.n * columns)}), cell.n,
                    columns);
    };
    const Format format = a.format();
    const Matrix narrow = matrix_of_units(format, random_integers(cell.n * cell.n, 53, 3), cell.n);
    const auto times = [](Matrix x, Matrix y) {
      return [x = std::move(x), y = std::move(y)] { static_cast<void>(x * y); };
    };
    table({{"dense, in residues", times(a, b)},
           {"AᵀA", times(transposed, a)},
           {"53-bit entries in one factor", times(a, narrow)},
           {"16 columns", times(a, thin(16))},
           {"4 columns", times(a, thin(4))},
           {"matrix by vector", times(a, thin(1))}});

    const RationalMatrix x = random_decimals(cell, 1, 1);
    const RationalMatrix y = random_decimals(cell, 1, 2);
    RationalMatrix spiked = x;
    for (size_t k = 1; k <= 8; ++k)
      spiked.set(k * 37 % cell.n, k * 91 % cell.n, k % 2 == 0 ? "1e3000" : "1e-3000");
    const auto exactly = [](RationalMatrix p, RationalMatrix q) {
      return [p = std::move(p), q = std::move(q)] { matmul(p, q); };
    };
    const auto complex = [&](detail::ComplexWay way) {
      const auto z = detail::Exacts::of_parts(2, [&](size_t p) { return p == 0 ? x : y; });
      return [z, way] {
        require_agreement(dense_complex_product(z, z, all_digits, way).has_value(),
                          "a complex product");
      };
    };
    table({{"dense, from exact decimals", exactly(x, y)},
           {"complex, in two split planes", complex(detail::ComplexWay::split)},
           {"complex, in three real products", complex(detail::ComplexWay::three)},
           {"8 entries of 10^±3000", exactly(spiked, y)},
           {"1% of the entries not zero",
            exactly(random_decimals(cell, 100, 1), random_decimals(cell, 100, 2))}});
  }
}

}  // namespace sunzi::bench
