// Exact products of exact input.
#include "linalg/integer_product.hpp"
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
