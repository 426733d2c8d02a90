// The four converters.
#include <mpfr.h>

#include <cmath>
#include <limits>

#include "oracle.hpp"

namespace sunzi::test {
namespace {

void check_integers(const Model& model, const Integers& values, size_t step) {
  const auto encoded = model.make<Array<Integer>>(values);
  on_every_path([&] {
    const auto converted = from_mpz<Integer>(model.format, values);
    ASSERT_TRUE(model.has(converted, values));
    for (const auto* array : {&encoded, &converted}) {  // with a loose bound and a tight one
      Integers back(values.size(), 7);
      to_mpz(*array, back);
      ASSERT_EQ(back, values) << model.format.name();
    }
    for (size_t e = 0; e < values.size(); e += step) {
      const Integer single(model.format, from_mpq(values[e]));
      ASSERT_TRUE(model.has(single, {values[e]}));
      ASSERT_EQ(to_mpq(single.to_rational()), values[e]);
    }
  });
}

TEST(Convert, EveryIntegerOfTinyFormats) {
  for (const std::string& name : tiny_formats()) check_integers(Model(name), Model(name).all(), 1);
  check_integers(Model("7,9,11,13,16/2"), Model("7,9,11,13,16/2").all(), 997);
}

TEST(Convert, IntegersOfLargeFormats) {
  Random random(1);
  for (const std::string& name : large_formats()) {
    const Model model(name);
    Integers values{0, -1, 1, model.lowest, model.highest};
    const size_t count = (model.format.moduli().size() > 200 ? 30 : 600) * effort();
    while (values.size() < count) values.push_back(random.value(model));
    check_integers(model, values, 4);
  }
}

TEST(Convert, CarriesAtEveryLimbEdge) {
  const Model model("bits:16.128");
  for (size_t bits = 1; bits + 2 < bits_of(model.range); ++bits) {
    const mpz_class power = mpz_class(1) << bits;
    check_integers(model, {power - 1, 1 - power}, 1);
    check_integers(model, {power, -power, power / 65535 * 32768, power / 65535 * -32768}, 1);
  }
}

TEST(Convert, OutOfRangeThrows) {
  for (const auto* names : {&tiny_formats(), &large_formats()}) {
    for (const std::string& name : *names) {
      const Model model(name);
      for (const mpz_class& x : Integers{model.lowest - 1, model.highest + 1, model.range << 999}) {
        EXPECT_THROW(Integer(model.format, from_mpq(x)), Overflow);
        EXPECT_THROW(from_mpz<Integer>(model.format, Integers{0, x}), Overflow);
        EXPECT_THROW(Fixed(model.format, from_mpq(ratio(x, model.fraction))), Overflow);
      }
    }
  }
}

TEST(Convert, FractionsRoundToNearestEven) {
  Random random(2);
  for (const char* name : {"4,3,5,7/2", "3,5,7,11/1", "rez9", "bits:64.256"}) {
    const Model model(name);
    std::vector<Rational> values;
    Integers expected;
    for (size_t i = 0; i < 400 * effort(); ++i) {
      const mpz_class x = random.between(model.lowest + 1, model.highest - 1);
      const mpq_class units =
          x + (i % 2 == 0 ? ratio(1, 2) : ratio(random.integer(90), mpz_class(1) << 90));
      values.push_back(from_mpq(units / model.fraction));
      expected.push_back(nearest(units));
    }
    const Array<Fixed> array(model.format, values);
    ASSERT_TRUE(model.has(array, expected));
    const std::vector<Rational> back = array.to_rational();
    for (size_t e = 0; e < back.size(); ++e)
      ASSERT_EQ(to_mpq(back[e]), ratio(expected[e], model.fraction));
  }
}

TEST(Convert, MachineTypes) {
  using Limits = std::numeric_limits<std::int64_t>;
  const Format format = Format::bits(80, 128);
  EXPECT_EQ(Integer(format, Limits::min()).to_int64(), Limits::min());
  EXPECT_EQ(Fixed(format, Limits::max()).to_int64(), Limits::max());
  EXPECT_EQ(Integer(format, ~std::uint64_t{0}).to_string(), "18446744073709551615");
  EXPECT_THROW((void)Integer(format, std::uint64_t{1} << 63U).to_int64(), Overflow);
  EXPECT_THROW((void)Fixed(format, "1/2").to_int64(), std::invalid_argument);
  EXPECT_THROW(Integer(format, 0.5), std::invalid_argument);
  EXPECT_EQ(Integer(format, "1.5e3").to_int64(), 1500);
  EXPECT_EQ(Fixed(format, 0.1).to_string(25), "0.1000000000000000055511151");
  EXPECT_EQ(Fixed(format, "0.1").to_string(), "0.1");
  EXPECT_EQ(Fixed(format, -0.1).to_double(), -0.1);
  EXPECT_THROW(Fixed(format, std::nan("")), std::invalid_argument);
  EXPECT_THROW(Fixed(format, HUGE_VAL), std::invalid_argument);
  EXPECT_EQ(Integer(Format::parse("7,9,11"), -1).residues(), (std::vector{6, 8, 10}));

  Integers out(2);
  to_mpz(from_mpz<Fixed>(format, Integers{-3, 4}), out);
  EXPECT_EQ(out, (Integers{-3, 4}));
  EXPECT_THROW(to_mpz(Array<Fixed>(format, {1, "1/2"}), out), std::invalid_argument);
  EXPECT_THROW(to_mpz(Array<Fixed>(format, 3), out), std::invalid_argument);
}

TEST(Convert, DoublesAreCorrectlyRounded) {
  Random random(3);
  mpfr_t wide;
  mpfr_init2(wide, 4000);
  for (size_t i = 0; i < 4000 * effort(); ++i) {
    mpq_class x =
        ratio(random.integer(i % 2 == 0 ? 55 : 80), i % 2 == 0 ? 1 : 1 + 2 * random.below(9));
    x = i % 3 == 0 ? mpq_class(x >> (1040 + random.below(100))) : mpq_class(x << random.below(900));
    mpfr_set_q(wide, x.get_mpq_t(), MPFR_RNDN);
    ASSERT_EQ(from_mpq(x).to_double(), mpfr_get_d(wide, MPFR_RNDN)) << x;
  }
  mpfr_clear(wide);
  EXPECT_EQ(Rational("1.7976931348623158e308").to_double(), std::numeric_limits<double>::max());
  EXPECT_THROW((void)Rational("1.7976931348623159e308").to_double(), Overflow);
  EXPECT_EQ(Rational("1e-9999").to_double(), 0);
}

}  // namespace
}  // namespace sunzi::test
