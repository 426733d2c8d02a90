// Exact products of exact input.
#include "product/integer_product.hpp"
#include "product/outliers.hpp"
#include "product/product_plan.hpp"
#include "rationals.hpp"

namespace sunzi::test {
namespace {

TEST(Matmul, BadlyScaledDecimalsAndFractions) {
  Random random(1);
  for (size_t i = 0; i < 60 * effort(); ++i) {
    const size_t inner = random.below(7);
    const auto a = random_rationals(random, random.below(7), inner, i % 2 == 0 ? 5 : 400);
    const auto b = random_rationals(random, inner, random.below(7), i % 3 == 0 ? 0 : 400);
    ASSERT_EQ(matmul(a, b), plain_product(a, b)) << i;
  }
}

TEST(Matmul, BinaryFractionsAloneAndAmongOthers) {
  const RationalMatrix a{
      {0.1, -3e-30, 7, 0.375}, {0.1, "1/3", "2.5e-3", "5/8"}, {"0.5", 1e20, "3/4", 1.0 / 3}};
  const RationalMatrix b{{1e-9, "1/6"}, {-2.5, 0.25}, {"1e3/64", 0}, {0.7, 0.7}};
  EXPECT_EQ(matmul(a, b), plain_product(a, b));
}

TEST(Matmul, NothingIsLostToCancellation) {
  const RationalMatrix ones{{1}, {1}, {1}};
  EXPECT_EQ(matmul({{"1e200", "1e-200", "-1e200"}}, ones)(0, 0).to_string(30), "1e-200");
  EXPECT_EQ(matmul({{"1e90000", "1e-90000", "-1e90000"}}, ones)(0, 0).to_string(30), "1e-90000");
}

TEST(Matmul, OperandsWiderThanTheWidestFormat) {
  Random random(2);
  const auto wide = [&](size_t, size_t) { return from_mpq(random.integer(60'000)); };
  const auto a = generate(3, 4, wide);
  const auto b = generate(4, 2, wide);
  const auto narrow = random_rationals(random, 4, 2, 0);
  EXPECT_EQ(matmul(a, b), plain_product(a, b));
  EXPECT_EQ(matmul(a, narrow), plain_product(a, narrow));
}

TEST(Matmul, EverySliceWidthGivesTheSameProduct) {
  Random random(3);
  detail::IntegerMatrix a(5, 33);
  detail::IntegerMatrix b(33, 4);
  for (const size_t bits : {63U, 64U, 65U, 640U}) {
    for (const bool largest : {false, true}) {
      a.entries = largest ? Integers(a.entries.size(), (mpz_class(1) << bits) - 1)
                          : random.integers(a.entries.size(), bits);
      b.entries = largest ? Integers(b.entries.size(), 1 - (mpz_class(1) << 256))
                          : random.integers(b.entries.size(), 200);
      for (const size_t width : {0U, 64U, 128U, 640U}) {
        EXPECT_EQ(integer_product(a, b, width).entries,
                  plain_product(a.entries, b.entries, 5, 33, 4));
      }
    }
  }
}

TEST(Matmul, SlicesOnBothSidesOfTheMostPoints) {
  Random random(5);
  for (const size_t slices : {detail::tuning::interpolation_points / 2 + 1,
                              detail::tuning::interpolation_points / 2 + 2}) {
    detail::IntegerMatrix a(2, 3);
    detail::IntegerMatrix b(3, 40);
    a.entries = random.integers(6, 64 * slices);
    b.entries = random.integers(120, 64 * slices);
    a.entries[0] = b.entries[0] = 1 - (mpz_class(1) << 64 * slices);
    detail::IntegerMatrix c(2, 40);
    c.entries = random.integers(80, 99);  // which must not show
    integer_product(a, b, c, 64);
    EXPECT_EQ(c.entries, plain_product(a.entries, b.entries, 2, 3, 40));
  }
}

TEST(Matmul, MostlyZeroMatrices) {
  Random random(6);
  const size_t n = 90;
  const detail::ProductPlan plan({n, n, n}, 100, 100, 128);
  ASSERT_LT(plan.sparse_work(400, 2000), plan.work());
  for (const size_t entries : {0U, 1U, 20U, 200U, 2000U}) {
    detail::IntegerMatrix a(n, n);
    detail::IntegerMatrix b(n, n);
    for (size_t i = 0; i < 2 * entries; ++i)
      (i % 2 == 0 ? a : b).entries[random.below(n * n)] = random.integer(100);
    detail::IntegerMatrix c(n, n);
    c.entries = random.integers(n * n, 9);
    integer_product(a, b, c);
    EXPECT_EQ(c.entries, plain_product(a.entries, b.entries, n, n, n));
  }
}

TEST(Matmul, OutliersAreMultipliedApart) {
  Random random(7);
  const auto usual = [&](size_t, size_t) {
    return random.between(-999'999, 999'999).get_str() + "e-3";
  };
  RationalMatrix a = generate(12, 9, usual);
  RationalMatrix b = generate(9, 11, usual);
  EXPECT_TRUE(find_outliers(a, detail::Along::rows).mask.empty());
  a.set(3, 4, "1e900");
  a.set(3, 8, "-7e-900");
  a.set(11, 0, from_mpq(ratio(1, (mpz_class(1) << 999) + 1)));
  const auto parts = find_outliers(a, detail::Along::rows);
  EXPECT_EQ(parts.rows, (detail::Indices{3, 11}));
  EXPECT_EQ(parts.columns, (detail::Indices{0, 4, 8}));
  EXPECT_EQ(matmul(a, b), plain_product(a, b));
  b.set(4, 2, "1e-900");
  b.set(1, 10, from_mpq(mpz_class(mpz_class(1) << 5000)));
  EXPECT_EQ(matmul(a, b), plain_product(a, b));
  const RationalMatrix calm = generate(5, 9, usual);
  EXPECT_EQ(matmul(calm, b), plain_product(calm, b));
}

TEST(Matmul, ChainsInAnyOrderOfAssociation) {
  Random random(4);
  for (size_t round = 0; round < 12 * effort(); ++round) {
    std::vector<RationalMatrix> factors{random_rationals(random, 3, 1 + random.below(6), 20)};
    RationalMatrix expected = factors[0];
    while (factors.size() <= round % 6) {
      factors.push_back(random_rationals(random, expected.columns(), 1 + random.below(6), 20));
      expected = plain_product(expected, factors.back());
    }
    ASSERT_EQ(matmul(factors), expected);
  }
  EXPECT_THROW(matmul(std::vector<RationalMatrix>{}), std::invalid_argument);
  EXPECT_THROW(matmul(std::vector<RationalMatrix>(2, RationalMatrix(2, 3))), std::invalid_argument);
}

}  // namespace
}  // namespace sunzi::test
