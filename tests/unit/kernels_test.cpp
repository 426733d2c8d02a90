// Each CPU path against the definitions, with the largest operands planted.
#include "kernels/kernels.hpp"

#include <cmath>
#include <iostream>
#include <random>

#include "oracle.hpp"

namespace sunzi::test {
namespace {

using namespace detail;
using Digits = std::vector<Digit>;

long remainder(long x, int m) {
  const long r = (x % m + m) % m;
  return 2 * r >= m ? r - m : r;
}

const std::vector<int> awkward{2,     3,     4,     5,     127,   256,   1021,  1024,  8191, 11587,
                               13107, 16381, 16384, 16411, 21846, 26214, 32749, 32767, 32768};

class KernelTest : public testing::Test {
 protected:
  /// Half of them at an end of their range.
  Digit digit(int m) {
    const auto choice = random_() % 4;
    return static_cast<Digit>(choice == 0   ? -(m / 2)
                              : choice == 1 ? (m - 1) / 2
                                            : remainder(static_cast<long>(random_()), m));
  }

  /// Runs C (+)= A·B, and checks C and the places around it.
  void check_product(bool dots, int m, size_t rows, size_t inner, size_t columns, int worst) {
    SCOPED_TRACE(testing::Message()
                 << m << ": " << rows << "x" << inner << "x" << columns << " " << worst);
    const Moduli::Tables tables(std::vector{m});
    Digits a(rows * inner + max_lanes);
    Digits b(inner * columns + max_lanes);
    Digits c(rows * columns + max_lanes);
    for (Digit& x : a) x = worst != 0 ? static_cast<Digit>(-(m / 2)) : digit(m);
    for (Digit& x : b)
      x = worst != 0 ? static_cast<Digit>(worst < 0 ? (m - 1) / 2 : -(m / 2)) : digit(m);
    for (Digit& x : c) x = digit(m);
    const bool accumulate = random_() % 2 == 0;
    Digits expected = c;
    for (size_t e = 0; e < rows * columns; ++e) {
      long sum = accumulate ? c[e] : 0;
      for (size_t k = 0; k < inner; ++k)
        sum += long{a[e / columns * inner + k]} * b[k * columns + e % columns];
      expected[e] = static_cast<Digit>(remainder(sum, m));
    }
    for (const Kernels* path : available_kernels()) {
      Digits found = c;
      (dots ? path->dots : path->product)({{tables, 0, 1},
                                           a.data(),
                                           inner,
                                           b.data(),
                                           columns,
                                           found.data(),
                                           columns,
                                           rows,
                                           inner,
                                           columns,
                                           product_budget(m, m / 2),
                                           accumulate});
      ASSERT_EQ(found, expected) << path->name;
    }
  }

 private:
  std::mt19937 random_{1};
};

TEST(Paths, EndWithThePortableOneAndCanBeForced) {
  for (const Kernels* path : available_kernels()) std::cout << "runs here: " << path->name << '\n';
  EXPECT_EQ(available_kernels().back()->name, "portable");
  std::vector<std::string_view> seen;
  on_every_path([&] { seen.push_back(kernels().name); });
  EXPECT_EQ(seen.size(), available_kernels().size());
  EXPECT_EQ(seen.back(), "portable");
  EXPECT_THROW(use_kernels("abacus"), std::invalid_argument);
}

TEST(Budget, KeepsEveryAccumulatorInRange) {
  for (int m = 2; m <= max_modulus; ++m) {
    for (const int largest : {m / 2, 1 << 14, 1 << 15}) {
      const auto budget = static_cast<long>(product_budget(m, largest));
      ASSERT_GE(budget, 2);
      const long folded = 32768 * std::abs(remainder(65536, m)) + 65536;
      const long worst =
          std::max(folded, 512 * std::abs(remainder(32768, m))) + budget * (m / 2) * largest;
      ASSERT_LT(worst, 1L << 31) << m;
      ASSERT_LE(worst, long{m} << 21) << m;
    }
  }
}

TEST_F(KernelTest, DigitwiseOperationsOnEveryModulus) {
  std::vector<int> list;
  for (int m = 2; m <= max_modulus; ++m) list.push_back(m);
  const Moduli::Tables tables(list);
  const Moduli moduli(tables, 0, list.size());
  for (const size_t stride : {size_t{1}, max_lanes}) {
    const size_t size = list.size() * stride;
    Digits a(size + max_lanes);
    Digits b = a;
    Digits c = a;
    Digits small(max_lanes);
    for (size_t e = 0; e < size; ++e) {
      for (Digits* x : {&a, &b, &c}) (*x)[e] = digit(list[e / stride]);
    }
    for (Digit& x : small) x = digit(max_modulus);
    small[0] = 1 << 14;
    const auto view = [&](Digits& x) { return Planes{x.data(), stride, stride}; };
    const ConstPlanes s{small.data(), 0, stride};
    for (const Kernels* path : available_kernels()) {
      Digits out(size + max_lanes, 77);
      const auto expect = [&](const char* what, const std::function<long(size_t)>& value) {
        for (size_t e = 0; e < out.size(); ++e) {
          const long expected = e < size ? remainder(value(e), list[e / stride]) : 77;
          if (out[e] != expected)
            FAIL() << path->name << " " << what << " at " << e << "/" << stride;
        }
      };
      path->add(moduli, view(a), view(b), view(out));
      expect("add", [&](size_t e) { return a[e] + b[e]; });
      path->subtract(moduli, view(a), view(b), view(out));
      expect("subtract", [&](size_t e) { return a[e] - b[e]; });
      path->multiply(moduli, view(a), view(b), view(out));
      expect("multiply", [&](size_t e) { return a[e] * b[e]; });
      path->multiply_add(moduli, s, view(b), view(c), view(out));
      expect("multiply_add", [&](size_t e) { return small[e % stride] * b[e] + c[e]; });
      path->subtract_multiply(moduli, view(a), s, view(c), view(out));
      expect("subtract_multiply", [&](size_t e) { return (a[e] - small[e % stride]) * c[e]; });
    }
  }
}

TEST_F(KernelTest, ProductsAroundEveryTileEdge) {
  for (size_t rows = 1; rows <= 17; ++rows) {
    for (const size_t columns : {1U, 7U, 8U, 9U, 15U, 16U, 17U, 31U, 32U, 33U, 63U, 64U, 65U}) {
      check_product(false, 16381, rows, 1 + (rows + columns) % 5, columns, 0);
    }
  }
}

TEST_F(KernelTest, ProductsAroundEveryFold) {
  for (const int m : awkward) {
    const size_t budget = product_budget(m, m / 2);
    for (const size_t edge : {budget, 2 * budget, max_inner}) {
      for (size_t inner = edge - 1; inner <= std::min(edge + 2, max_inner); ++inner) {
        for (const int worst : {-1, 0, 1})
          check_product(false, m, 9, inner, inner % 2 == 0 ? 3 : 17, worst),
              check_product(false, m, 1, inner, inner % 2 == 0 ? 17 : 3, worst);
      }
    }
  }
}

TEST_F(KernelTest, DotsAroundEveryVectorAndFold) {
  for (const int m : awkward) {
    const size_t steps = product_budget(m, m / 2) / 2;
    for (const size_t edge : {size_t{2}, size_t{8}, size_t{16}, size_t{32}, 8 * steps, 16 * steps,
                              32 * steps, 96 * steps}) {
      for (size_t inner = edge - 1; inner <= edge + 1; ++inner) {
        for (const int worst : {-1, 0, 1})
          check_product(true, m, edge < 40 ? 19 : 2, inner, 1, worst);
      }
    }
  }
}

TEST_F(KernelTest, TransposesOfEveryShape) {
  for (const size_t rows : {1U, 7U, 8U, 9U, 32U, 41U}) {
    for (const size_t columns : {1U, 8U, 15U, 24U}) {
      Digits from(rows * 25);
      for (Digit& x : from) x = digit(max_modulus);
      Digits expected(columns * 43, 77);
      for (size_t e = 0; e < rows * columns; ++e)
        expected[e % columns * 43 + e / columns] = from[e / columns * 25 + e % columns];
      for (const Kernels* path : available_kernels()) {
        Digits to(expected.size(), 77);
        path->transpose(from.data(), 25, to.data(), 43, rows, columns);
        ASSERT_EQ(to, expected) << path->name;
      }
    }
  }
}

TEST_F(KernelTest, DecompositionRoundsItsSumOfFractions) {
  const std::vector<int> natural = Format::parse("natural:13").moduli();
  for (const size_t digits : {3U, 19U, 119U, 120U, 121U, 241U, 1028U}) {
    std::vector<int> list(natural.end() - static_cast<long>(digits), natural.end());
    list[0] = 32749;
    const Moduli::Tables tables(list);
    constexpr size_t count = 290;
    constexpr size_t stride = array_stride(count);
    Digits x(digits * stride + max_lanes);
    std::vector<long double> sums(stride);
    for (size_t e = 0; e < digits * stride; ++e) {
      const int m = list[e / stride];
      // The first entries have terms of one sign, which carry the most.
      x[e] = static_cast<Digit>(e % stride < 2 ? (e % stride == 0 ? 1 : -1) * ((m - 1) / 2 - 1)
                                               : digit(m));
      sums[e % stride] += static_cast<long double>(x[e]) / m;
    }
    const Digits ones(digits + max_lanes, 1);
    for (const Kernels* path : available_kernels()) {
      Digits terms((digits + 1) * stride + max_lanes);
      ASSERT_TRUE(path->decompose({tables, 0, digits}, {x.data(), stride, count}, ones.data(),
                                  {terms.data(), stride, count}));
      for (size_t e = 0; e < count; ++e)
        ASSERT_EQ(terms[digits * stride + e], std::lround(sums[e])) << path->name << " " << digits;
    }
  }
}

TEST_F(KernelTest, FractionSumsAreWithinTheirBound) {
  const std::vector<int> list = Format::parse("natural:14").moduli();
  const Moduli::Tables tables(list);
  for (const size_t digits : {1U, 7U, 8U, 9U, 100U, 1900U}) {
    Digits x(digits + max_lanes);
    mpq_class exact;
    for (size_t i = 0; i < digits; ++i) {
      x[i] = static_cast<Digit>(-(list[i] / 2));  // all of one sign, for the largest partial sums
      exact += ratio(x[i], list[i]);
    }
    Digits wide(digits * max_lanes);
    for (size_t e = 0; e < wide.size(); ++e) wide[e] = x[e / max_lanes];
    for (const Kernels* path : available_kernels()) {
      for (const ConstPlanes planes :
           {ConstPlanes{x.data(), 1, 1}, ConstPlanes{wide.data(), max_lanes, 2}}) {
        Digits whole(max_lanes);
        std::vector<double> rest(max_lanes);
        const double largest =
            path->sum_fractions({tables, 0, digits}, planes, whole.data(), rest.data());
        EXPECT_EQ(largest, std::abs(rest[0]));
        EXPECT_LE(largest, 0.5);
        EXPECT_LE(abs(exact - whole[0] - mpq_class(rest[0])), fraction_error(digits)) << path->name;
      }
    }
  }
}

TEST_F(KernelTest, LanesAlongTheModuli) {
  std::vector<int> primes;
  while (primes.size() < 64)
    primes.insert(primes.end(), {32749, 32719, 3, 16411, 1021, 26209, 21841, 32717});
  const Moduli::Tables tables(primes);
  size_t budget = max_inner;
  for (const int m : primes) budget = std::min(budget, product_budget(m, m / 2));
  for (const Kernels* path : available_kernels()) {
    for (size_t round = 0; round < 24; ++round) {
      const size_t w = path->lanes * (1 + round % (primes.size() / path->lanes));
      const Moduli moduli(tables, 0, w);
      const size_t rows = 1 + round % 5;
      const size_t inner = 1 + round * round % 37;
      const size_t columns = 1 + round % 7;
      const auto filled = [&](size_t count) {
        Digits x(count * w);
        for (size_t e = 0; e < x.size(); ++e)
          x[e] = round % 3 == 0 ? static_cast<Digit>(primes[e % w] / 2) : digit(primes[e % w]);
        return x;
      };
      const Digits a = filled(rows * inner);
      const Digits b = filled(inner * columns);
      Digits c = filled(rows * columns);
      Digits expected = c;
      for (size_t e = 0; e < c.size(); ++e) {
        long sum = c[e];
        for (size_t k = 0; k < inner; ++k)
          sum -= long{a[(e / w / columns * inner + k) * w + e % w]} *
                 b[(k * columns + e / w % columns) * w + e % w];
        expected[e] = static_cast<Digit>(remainder(sum, primes[e % w]));
      }
      path->subtract_lane_product({moduli, budget, a.data(), inner * w, b.data(), columns * w,
                                   c.data(), columns * w, rows, inner, columns});
      ASSERT_EQ(c, expected) << path->name << " " << round;
      path->invert_lanes(moduli, c.data());
      path->multiply_lanes(moduli, {c.data(), 0}, {expected.data(), 0}, {c.data(), 0}, 1);
      for (size_t e = 0; e < w; ++e) ASSERT_EQ(c[e], expected[e] != 0 ? 1 : 0) << path->name;
    }
  }
}

}  // namespace
}  // namespace sunzi::test
