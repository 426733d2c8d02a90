// Decimal text, in and out.
#include <rapidcheck.h>

#include "oracle.hpp"

namespace sunzi::test {
namespace {

mpq_class power_of_ten(long exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(exponent)));
  return exponent >= 0 ? mpq_class(power) : ratio(1, power);
}

mpq_class rounded(const mpq_class& x, size_t digits) {
  if (x == 0) return 0;
  mpq_class unit = 1;
  while (abs(x) / unit >= power_of_ten(static_cast<long>(digits))) unit *= 10;
  while (abs(x) / unit < power_of_ten(static_cast<long>(digits) - 1)) unit /= 10;
  return nearest(x / unit) * unit;
}

TEST(Decimal, ReadsExactlyAsWritten) {
  const std::vector<std::pair<const char*, mpq_class>> cases{{"0.1", ratio(1, 10)},
                                                             {"7/15", ratio(7, 15)},
                                                             {"-.5", ratio(-1, 2)},
                                                             {"+12.", 12},
                                                             {"1.5D+01", 15},
                                                             {"2E-3", ratio(1, 500)},
                                                             {"007", 7},
                                                             {"-0.0e9", 0},
                                                             {"1.5/-0.25", -6},
                                                             {"\u22122e\u22121", ratio(-1, 5)},
                                                             {"1200", 1200},
                                                             {"0/3", 0},
                                                             {"0x1.8p-1", ratio(3, 4)},
                                                             {"-0XA0/0x.1", -2560},
                                                             {"1.5`30.*^-2", ratio(3, 200)}};
  for (const auto& [text, value] : cases) EXPECT_EQ(to_mpq(text), value) << text;
  for (const char* text :
       {"", "-", ".", "e5", "1e", "1e+", "1.2.3", "1/", "/2", "1/0", "1/2/3", "--1", "1 2", "nan",
        "inf", "1,5", "1e1000001", "1e99999999999999999999", "1x"}) {
    EXPECT_THROW(Rational{text}, std::invalid_argument) << text;
  }
}

TEST(Decimal, WritesKnownText) {
  const std::vector<std::tuple<const char*, size_t, const char*>> cases{
      {"1e-200", 30, "1e-200"},
      {"1e200", 30, "1e+200"},
      {"-1/3", 5, "-0.33333"},
      {"2/3", 1, "0.7"},
      {"0.125", 2, "0.12"},
      {"0.375", 2, "0.38"},
      {"0.12500001", 2, "0.13"},
      {"9.995", 3, "10"},
      {"999.5", 3, "1e+3"},
      {"120", 3, "120"},
      {"12345", 3, "1.23e+4"},
      {"0.0001", 3, "0.0001"},
      {"0.00001", 3, "1e-5"},
      {"0", 5, "0"},
      {"-14/30", 0, "-7/15"},
      {"3/24", 0, "0.125"},
      {"1e25", 0, "10000000000000000000000000"},
      {"21/7", 0, "3"},
      {"1e3/7", 0, "1000/7"}};
  for (const auto& [text, digits, expected] : cases)
    EXPECT_EQ(Rational(text).to_string(digits), expected);
}

TEST(Decimal, RoundsOnceToNearestEven) {
  // Runs of 9, 0 and 5 make ties and long carries common.
  const auto numeral = rc::gen::nonEmpty(
      rc::gen::container<std::string>(rc::gen::element('0', '0', '9', '9', '5', '4', '1')));
  const auto property = [&] {
    const std::string top = *numeral;
    const auto bottom = *rc::gen::element<std::string>("1", "1", "8", "3", "625", "1" + *numeral);
    const long exponent = *rc::gen::inRange(-60L, 60L);
    const auto digits = *rc::gen::inRange<size_t>(1, top.size() + 3);
    const Rational x("-" + top + "e" + std::to_string(exponent) + "/" + bottom);
    const mpq_class exact =
        -ratio(mpz_class(top, 10), mpz_class(bottom, 10)) * power_of_ten(exponent);
    RC_ASSERT(to_mpq(x) == exact);
    RC_ASSERT(to_mpq(x.to_string()) == exact);
    RC_ASSERT(to_mpq(x.to_string(digits)) == rounded(exact, digits));
  };
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = static_cast<int>(3000 * effort());
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << rc::toString(result);
}

}  // namespace
}  // namespace sunzi::test
