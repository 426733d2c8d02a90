#include "study/products.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "convert/exact.hpp"
#include "sunzi/gmp.hpp"

namespace sunzi::study {
namespace {

using std::size_t;

/// Writes a program. x1 indexes the entries of a result.
class Listing {
 public:
  void add(const std::string& lines) { text_ += lines + "\n"; }

  /// Runs what `body` adds `count` times, counting down in that counter.
  template <class Body>
  void repeat(int counter, size_t count, const Body& body) {
    const int label = labels_++;
    add(fmt::format("set x{}, {}\nloop{}:", counter, count, label));
    body();
    add(fmt::format("loop x{}, loop{}", counter, label));
  }

  void for_entries(size_t count, const std::string& lines) {
    add("set x1, 0");
    repeat(2, count, [&] { add(lines + "\naddi x1, x1, 1"); });
  }

  /// Leaves each sum of products of the matrices at a and b in r0, and then runs `finish`.
  void for_sums(size_t size, size_t a, size_t b, bool normalise_each, const std::string& finish) {
    add(fmt::format("set x1, 0\nset x4, {}\nset x6, {}", a, size));
    repeat(2, size, [&] {
      add(fmt::format("set x5, {}", b));
      repeat(3, size, [&] {
        if (normalise_each) {
          add("clr r0\naddi x7, x4, 0\naddi x8, x5, 0");
          repeat(9, size, [&] {
            add("ld r1, [x7]\nld r2, [x8]\nfmul r1, r1, r2\nadd r0, r0, r1");
            add("addi x7, x7, 1\naddx x8, x8, x6");
          });
        } else {
          add("dot r0, x4, x5, x6, x6");
        }
        add(finish + "\naddi x1, x1, 1\naddi x5, x5, 1");
      });
      add("addx x4, x4, x6");
    });
  }

  rpu::Outcome run(Rig& rig, std::span<const Rational> inputs = {}) const {
    rig.host.load(rpu::Program::assemble(rig.format, text_ + "halt"));
    return rig.run(inputs);
  }

 private:
  std::string text_;
  int labels_ = 0;
};

/// Quarters count from 1 in reading order, and are subtracted if negative; 0 is none.
using Quarters = std::array<int, 2>;
struct StrassenProduct {
  Quarters a, b, c;  ///< c receives (Σ a)·(Σ b)
};
/// The first product that a quarter of c receives is positive.
constexpr std::array<StrassenProduct, 7> strassen_products{{{{1, 4}, {1, 4}, {1, 4}},
                                                            {{3, 4}, {1, 0}, {3, -4}},
                                                            {{1, 0}, {2, -4}, {2, 4}},
                                                            {{4, 0}, {3, -1}, {1, 3}},
                                                            {{1, 2}, {4, 0}, {-1, 2}},
                                                            {{3, -1}, {1, 2}, {4, 0}},
                                                            {{2, -4}, {3, 4}, {1, 0}}}};

/// A, B, C and two spare quarters follow one another, each matrix quarter by quarter.
void add_strassen(Listing& listing, size_t size) {
  const size_t quarter = size * size / 4;
  const auto address = [&](size_t matrix, int which) {
    return (4 * matrix + static_cast<size_t>(std::abs(which)) - 1) * quarter;
  };
  const auto sign = [](int which) { return which < 0 ? "sub" : "add"; };
  const auto factor = [&](size_t matrix, const Quarters& terms) {
    if (terms[1] == 0) return address(matrix, terms[0]);
    const size_t spare = (12 + matrix) * quarter;
    listing.for_entries(
        quarter,
        fmt::format("ld r0, [x1 + {}]\nld r1, [x1 + {}]\n{} r0, r0, r1\nst r0, [x1 + {}]",
                    address(matrix, terms[0]), address(matrix, terms[1]), sign(terms[1]), spare));
    return spare;
  };
  std::array<bool, 5> started{};
  for (const StrassenProduct& product : strassen_products) {
    const size_t a = factor(0, product.a);
    const size_t b = factor(1, product.b);
    std::string finish;
    for (const int which : product.c) {
      if (which == 0) continue;
      finish += std::exchange(started[static_cast<size_t>(std::abs(which))], true)
                    ? fmt::format("ld r1, [x1 + {0}]\n{1} r1, r1, r0\nst r1, [x1 + {0}]\n",
                                  address(2, which), sign(which))
                    : fmt::format("st r0, [x1 + {}]\n", address(2, which));
    }
    listing.for_sums(size / 2, a, b, false, finish);
  }
  listing.for_entries(
      4 * quarter, fmt::format("ld r0, [x1 + {0}]\nnorm r0, r0\nst r0, [x1 + {0}]", address(2, 1)));
}

/// Where entry (i, j) lies within its matrix.
size_t offset_of(Method method, size_t size, size_t i, size_t j) {
  if (method != Method::strassen) return i * size + j;
  const size_t half = size / 2;
  return ((i / half * 2 + j / half) * half + i % half) * half + j % half;
}

/// `factors` has the integers X of A and then of B, and the result those of A·B.
std::vector<mpz_class> expected_product(const Rig& rig, Method method, size_t size,
                                        const std::vector<mpz_class>& factors) {
  const auto at = [&](size_t i, size_t j) { return offset_of(method, size, i, j); };
  const auto normalised = [&](const mpz_class& x) {
    return detail::rounded_quotient(x, rig.scale);
  };
  std::vector<mpz_class> c(size * size);
  for (size_t i = 0; i < size; ++i) {
    for (size_t j = 0; j < size; ++j) {
      mpz_class sum;
      for (size_t k = 0; k < size; ++k) {
        const mpz_class term = factors[at(i, k)] * factors[c.size() + at(k, j)];
        sum += method == Method::each ? normalised(term) : term;
      }
      c[at(i, j)] = method == Method::each ? sum : normalised(sum);
    }
  }
  return c;
}

}  // namespace

ProductClocks product_clocks(Rig& rig, Method method, size_t size, size_t steps) {
  const size_t entries = size * size;
  std::vector<mpz_class> factors;
  std::vector<Rational> inputs;
  for (size_t i = 0; i < 2 * entries; ++i) {
    mpq_class x = rig.random.fraction(rig.scale);
    if (steps > 1 && i < entries) x = rig.nearest(x / size);
    factors.emplace_back(x * rig.scale);
    inputs.push_back(from_mpq(x));
  }

  Listing read;
  read.for_entries(2 * entries, "inf r0\nst r0, [x1]");
  Listing multiply;
  size_t from = entries;
  size_t to = 2 * entries;
  for (size_t step = 0; step < steps; ++step, std::swap(from, to)) {
    if (method == Method::strassen) {
      add_strassen(multiply, size);
    } else {
      multiply.for_sums(
          size, 0, from, method == Method::each,
          fmt::format("{}st r0, [x1 + {}]", method == Method::each ? "" : "norm r0, r0\n", to));
    }
    std::ranges::copy(expected_product(rig, method, size, factors), &factors[entries]);
  }
  Listing write;
  write.for_entries(entries, fmt::format("ld r0, [x1 + {}]\noutf r0", from));
  std::vector<mpq_class> expected;
  for (size_t i = entries; i < 2 * entries; ++i)
    expected.emplace_back(mpq_class(factors[i]) / rig.scale);

  const double forward = read.run(rig, inputs).clocks;
  const double forward_waits = rig.waits;
  const double product = multiply.run(rig).clocks;
  const rpu::Outcome result = write.run(rig);
  rig.expect(result, expected, "matrix product");
  return {product, forward + result.clocks, forward_waits + rig.waits};
}

}  // namespace sunzi::study
