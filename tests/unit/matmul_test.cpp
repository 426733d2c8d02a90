// Exact products of exact input.
#include "product/matmul.hpp"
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
      for (const size_t words : {0U, 1U, 2U, 10U}) {
        EXPECT_EQ(integer_product(a, b, words).entries,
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
    integer_product(a, b, c, 1);
    EXPECT_EQ(c.entries, plain_product(a.entries, b.entries, 2, 3, 40));
  }
}

TEST(Matmul, MostlyZeroMatrices) {
  Random random(6);
  const size_t n = 90;
  const detail::ProductPlan plan({n, n, n}, detail::Radix::two, 100, 100, 2);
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
  EXPECT_FALSE(find_outliers(a, detail::Along::rows));
  a.set(3, 4, "1e900");
  a.set(3, 8, "-7e-900");
  a.set(11, 0, from_mpq(ratio(1, (mpz_class(1) << 999) + 1)));
  const auto parts = find_outliers(a, detail::Along::rows).value();
  EXPECT_EQ(parts.rows, (detail::Indices{3, 11}));
  EXPECT_EQ(parts.columns, (detail::Indices{0, 4, 8}));
  EXPECT_EQ(matmul(a, b), plain_product(a, b));
  b.set(4, 2, "1e-900");
  b.set(1, 10, from_mpq(mpz_class(mpz_class(1) << 5000)));
  EXPECT_EQ(matmul(a, b), plain_product(a, b));
  const RationalMatrix calm = generate(5, 9, usual);
  EXPECT_EQ(matmul(calm, b), plain_product(calm, b));
}

TEST(Matmul, EveryMixOfFormsOnEveryPath) {
  on_every_path([] {
    Random random(8);
    for (size_t i = 0; i < 40 * effort(); ++i) {
      const size_t inner = 1 + random.below(9);
      const auto a = hostile_matrix(random, 1 + random.below(8), inner);
      const auto b = hostile_matrix(random, inner, 1 + random.below(8));
      ASSERT_EQ(matmul(a, b), plain_product(a, b)) << i;
    }
  });
}

/// All pieces, one below the other.
RationalMatrix streamed(const std::function<void(const detail::RowSink&)>& product, size_t& count) {
  std::vector<RationalMatrix> pieces;
  product([&](RationalMatrix rows) { pieces.push_back(std::move(rows)); });
  count = pieces.size();
  const auto all = detail::Selection::stacked(pieces);
  return copied(all.rows, all.columns, detail::PackedView(all));
}

TEST(Matmul, LargestSumsInEverySliceOfBothRadices) {
  for (const unsigned long radix : {2U, 10U}) {
    for (const size_t places :
         {1U, 9U, 10U, 15U, 16U, 17U, 19U, 20U, 30U, 31U, 62U, 63U, 64U, 65U, 128U, 257U}) {
      mpz_class largest;
      mpz_ui_pow_ui(largest.get_mpz_t(), radix, places);
      const auto full = [&](size_t i, size_t) -> Rational {
        const mpz_class x = (largest - 1) * (i % 2 == 0 ? 1 : -1);
        return radix == 2 ? from_mpq(ratio(x, 8)) : x.get_str() + "e-3";
      };
      const RationalMatrix a = generate(3, 4, full);
      const RationalMatrix b = generate(4, 2, [&](size_t, size_t j) { return full(j, 0); });
      const RationalMatrix expected = plain_product(a, b);
      on_every_path([&] {
        for (const size_t words : {0U, 1U, 2U, 3U}) {
          detail::Factors factors(a, b);
          size_t count = 0;
          const auto product = [&](const detail::RowSink& sink) {
            aligned_product(factors.rows.aligned(), factors.columns.aligned(),
                            detail::Pieces::small, sink, words);
          };
          ASSERT_EQ(streamed(product, count), expected) << radix << " " << places << " " << words;
        }
      });
    }
  }
}

TEST(Matmul, StreamedPiecesAndBandsMakeTheWhole) {
  Random random(9);
  const auto decimal = [&](size_t, size_t) {
    return random.integer(300).get_str() + "e-" + std::to_string(random.below(20));
  };
  const RationalMatrix few = generate(7, 3, decimal);
  const RationalMatrix b = generate(3, 40, decimal);
  const RationalMatrix expected = plain_product(few, b);
  detail::Indices rows(1500);
  for (size_t& i : rows) i = random.below(7);
  const RationalMatrix a = detail::submatrix(few, rows, detail::indices(3));
  for (const auto pieces : {detail::Pieces::one, detail::Pieces::bands, detail::Pieces::small}) {
    set_threads(2);
    size_t count = 0;
    const auto product = [&](const detail::RowSink& sink) {
      chain_product(std::array<detail::PackedView, 2>{a, b}, all_digits, pieces, sink);
    };
    const RationalMatrix c = streamed(product, count);
    set_threads(0);
    EXPECT_EQ(c, detail::submatrix(expected, rows, detail::indices(40)));
    EXPECT_EQ(count == 1, pieces == detail::Pieces::one);
  }
}

TEST(Matmul, ExponentsBeyondThoseOfThePackedForm) {
  RationalMatrix x{{"1e1000000", "-1e1000000"}, {0, "1e1000000"}};
  RationalMatrix y{{"1e-1000000"}};
  for (int i = 0; i < 13; ++i) {
    x = matmul(x, x);
    y = matmul(y, y);
    EXPECT_EQ(x(0, 1).to_string(9),
              Rational(-(2 << i)).to_string(9).substr(0, 2) +
                  (i > 2 ? "." + std::to_string(2 << i).substr(1) : "") + "e+" +
                  std::to_string((2'000'000L << i) +
                                 static_cast<long>(std::to_string(2 << i).size()) - 1));
    EXPECT_EQ(y(0, 0).to_string(9), "1e-" + std::to_string(2'000'000L << i));
  }
  EXPECT_EQ(matmul({{x(0, 0)}}, y), RationalMatrix{{1}});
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
