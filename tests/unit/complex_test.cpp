// Both ways of the complex product, and the public functions of complex matrices and of spectra.
#include "product/complex_product.hpp"
#include "rationals.hpp"

namespace sunzi::test {
namespace {

TEST(ComplexProduct, BothWaysAtEveryWidth) {
  Random random(1);
  for (const size_t bits : {3U, 64U, 300U, 5000U, 14'000U, 40'000U}) {
    const size_t n = bits > 1000 ? 3 : 19;
    const auto dense = [&](size_t rows, size_t columns) {
      return detail::Exacts::of_parts(2, [&](size_t) {
        return generate(rows, columns, [&](size_t, size_t) {
          const mpz_class top = mpz_class(1) << bits;
          return from_mpq(mpq_class(random.between(-top, top)));
        });
      });
    };
    const detail::Exacts a = dense(n, n + 1);
    const detail::Exacts b = dense(n + 1, 2);
    const auto expected = [&](size_t p) {
      const RationalMatrix first = plain_product(a.part(0), b.part(p));
      const RationalMatrix second = plain_product(a.part(1), b.part(1 - p));
      return generate(n, 2, [&](size_t i, size_t j) {
        return from_mpq(to_mpq(first(i, j)) + (p == 0 ? -1 : 1) * to_mpq(second(i, j)));
      });
    };
    for (const auto way : {detail::ComplexWay::split, detail::ComplexWay::three}) {
      const detail::Exacts c = dense_complex_product(a, b, all_digits, way).value();
      for (const size_t p : {0U, 1U}) EXPECT_TRUE(c.part(p) == expected(p)) << bits;
    }
  }
}

TEST(ComplexMatrices, SolversAndFactors) {
  const ComplexMatrix a{{2, "1-1j"}, {std::complex(1.0, 1.0), 3}};
  const RationalMatrix one{{1, 0}, {0, 1}};
  EXPECT_TRUE(a == a.adjoint());
  EXPECT_TRUE(matmul(a, solve(a, one, all_digits)) == ComplexMatrix(one));
  EXPECT_EQ(inv(a, 1)(0, 1).to_string(), "-0.2+0.2j");
  EXPECT_TRUE(det(a) == 4);
  EXPECT_EQ(rank(a), 2);
  EXPECT_TRUE(power(a, 2) == matmul(a, a));
  EXPECT_EQ(cholesky(a, 5)(1, 0).to_string(), "0.70711+0.70711j");
  EXPECT_EQ(qr(a, 5).r(0, 0).to_string(), "2.4495+0j");
  const auto factors = lu(a, all_digits);
  EXPECT_TRUE(matmul(factors.l, factors.u) == a);
  EXPECT_EQ(ldl(a).inertia.positive, 2);
  EXPECT_THROW(inv(ComplexMatrix(2, 2)), SingularMatrix);
  ComplexFir filter(ComplexMatrix{{"1j", 1}});
  EXPECT_TRUE(filter(ComplexMatrix{{2}})(0, 0) == "2j");
  EXPECT_TRUE(filter(ComplexMatrix{{"1j"}})(0, 0) == 1);
}

TEST(Spectra, FromTheirHeader) {
  const RationalMatrix a{{2, 1}, {1, 2}};
  const auto [values, vectors] = eigh(a, 4);
  EXPECT_EQ(values, RationalMatrix({{1}, {3}}));
  EXPECT_EQ(vectors, RationalMatrix({{"0.7071", "0.7071"}, {"-0.7071", "0.7071"}}));
  EXPECT_EQ(svd(a).s, RationalMatrix({{3}, {1}}));
  EXPECT_EQ(cond(a), Rational(3));
  EXPECT_TRUE(eigvals({{0, -1}, {1, 0}})(0, 0) == "-1j");
  EXPECT_TRUE(eig(a, a).values == ComplexMatrix({{1}, {1}}));
  EXPECT_TRUE(roots(charpoly(a)).real() == values);
  EXPECT_TRUE(sqrtm(matmul(a, a)).real() == a);
  EXPECT_TRUE(fractional_power(power(a, 3), "1/3").real() == a);
  EXPECT_EQ(logm({{-1}}, 3)(0, 0).to_string(), "0+3.14j");
  EXPECT_EQ(cosm({{1}}, 3)(0, 0), Rational("0.54"));
  EXPECT_THROW(eig({{1, 1}, {0, 1}}), DefectiveMatrix);
  EXPECT_EQ(inv({{3}}, 100'000)(0, 0).to_string().size(), 100'002);
  EXPECT_THROW(inv({{3}}, 100'001), std::invalid_argument);
}

}  // namespace
}  // namespace sunzi::test
