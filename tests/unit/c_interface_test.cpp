// The shared library, as a C program meets it, against exact fractions and MPFR's rounding.
#include <gmock/gmock.h>

#include <cfenv>
#include <cmath>
#include <random>
#include <thread>

#include "c_types.hpp"

namespace sunzi::test {
namespace {

using std::size_t;
using ::testing::HasSubstr;

struct Gaussian {
  mpq_class real;
  mpq_class imaginary;

  Gaussian operator*(const Gaussian& x) const {
    return {real * x.real - imaginary * x.imaginary, real * x.imaginary + imaginary * x.real};
  }
  Gaussian operator+(const Gaussian& x) const { return {real + x.real, imaginary + x.imaginary}; }
};

std::vector<Gaussian> entries_in(const CMatrix& a) {
  std::vector<Gaussian> all(a.cells() / a.parts);
  for (size_t e = 0; e < a.cells(); ++e)
    (e % a.parts == 0 ? all[e / a.parts].real : all[e / a.parts].imaginary) = a.get(e).exact();
  return all;
}

mpq_class power_of_2(long k) {
  const mpq_class size(mpz_class(1) << static_cast<mp_bitcnt_t>(std::abs(k)));
  return k < 0 ? 1 / size : size;
}

void expect_nearest(const CMatrix& found, const std::vector<Gaussian>& exact) {
  for (size_t e = 0; e < found.cells(); ++e) {
    const Gaussian& x = exact[e / found.parts];
    ASSERT_EQ(found.get(e).text(),
              nearest_in(found.type, e % found.parts == 0 ? x.real : x.imaginary).text())
        << "cell " << e;
    const double* const parts = found.at<double>(e);
    for (size_t k = 1; k < found.doubles(); ++k)
      ASSERT_LE(std::abs(parts[k]), std::abs(parts[k - 1]) * 0x1p-53);
  }
}

void fill_with(const CMatrix& a, const std::vector<mpq_class>& values) {
  for (size_t e = 0; e < values.size(); ++e) a.set(e, values[e]);
}

enum Family { usual_floats, few_bits, spread_out, near_underflow, near_overflow, families };

void fill_randomly(const CMatrix& a, int family, std::mt19937_64& random) {
  const CType& type = a.type;
  const long bits = std::min(type.bits, 255L);
  const bool bounded = type.most < 20'000;
  const auto between = [&](long least, long most) {
    return std::uniform_int_distribution(least, most)(random);
  };
  for (size_t e = 0; e < a.cells(); ++e) {
    mpz_class mantissa = between(-3, 3);
    const bool full = family != few_bits && (family == usual_floats || random() % 2 == 0);
    for (long k = 0; k < bits && full; k += 32) mantissa = (mantissa << 32) + (random() >> 32U);
    const long reach = std::min(type.most / 2 - 4, 1500L);
    const long top = family == few_bits ? bits / 2 * between(-1, 0) + between(0, 1) * (-bits % 2)
                     : family == spread_out                ? reach / 4 * between(-4, 4)
                     : family == near_underflow && bounded ? type.least / 2 + between(-2, bits / 2)
                     : family == near_overflow && bounded  ? type.most / 2 - between(0, 3)
                                                           : between(-8, 0);
    const auto length = static_cast<long>(mpz_sizeinbase(mantissa.get_mpz_t(), 2));
    a.set(e, mantissa * power_of_2(top - length + (type.code == SUNZI_MPZ ? bits : 0)));
  }
}

TEST(CInterface, GemmRoundsOnceInEveryType) {
  std::mt19937_64 random(1);
  for (const CType& type : c_types) {
    for (int round = 0; round < 40; ++round) {
      SCOPED_TRACE(testing::Message() << "type " << type.code << ", round " << round);
      const size_t parts = round % 4 == 3 ? 2 : 1;
      const size_t most = round % 13 == 2 && type.most != 16384 ? 12 : 4;
      const size_t m = 1 + random() % most;
      const size_t k = random() % (most + 1);
      const size_t n = 1 + random() % most;
      const char op = "NTC"[random() % 3];
      const CMatrix a(type, parts, op == 'N' ? m : k, op == 'N' ? k : m, random() % 2 == 0);
      const CMatrix b(type, 1 + random() % parts, k, n, random() % 2 == 0);
      const CMatrix c(type, parts, m, n, random() % 2 == 0);
      const CMatrix factors(type, parts, 1, 2);
      for (const CMatrix* x : {&a, &b, &c}) fill_randomly(*x, round % families, random);
      fill_randomly(factors, round % 3 == 0 ? few_bits : usual_floats, random);
      const bool plain = round / families % 2 == 0;

      const std::vector<Gaussian> left = entries_in(a);
      const std::vector<Gaussian> right = entries_in(b);
      const std::vector<Gaussian> scalars =
          plain ? std::vector<Gaussian>{{1, 0}, {0, 0}} : entries_in(factors);
      std::vector<Gaussian> sums = entries_in(c);
      for (size_t e = 0; e < m * n; ++e) {
        Gaussian sum;
        for (size_t t = 0; t < k; ++t) {
          Gaussian x = left[op == 'N' ? e / n * k + t : t * m + e / n];
          if (op == 'C') x.imaginary = -x.imaginary;
          sum = sum + x * right[t * n + e % n];
        }
        sums[e] = scalars[0] * sum + scalars[1] * sums[e];
      }
      ASSERT_EQ(sunzi_gemm(op, 'n', plain ? nullptr : factors.at<char>(0), a, b,
                           plain ? nullptr : factors.at<char>(parts), c),
                SUNZI_OK)
          << sunzi_message();
      expect_nearest(c, sums);
    }
  }
}

TEST(CInterface, AResidualKeepsAllItsBits) {
  std::mt19937_64 random(2);
  for (const CType& type : c_types) {
    for (const int family : {usual_floats, spread_out}) {
      const size_t m = 37;  // more than one block of the bordered product
      const CMatrix a(type, 1, m, 3);
      const CMatrix b(type, 1, 3, 2);
      const CMatrix c(type, 1, m, 2);
      const CMatrix factors(type, 1, 1, 2);
      fill_randomly(a, family, random);
      fill_randomly(b, family, random);
      fill_with(factors, {-1, 1});
      ASSERT_EQ(sunzi_gemm('N', 'N', nullptr, a, b, nullptr, c), SUNZI_OK);
      std::vector<Gaussian> rest = entries_in(c);
      for (size_t e = 0; e < 2 * m * 3; ++e)
        rest[e / 3].real -= a.get(e / 6 * 3 + e % 3).exact() * b.get(e % 3 * 2 + e / 3 % 2).exact();
      ASSERT_EQ(sunzi_gemm('N', 'N', factors.at<char>(0), a, b, factors.at<char>(1), c), SUNZI_OK);
      expect_nearest(c, rest);
    }
  }
}

TEST(CInterface, ATinyTermDecidesATie) {
  for (const CType& type : std::span(c_types).first(c_types.size() - 1)) {
    for (const long last : {0, 1}) {
      for (const int nudge : {-1, 0, 1}) {
        const CMatrix a(type, 1, 1, 3);
        const CMatrix b(type, 1, 3, 1);
        const CMatrix c(type, 1, 1, 1);
        const mpq_class tiny = power_of_2(std::max(type.least, -1'000'000L));
        const mpq_class lead = 1 + last * power_of_2(1 - type.bits);
        fill_with(a, {lead, power_of_2(-type.bits), tiny});
        fill_with(b, {1, 1, nudge * tiny});
        ASSERT_EQ(sunzi_gemm('N', 'N', nullptr, a, b, nullptr, c), SUNZI_OK);
        const bool up = nudge > 0 || (nudge == 0 && last == 1);
        EXPECT_EQ(c.get(0).exact(), lead + (up ? power_of_2(1 - type.bits) : 0)) << type.code;
      }
    }
  }
}

TEST(CInterface, SolversRoundOnceInEveryType) {
  std::mt19937_64 random(3);
  for (const CType& type : c_types) {
    for (int family = 0; family < 2 * families; ++family) {
      SCOPED_TRACE(testing::Message() << "type " << type.code << ", family " << family);
      const CMatrix a(type, 1, 2, 2, family >= families);
      const CMatrix b(type, 1, 2, 1);
      const CMatrix d(type, 1, 1, 1);
      fill_randomly(a, family % families, random);
      fill_randomly(b, (family + family / families) % families, random);
      const auto x = [old = entries_in(a)](size_t e) { return old[e].real; };
      const auto y = [old = entries_in(b)](size_t e) { return old[e].real; };
      const mpq_class det = x(0) * x(3) - x(1) * x(2);
      ASSERT_EQ(sunzi_determinant(a, d), SUNZI_OK) << sunzi_message();
      expect_nearest(d, {{det, 0}});
      ASSERT_EQ(sunzi_solve(a, b, b), det == 0 ? SUNZI_SINGULAR : SUNZI_OK) << sunzi_message();
      if (det == 0) continue;
      expect_nearest(
          b, {{(x(3) * y(0) - x(1) * y(1)) / det, 0}, {(x(0) * y(1) - x(2) * y(0)) / det, 0}});
      ASSERT_EQ(sunzi_inverse(a, a), SUNZI_OK);
      expect_nearest(a, {{x(3) / det, 0}, {-x(1) / det, 0}, {-x(2) / det, 0}, {x(0) / det, 0}});
    }
  }
}

mpq_class root_of(const mpq_class& square) {
  Big x(2000);
  mpfr_set_q(x, square.get_mpq_t(), MPFR_RNDN);
  mpfr_sqrt(x, x, MPFR_RNDN);
  return x.exact();
}

TEST(CInterface, RootsAndSpectraRoundOnceInEveryType) {
  for (const CType& type : std::span(c_types).first(c_types.size() - 1)) {
    SCOPED_TRACE(type.code);
    const CMatrix a(type, 1, 2, 2);
    const CMatrix u(type, 1, 2, 2, true);
    const CMatrix v(type, 1, 2, 2);
    const CMatrix values(type, 1, 2, 1);
    const CMatrix pair(type, 2, 2, 1);
    fill_with(a, {2, -7, 1, 1});  // the upper triangle is not read
    ASSERT_EQ(sunzi_cholesky(a, u), SUNZI_OK);
    const mpq_class half = root_of({1, 2});
    expect_nearest(u, {{root_of(2), 0}, {0, 0}, {half, 0}, {half, 0}});

    EXPECT_EQ(sunzi_eig(a, values, nullptr), SUNZI_INVALID);
    EXPECT_THAT(sunzi_message(), HasSubstr("complex"));
    ASSERT_EQ(sunzi_eig(a, pair, nullptr), SUNZI_OK);
    expect_nearest(pair, {{{3, 2}, -root_of({27, 4})}, {{3, 2}, root_of({27, 4})}});

    fill_with(a, {1, 1, 1, -1});
    const mpq_class cosine = root_of((1 + half) / 2);
    const mpq_class sine = root_of((1 - half) / 2);
    ASSERT_EQ(sunzi_eig(a, values, v), SUNZI_OK);
    expect_nearest(values, {{-root_of(2), 0}, {root_of(2), 0}});
    expect_nearest(v, {{-sine, 0}, {cosine, 0}, {cosine, 0}, {sine, 0}});
    ASSERT_EQ(sunzi_svd(a, u, values, v), SUNZI_OK);
    expect_nearest(values, {{root_of(2), 0}, {root_of(2), 0}});
    expect_nearest(u, {{half, 0}, {half, 0}, {half, 0}, {-half, 0}});
    expect_nearest(v, {{1, 0}, {0, 0}, {0, 0}, {1, 0}});

    const mpq_class tie = power_of_2(-type.bits);
    for (const int odd : {1, 3}) {
      fill_with(a, {1, odd * tie, odd * tie, 1});
      ASSERT_EQ(sunzi_eig(a, values, nullptr), SUNZI_OK);
      expect_nearest(values, {{1 - odd * tie, 0}, {1 + odd * tie, 0}});
      ASSERT_EQ(sunzi_svd(a, nullptr, values, nullptr), SUNZI_OK);
      expect_nearest(values, {{1 + odd * tie, 0}, {1 - odd * tie, 0}});
      EXPECT_STREQ(sunzi_message(), "");
    }
  }
}

template <size_t N>
sunzi_matrix doubles_in(std::array<double, N>& values, size_t rows, int type = SUNZI_DOUBLE) {
  const size_t columns = N / rows / (type == SUNZI_DOUBLE ? 1 : 2);
  return {values.data(), type, rows, columns, static_cast<std::ptrdiff_t>(columns), 1};
}

TEST(CInterface, NanAndInfinityFollowIeee) {
  const std::array kinds{0.0, 2.0, -3.0, HUGE_VAL, -HUGE_VAL, std::nan("")};
  for (size_t code = 0; code < size_t{6} * 6 * 6 * 6 * 6; ++code) {
    std::array left{kinds[code % 6], kinds[code / 6 % 6]};
    std::array right{kinds[code / 36 % 6], kinds[code / 216 % 6]};
    std::array sum{kinds[code / 1296]};
    const double alpha = -2;
    const double beta = code % 7 == 0 ? 0 : 3;
    const double wanted =
        alpha * (left[0] * right[0] + left[1] * right[1]) + (beta == 0 ? 0 : beta * sum[0]);
    const sunzi_matrix a = doubles_in(left, 1);
    const sunzi_matrix b = doubles_in(right, 2);
    const sunzi_matrix c = doubles_in(sum, 1);
    ASSERT_EQ(sunzi_gemm('N', 'N', &alpha, &a, &b, &beta, &c), SUNZI_OK);
    ASSERT_THAT(sum[0], testing::NanSensitiveDoubleEq(wanted)) << code;
    if (code >= 1296) continue;
    std::array<double, 2> both{};
    const sunzi_matrix x = doubles_in(left, 1, SUNZI_DOUBLE + SUNZI_COMPLEX);
    const sunzi_matrix y = doubles_in(right, 1, x.type);
    const sunzi_matrix z = doubles_in(both, 1, x.type);
    ASSERT_EQ(sunzi_gemm('C', 'N', nullptr, &x, &y, nullptr, &z), SUNZI_OK);
    ASSERT_THAT(both[0], testing::NanSensitiveDoubleEq(left[0] * right[0] + left[1] * right[1]));
    ASSERT_THAT(both[1], testing::NanSensitiveDoubleEq(left[0] * right[1] - left[1] * right[0]));
  }
  for (const double special : {-HUGE_VAL, std::nan("")}) {
    std::array values{special};
    const sunzi_matrix a = doubles_in(values, 1);
    for (const CType& type : c_types) {
      const CMatrix c(type, 1, 1, 1);
      const bool has_them = type.code < SUNZI_MPF;
      ASSERT_EQ(sunzi_gemm('N', 'N', nullptr, &a, &a, nullptr, c),
                has_them ? SUNZI_OK : SUNZI_NOT_FINITE);
      if (!has_them) continue;
      EXPECT_EQ(c.get(0).text(), std::isnan(special) ? "nan" : "inf");
      EXPECT_EQ(sunzi_inverse(c, c), SUNZI_NOT_FINITE);
    }
  }
}

TEST(CInterface, EachMpfrNumberKeepsItsPrecision) {
  const CMatrix a(c_types[1], 1, 2, 2);
  const CMatrix x(c_types[7], 1, 2, 2);
  fill_with(a, {3, 0, 0, 3});
  mpfr_set_prec(x.at<__mpfr_struct>(3), 4);
  ASSERT_EQ(sunzi_inverse(a, x), SUNZI_OK);
  EXPECT_EQ(x.get(0).text(), nearest_in(x.type, {1, 3}).text());
  EXPECT_EQ(x.get(3).exact(), mpq_class(11, 32));
  ASSERT_EQ(sunzi_gemm('N', 'N', nullptr, x, x, nullptr, x), SUNZI_OK);
  EXPECT_EQ(x.get(3).exact(), mpq_class(15, 128));
  const mpq_class third = nearest_in(x.type, {1, 3}).exact();
  EXPECT_EQ(x.get(0).text(), nearest_in(x.type, third * third).text());
}

TEST(CInterface, LimitsHoldOnBothSides) {
  const CMatrix a(c_types[7], 1, 1, 1);
  const CMatrix x(c_types[7], 1, 1, 1);
  for (const long top : {4'000'000L, -4'000'000L}) {
    mpfr_set_ui_2exp(a.at<__mpfr_struct>(0), 3, top - 2, MPFR_RNDN);
    ASSERT_EQ(sunzi_inverse(a, x), SUNZI_OK);
    EXPECT_EQ(mpfr_get_exp(x.at<__mpfr_struct>(0)), 1 - top);
    mpfr_mul_2si(a.at<__mpfr_struct>(0), a.at<__mpfr_struct>(0), top > 0 ? 1 : -1, MPFR_RNDN);
    EXPECT_EQ(sunzi_inverse(a, x), SUNZI_OUT_OF_RANGE);
  }
  a.set(0, 3);
  mpfr_set_prec(x.at<__mpfr_struct>(0), 332'192);
  EXPECT_EQ(sunzi_inverse(a, x), SUNZI_OK);
  mpfr_set_prec(x.at<__mpfr_struct>(0), 332'193);
  EXPECT_EQ(sunzi_inverse(a, x), SUNZI_OUT_OF_RANGE);
}

TEST(CInterface, FaultsGiveAStatusAndChangeNothing) {
  std::array entries{1.0, 1.0, 0.0, 1.0};
  std::array kept{5.0, 6.0, 7.0, 8.0};
  const sunzi_matrix a = doubles_in(entries, 2);
  const sunzi_matrix x = doubles_in(kept, 2);
  const sunzi_matrix column{kept.data(), SUNZI_DOUBLE, 2, 1, 1, 0};
  const auto refused = [&](sunzi_matrix bad, const char* cause) {
    EXPECT_EQ(sunzi_inverse(&a, &bad), SUNZI_INVALID);
    EXPECT_THAT(sunzi_message(), HasSubstr(cause));
  };
  refused({kept.data(), 10, 2, 2, 2, 1}, "unknown type");
  refused({nullptr, SUNZI_DOUBLE, 2, 2, 2, 1}, "no data");
  refused({kept.data(), SUNZI_DOUBLE, 2, 2, 1, 1}, "one place");
  refused({kept.data(), SUNZI_DOUBLE, 2, 2, PTRDIFF_MIN, 1}, "no memory holds");
  refused(column, "is 2x1, and must be 2x2");
  std::array<__mpfr_struct, 4> blank{};
  refused({blank.data(), SUNZI_MPFR, 2, 2, 2, 1}, "not been initialised");
  EXPECT_EQ(sunzi_inverse(nullptr, &x), SUNZI_INVALID);
  EXPECT_EQ(sunzi_gemm('X', 'N', nullptr, &a, &a, nullptr, &x), SUNZI_INVALID);
  EXPECT_EQ(sunzi_gemm('N', 'T', nullptr, &a, &column, nullptr, &x), SUNZI_INVALID);
  EXPECT_EQ(sunzi_cholesky(&a, CMatrix(c_types.back(), 1, 2, 2)), SUNZI_INVALID);
  EXPECT_EQ(sunzi_eig(&a, &column, CMatrix(c_types[0], 1, 2, 2)), SUNZI_INVALID);
  EXPECT_EQ(sunzi_eig(&a, &column, &x), SUNZI_DEFECTIVE);
  entries = {1, 2, 2, 4};
  EXPECT_EQ(sunzi_inverse(&a, &x), SUNZI_SINGULAR);
  EXPECT_EQ(sunzi_cholesky(&a, &x), SUNZI_NOT_DEFINITE);
  const sunzi_matrix vast{entries.data(), SUNZI_DOUBLE, size_t{1} << 40U, size_t{1} << 40U, 0, 0};
  const sunzi_matrix one{kept.data(), SUNZI_DOUBLE, 1, 1, 0, 0};
  EXPECT_THAT(sunzi_determinant(&vast, &one), testing::AnyOf(SUNZI_NO_MEMORY, SUNZI_OUT_OF_RANGE));
  EXPECT_THAT(kept, testing::ElementsAre(5, 6, 7, 8));

  const sunzi_matrix none{nullptr, SUNZI_DOUBLE, 0, 0, 0, 0};
  const sunzi_matrix no_values{nullptr, SUNZI_DOUBLE, 0, 1, 0, 0};
  EXPECT_EQ(sunzi_inverse(&none, &none), SUNZI_OK);
  EXPECT_EQ(sunzi_eig(&none, &no_values, &none), SUNZI_OK);
  EXPECT_EQ(sunzi_svd(&none, &none, &no_values, &none), SUNZI_OK);
  EXPECT_EQ(sunzi_determinant(&none, &one), SUNZI_OK);
  EXPECT_EQ(kept[0], 1);
}

TEST(CInterface, ThreadsAndRoundingModesChangeNoBit) {
  constexpr size_t n = 40;
  std::mt19937_64 random(4);
  std::array<double, n * n> entries{};
  for (double& x : entries) x = std::normal_distribution()(random);
  const auto run = [&](int mode) {
    std::array<double, n * n> result{};
    const sunzi_matrix reversed{&entries.back(), SUNZI_DOUBLE, n, n, -std::ptrdiff_t{n}, -1};
    const sunzi_matrix x = doubles_in(result, n);
    std::fesetround(mode);
    EXPECT_EQ(sunzi_inverse(&reversed, &x), SUNZI_OK);
    EXPECT_EQ(sunzi_gemm('N', 'T', nullptr, &x, &x, nullptr, &x), SUNZI_OK);
    EXPECT_EQ(std::fegetround(), mode);
    return result;
  };
  const auto alone = run(FE_TONEAREST);
  std::vector<std::jthread> threads;
  for (const int mode : {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    threads.emplace_back([&, mode] {
      for (int round = 0; round < 5; ++round) EXPECT_TRUE(run(mode) == alone);
    });
  }
}

}  // namespace
}  // namespace sunzi::test
