// Products that are cut to the digits that are wanted, against exact fractions.
#include "exact/exact_matrix.hpp"
#include "product/cut_product.hpp"
#include "product/settle.hpp"
#include "rationals.hpp"

namespace sunzi::test {
namespace {

using detail::Cut;
using detail::Factors;

testing::AssertionResult rounds_rightly(const RationalMatrix& a, const RationalMatrix& b,
                                        const RationalMatrix& exact, size_t digits,
                                        std::optional<Cut> cut) {
  Factors factors(a, b);
  const RationalMatrix c =
      detail::rounded(detail::whole_result([&](detail::Pieces pieces, const detail::RowSink& sink) {
                        cut ? cut_product(factors, digits, *cut, pieces, sink)
                            : product_for_rounding(factors, digits, pieces, sink);
                      }),
                      digits);
  for (size_t i = 0; i < c.rows(); ++i) {
    for (size_t j = 0; j < c.columns(); ++j) {
      if (to_mpq(c(i, j)) != plain_rounding(to_mpq(exact(i, j)), digits))
        return testing::AssertionFailure() << "at " << i << ", " << j << ": " << c(i, j).to_string()
                                           << " for " << exact(i, j).to_string(digits + 20);
    }
  }
  return testing::AssertionSuccess();
}

/// With every cut from one that leaves all entries in doubt to one that leaves few.
void expect_right_at_every_cut(const RationalMatrix& a, const RationalMatrix& b, size_t digits) {
  const RationalMatrix exact = plain_product(a, b);
  for (size_t width = 1; width < digits + 20; ++width) {
    for (const bool balanced : {false, true})
      ASSERT_TRUE(rounds_rightly(a, b, exact, digits, Cut{width, balanced})) << width;
  }
}

TEST(Cut, ARoundingIsCalledCertainOnlyIfItIs) {
  size_t certain = 0;
  for (long x = 1; x < 11000; ++x) {
    for (const size_t digits : {1U, 2U}) {
      for (const long error : {0, 1}) {
        if (!rounds_alike(detail::packed_integer(static_cast<detail::Word>(x)), error, digits))
          continue;
        ++certain;
        const mpq_class radius = (error == 0 ? 1 : 10) - ratio(1, 1000);
        ASSERT_EQ(plain_rounding(x - radius, digits), plain_rounding(x + radius, digits))
            << x << " " << digits << " " << error;
      }
    }
  }
  EXPECT_GT(certain, 25000);
}

TEST(Cut, HostileOperandsWithAnyCut) {
  Random random(1);
  for (size_t i = 0; i < 300 * effort(); ++i) {
    const size_t inner = 1 + random.below(12);
    const auto a = hostile_matrix(random, 1 + random.below(9), inner);
    const auto b = hostile_matrix(random, inner, 1 + random.below(9));
    const size_t digits = 1 + random.below(i % 2 == 0 ? 4 : 40);
    const Cut cut{digits + random.below(12), random.below(2) == 0};
    ASSERT_TRUE(rounds_rightly(a, b, plain_product(a, b), digits, cut)) << i;
  }
}

TEST(Cut, TiesThatOnlyAFarTermDecides) {
  const RationalMatrix ones{{1, 1}, {1, -1}, {1, 1}};
  for (const char* const far : {"0", "1e-9", "1e-30", "1e-900", "1e-900/3", "0x1p-700"}) {
    SCOPED_TRACE(far);
    expect_right_at_every_cut({{"1.5", far, 0},
                               {"2.5", far, 0},
                               {"9.5", far, 0},
                               {"0.95", far, 0},
                               {"1e200", far, "-1e200"},
                               {"1/3", far, "7/6"}},
                              ones, 1);
  }
}

TEST(Cut, GroupsOfTermsAtEveryDistance) {
  const RationalMatrix ones{{1}, {1}, {1}, {1}, {1}};
  for (const std::string lead : {"0", "1", "1.5", "2.5", "0.95", "5/2", "4/3", "3/7", "0x1.4p1"}) {
    for (size_t gap = 1; gap < 90; ++gap) {
      const std::string far = "9.9e-" + std::to_string(gap);
      for (const RationalMatrix& a :
           {RationalMatrix{{"1e300", "-1e300", lead, far, far}},
            RationalMatrix{{"1e300", "-1e300", lead, "-" + far, "1e-400"}},
            RationalMatrix{{lead, far, "-" + far, "-1e-400", "1e-900"}}}) {
        ASSERT_EQ(plain_rounding(to_mpq(detail::settle_entry(a, ones, 0, 0, 1)(0, 0)), 1),
                  plain_rounding(to_mpq(plain_product(a, ones)(0, 0)), 1))
            << lead << " " << gap;
      }
    }
  }
  // The exact sums would have millions of digits.
  const RationalMatrix wild{{"1e1000000", "2.5e-1000000", "1e-1000000", "-1e999999"}};
  const RationalMatrix other{{"1e999999"}, {"1e1000000"}, {"1e-1000000"}, {"1e1000000"}};
  EXPECT_EQ(detail::settle_entry(wild, other, 0, 0, 1)(0, 0).to_string(1), "3");
}

TEST(Cut, ErrorsThatAllGoOneWay) {
  // Every factor loses almost a unit, and the sums pass a tie on the way.
  for (const size_t inner : {4U, 49U}) {
    const std::string nines(40, '9');
    const auto a = generate(
        40, inner, [&](size_t i, size_t) { return "0." + std::to_string(960 + i) + nines; });
    const auto b = generate(
        inner, 3, [&](size_t, size_t j) { return "0." + std::to_string(9997 + j) + nines; });
    const RationalMatrix exact = plain_product(a, b);
    for (size_t width = 3; width < 9; ++width) {
      for (const size_t digits : {1U, 2U, 3U})
        ASSERT_TRUE(rounds_rightly(a, b, exact, digits, Cut{width}));
    }
  }
}

TEST(Cut, CancellationInMostEntries) {
  Random random(2);
  const auto a =
      generate(20, 20, [&](size_t, size_t) { return random.integer(400).get_str() + "e-120"; });
  const RationalMatrix b = inv(a, 150);
  EXPECT_TRUE(rounds_rightly(a, b, plain_product(a, b), 10, Cut{16}));
  const auto hilbert =
      generate(12, 12, [](size_t i, size_t j) { return from_mpq(ratio(1, i + j + 1)); });
  const RationalMatrix inverse = detail::rounded(inv(hilbert), 20);
  EXPECT_TRUE(rounds_rightly(hilbert, inverse, detail::identity(12), 30, std::nullopt));
}

TEST(Cut, TheWidthFollowsTheDigitsAndNotTheInput) {
  Random random(3);
  const size_t n = 48;
  const auto matrix = [&](size_t bits, const std::function<long(size_t, size_t)>& exponent) {
    return generate(n, n, [&](size_t i, size_t j) {
      const mpz_class x = random.between(mpz_class(1) << (bits - 1), mpz_class(1) << bits);
      return (random.below(2) == 0 ? "-" : "") + x.get_str() + "e" + std::to_string(exponent(i, j));
    });
  };
  const auto chosen = [](const RationalMatrix& a, const RationalMatrix& b) {
    EXPECT_TRUE(rounds_rightly(a, b, matmul(a, b), 30, std::nullopt));
    return choose_cut(Factors(a, b), 30, 0);
  };
  const auto level = [](size_t, size_t) { return -7; };
  EXPECT_FALSE(chosen(matrix(100, level), matrix(100, level)));
  EXPECT_LE(chosen(matrix(3000, level), matrix(3000, level)).value().width, 40);
  const Cut graded =
      chosen(matrix(200, [](size_t i, size_t k) { return static_cast<long>(50 * k + 9 * i); }),
             matrix(200, [](size_t k, size_t j) { return -static_cast<long>(50 * k + 7 * j); }))
          .value();
  EXPECT_TRUE(graded.balanced);
  EXPECT_LE(graded.width, 40);
  const auto spread = [&](size_t, size_t) { return static_cast<long>(random.below(150)); };
  EXPECT_LE(chosen(matrix(200, spread), matrix(200, spread)).value().width, 130);
  const auto triangle = [&] {
    const RationalMatrix full = matrix(1000, level);
    return generate(n, n, [&](size_t i, size_t j) { return i < j ? Rational() : full(i, j); });
  };
  EXPECT_TRUE(chosen(triangle(), triangle()));
}

}  // namespace
}  // namespace sunzi::test
