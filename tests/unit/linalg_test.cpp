// The proven functions against exact rational arithmetic.
#include "rationals.hpp"

namespace sunzi::test {
namespace {

using Rows = std::vector<std::vector<mpq_class>>;

Rows rows_of(const RationalMatrix& a) {
  Rows rows(a.rows());
  for (size_t e = 0; e < a.rows() * a.columns(); ++e)
    rows[e / a.columns()].push_back(to_mpq(a(e / a.columns(), e % a.columns())));
  return rows;
}

RationalMatrix transposed_of(const RationalMatrix& a) {
  return generate(a.columns(), a.rows(), [&](size_t i, size_t j) { return a(j, i); });
}

RationalMatrix unit(size_t n) {
  return generate(n, n, [](size_t i, size_t j) { return i == j ? 1 : 0; });
}

/// Gauss and Jordan's elimination of [A | B].
struct Reduced {
  Reduced(const RationalMatrix& a, const RationalMatrix& b) {
    const size_t n = a.columns();
    Rows m = rows_of(generate(a.rows(), n + b.columns(),
                              [&](size_t i, size_t j) { return j < n ? a(i, j) : b(i, j - n); }));
    for (size_t j = 0; j < n; ++j) {
      size_t top = rank;
      while (top < m.size() && m[top][j] == 0) ++top;
      if (top == m.size()) continue;
      std::swap(m[top], m[rank]);
      const mpq_class pivot = m[rank][j];
      det *= top == rank ? pivot : -pivot;
      for (mpq_class& y : m[rank]) y /= pivot;
      for (size_t i = 0; i < m.size(); ++i) {
        const mpq_class factor = i == rank ? 0 : m[i][j];
        for (size_t k = j; k < m[i].size() && factor != 0; ++k) m[i][k] -= factor * m[rank][k];
      }
      ++rank;
    }
    if (rank < n) det = 0;
    x = generate(a.rows(), b.columns(), [&](size_t i, size_t j) { return from_mpq(m[i][n + j]); });
  }
  size_t rank = 0;
  mpq_class det = 1;
  RationalMatrix x;
};

/// Each entry is the correctly rounded one, with no digit after its last.
void expect_digits(const RationalMatrix& found, const RationalMatrix& exact, size_t digits) {
  ASSERT_EQ(found.rows(), exact.rows());
  ASSERT_EQ(found.columns(), exact.columns());
  for (size_t e = 0; e < exact.rows() * exact.columns(); ++e) {
    const size_t i = e / exact.columns();
    const size_t j = e % exact.columns();
    ASSERT_EQ(to_mpq(found(i, j)), plain_rounding(to_mpq(exact(i, j)), digits))
        << "at " << i << ", " << j;
  }
}

RationalMatrix small_integers(Random& random, size_t rows, size_t columns) {
  return generate(rows, columns, [&](size_t, size_t) {
    return random.below(2) == 0 ? 0 : static_cast<int>(random.below(7)) - 3;
  });
}

/// Plain, sparse, wildly scaled, graded, rank-deficient or nearly so.
RationalMatrix hard_matrix(Random& random, size_t rows, size_t columns, size_t kind) {
  if (kind < 3)
    return kind == 1 ? small_integers(random, rows, columns)
                     : random_rationals(random, rows, columns, kind * 40);
  const auto diagonal = [&](size_t n) {
    return generate(n, n, [&](size_t i, size_t j) {
      return i == j ? Rational("1e" + random.between(-200, 200).get_str()) : 0;
    });
  };
  if (kind == 3)
    return plain_product(plain_product(diagonal(rows), random_rationals(random, rows, columns, 1)),
                         diagonal(columns));
  const size_t inner = random.below(std::min(rows, columns));
  RationalMatrix a = plain_product(random_rationals(random, rows, inner, 2),
                                   random_rationals(random, inner, columns, 2));
  if (kind == 4) return a;
  const mpq_class tiny(1, mpz_class(1) << (150 + random.below(400)));
  return generate(rows, columns, [&](size_t i, size_t j) {
    return from_mpq(to_mpq(a(i, j)) + tiny * random.below(9));
  });
}

void check_square(const RationalMatrix& a, const RationalMatrix& b, size_t digits) {
  const Reduced exact(a, b);
  ASSERT_EQ(rank(a), exact.rank);
  expect_digits({{det(a, digits)}}, {{from_mpq(exact.det)}}, digits);
  if (exact.rank == a.rows()) {
    Report report;
    expect_digits(solve(a, b, digits, &report), exact.x, digits);
    EXPECT_EQ(report.unproven_zeros, 0);
    EXPECT_LT(report.error, -static_cast<double>(digits) + 1);
    return expect_digits(inv(a, digits), Reduced(a, unit(a.rows())).x, digits);
  }
  try {
    solve(a, b, digits);
    FAIL() << "solved a singular matrix";
  } catch (const SingularMatrix& error) {
    EXPECT_EQ(error.rank(), exact.rank);
  }
}

TEST(Linalg, SolveInverseDeterminantAndRank) {
  Random random(1);
  for (size_t i = 0; i < 90 * effort() && !HasFailure(); ++i) {
    SCOPED_TRACE(i);
    const size_t n = 1 + random.below(7);
    const RationalMatrix a = hard_matrix(random, n, n, i % 6);
    // Half of the solutions have zeros that no pattern shows.
    check_square(a,
                 random.below(2) == 0 ? plain_product(a, small_integers(random, n, 2))
                                      : random_rationals(random, n, random.below(3), 60),
                 1 + random.below(80));
  }
}

TEST(Linalg, EveryTwoByTwoMatrixOfSmallIntegers) {
  for (int i = 0; i < 256; ++i)
    check_square({{i % 4 - 1, i / 4 % 4 - 1}, {i / 16 % 4 - 1, i / 64 - 1}}, {{1}, {0}}, 5);
}

TEST(Linalg, KnownTraps) {
  const char* const e = "1e-17";
  EXPECT_EQ(det({{e, 1, 1, 1}, {1, e, -1, 1}, {-1, 1, 1, 1}, {-1, -1, 1, 1}}).to_string(30),
            "4.00000000000000004");
  EXPECT_THROW(inv({{"5.6", "1.2"}, {"7/15", "0.1"}}), SingularMatrix);
  EXPECT_EQ(det({{1, 0}, {2, 0}}), 0);
  EXPECT_EQ(det({}), 1);
  EXPECT_EQ(inv({}).rows(), 0);
  EXPECT_EQ(rank(RationalMatrix(3, 0)), 0);
  expect_digits(expm({{0, "1e-200"}, {0, 0}}), {{1, "1e-200"}, {0, 1}}, 30);
  EXPECT_EQ(solve({{8}}, {{1}}, 2)(0, 0).to_string(2), "0.12");  // a tie
  EXPECT_EQ(solve({{3, 1}, {1, 2}}, {{1}, {"1e-9000"}}, 10000)(1, 0).to_string(10000),
            "-0.1" + std::string(8999, '9') + "4");
  EXPECT_THROW(solve(RationalMatrix(2, 3), RationalMatrix(2, 1)), std::invalid_argument);
  EXPECT_THROW(solve(unit(2), RationalMatrix(3, 1)), std::invalid_argument);
  EXPECT_THROW(expm(unit(2), 0), std::invalid_argument);
}

TEST(Linalg, DeterminantsThatEveryModulusDivides) {
  mpz_class product = Model("bits:16.1024").range;
  for (const int prime : {32749, 32719, 32717}) product *= prime;
  const mpz_class big = product * product;  // so that doubles see a singular matrix too
  const RationalMatrix a{{from_mpq(big), from_mpq(big + 1), 0},
                         {from_mpq(big - product), from_mpq(big + 1), 0},
                         {1, 2, from_mpq(product)}};
  check_square(a, {{1}, {2}, {3}}, 40);
  check_square({{from_mpq(ratio(1, product)), 1}, {from_mpq(ratio(2, product)), 2}}, {{1}, {2}}, 5);
}

TEST(Linalg, HilbertMatrixOfOrder60) {
  constexpr unsigned long n = 60;
  const auto choose = [](unsigned long top, unsigned long bottom) {
    mpz_class c;
    mpz_bin_uiui(c.get_mpz_t(), top, bottom);
    return c;
  };
  const auto known = generate(n, n, [&](size_t i, size_t j) {
    return from_mpq(((i + j) % 2 == 0 ? 1 : -1) * mpz_class(i + j + 1) * choose(n + i, n - j - 1) *
                    choose(n + j, n - i - 1) * choose(i + j, i) * choose(i + j, i));
  });
  const RationalMatrix found =
      inv(generate(n, n, [](size_t i, size_t j) { return from_mpq(ratio(1, i + j + 1)); }), 100);
  for (size_t e = 0; e < n * n; ++e)
    ASSERT_EQ(found(e / n, e % n).to_string(100), known(e / n, e % n).to_string());
}

TEST(Linalg, PivotsThatDoubleInEveryStep) {
  const auto a = generate(90, 90, [](size_t i, size_t j) {
    return i == j || j == 89 ? 1 : i > j ? -1 : 0;
  });
  for (const RationalMatrix& m : {a, transposed_of(a)})
    EXPECT_EQ(det(m), from_mpq(mpz_class(1) << 89));
}

TEST(Linalg, LeastSquaresOfEveryShapeAndRank) {
  Random random(2);
  for (size_t i = 0; i < 42 * effort() && !HasFailure(); ++i) {
    SCOPED_TRACE(i);
    const RationalMatrix a = hard_matrix(random, 1 + random.below(5), 1 + random.below(5), i % 6);
    const RationalMatrix b = random_rationals(random, a.rows(), 2, 3);
    // The least-norm solution is G·z for any z with G·G·z = Aᵀ·B, where G = Aᵀ·A. Since Aᵀ·B = G·w,
    // it is found here from the columns of G that elimination keeps.
    const RationalMatrix gram = plain_product(transposed_of(a), a);
    RationalMatrix basis(a.columns(), 0);
    for (size_t j = 0; j < a.columns(); ++j) {
      auto more = generate(a.columns(), basis.columns() + 1, [&](size_t r, size_t c) {
        return c < basis.columns() ? basis(r, c) : gram(r, j);
      });
      if (Reduced(more, RationalMatrix(a.columns(), 0)).rank == more.columns()) basis = more;
    }
    const RationalMatrix c = plain_product(a, basis);
    const RationalMatrix z =
        Reduced(plain_product(transposed_of(c), c), plain_product(transposed_of(c), b)).x;
    EXPECT_EQ(rank(a), basis.columns());
    expect_digits(lstsq(a, b, 25), plain_product(basis, z), 25);
  }
}

TEST(Linalg, CholeskyFindsAKnownFactorOrTheFirstBadPivot) {
  Random random(3);
  for (size_t i = 0; i < 24 * effort() && !HasFailure(); ++i) {
    SCOPED_TRACE(i);
    const size_t n = 1 + random.below(i % 4 < 2 ? 7 : 4);
    const RationalMatrix full = hard_matrix(random, n, n, i % 4);
    const auto lower = generate(n, n, [&](size_t r, size_t c) {
      return r == c ? from_mpq(abs(to_mpq(full(r, c))) + ratio(1, mpz_class(1) << random.below(60)))
             : r > c ? full(r, c)
                     : 0;
    });
    Report report;
    expect_digits(cholesky(plain_product(lower, transposed_of(lower)), 40, &report), lower, 40);

    const size_t bad = random.below(n);
    const auto pivots = generate(n, n, [&](size_t r, size_t c) {
      return r != c       ? 0
             : r < bad    ? 1
             : r > bad    ? static_cast<int>(random.below(3)) - 1
             : i % 3 == 0 ? Rational(0)
                          : "-1e-50";
    });
    try {
      cholesky(plain_product(plain_product(lower, pivots), transposed_of(lower)));
      FAIL() << "factorised a matrix that is not positive definite";
    } catch (const NotPositiveDefinite& error) {
      EXPECT_EQ(error.pivot(), bad);
    }
  }
  EXPECT_EQ(cholesky({{2}})(0, 0).to_string(30), "1.41421356237309504880168872421");
  EXPECT_THROW(cholesky({{2, 1}, {0, 2}}), std::invalid_argument);
}

TEST(Linalg, Powers) {
  Random random(4);
  for (size_t i = 0; i < 24 * effort() && !HasFailure(); ++i) {
    SCOPED_TRACE(i);
    const size_t n = 1 + random.below(3);
    const RationalMatrix a = hard_matrix(random, n, n, i % 2);
    const auto k = static_cast<int>(random.below(i % 4 < 2 ? 6 : 150));
    RationalMatrix exact = unit(n);
    for (int step = 0; step < k; ++step) exact = plain_product(exact, a);
    expect_digits(power(a, k, 35), exact, 35);
    if (rank(a) == n || k == 0) {
      expect_digits(power(a, -k, 35), Reduced(exact, unit(n)).x, 35);
    } else {
      EXPECT_THROW(power(a, -k), SingularMatrix);
    }
  }
  expect_digits(power({{1, 1}, {0, 1}}, std::numeric_limits<std::int64_t>::min()),
                {{1, "-9223372036854775808"}, {0, 1}}, 30);
  expect_digits(power({{"0.9", "0.1"}, {"0.5", "0.5"}}, 1'000'000'000'000),
                {{"5/6", "1/6"}, {"5/6", "1/6"}}, 30);
  EXPECT_EQ(power({{1, 1}, {1, 0}}, 1'000'000)(0, 1).to_string(20),
            "1.9532821287077577316e+208987");
  const auto nilpotent = generate(
      4, 4, [&](size_t i, size_t j) { return i < j ? from_mpq((mpz_class(1) << 9000) + 1) : 0; });
  EXPECT_EQ(power(nilpotent, 5), RationalMatrix(4, 4));
  EXPECT_THROW(power({{2}}, std::int64_t{1} << 62), Overflow);
}

}  // namespace
}  // namespace sunzi::test
