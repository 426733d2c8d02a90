// Sums and products of values and arrays: the exact result, or Overflow, and never the wrong one.
#include <gmock/gmock.h>

#include "operation.hpp"

namespace sunzi::test {
namespace {

using Z = const mpz_class&;

void check_arithmetic(const Model& model, const Pairs& pairs) {
  const mpz_class& f = model.fraction;
  const auto or_overflow = [&](Z step, Z result) {
    return model.holds(step) ? result : model.range;
  };
  check_operation<Fixed, Fixed>(
      model, pairs, [](Z x, Z y) { return mpz_class(x + y); }, std::plus());
  check_operation<Integer, Integer>(
      model, pairs, [](Z x, Z y) { return mpz_class(x - y); }, std::minus());
  check_operation<Fixed, Integer>(
      model, pairs, [](Z x, Z y) { return mpz_class(x * y); }, std::multiplies());
  check_operation<Fixed, Fixed>(
      model, pairs, [&](Z x, Z y) { return or_overflow(x * y, nearest(ratio(x * y, f))); },
      std::multiplies());
  check_operation<Fixed, Integer>(
      model, pairs, [&](Z x, Z y) { return or_overflow(y * f, x + y * f); }, std::plus());
}

TEST(Arithmetic, EveryPairOfTinyFormats) {
  for (const std::string& name : tiny_formats()) {
    if (const Model model(name); model.range < 100) check_arithmetic(model, all_pairs(model));
  }
}

TEST(Arithmetic, LargeFormatsUpToTheEdgeOfOverflow) {
  Random random(1);
  for (const std::string& name : large_formats()) {
    const Model model(name);
    Pairs pairs = random_pairs(model, random);
    for (const mpz_class& end : {model.lowest, model.highest}) {
      const mpz_class x = random.between(3, sqrt(model.highest));
      for (int step = -1; step <= 1; ++step) {
        pairs.add(x, end / x + step);
        pairs.add(end / 2, end - end / 2 + step);
      }
    }
    pairs.add(1, 1);
    check_arithmetic(model, pairs);
  }
}

TEST(Arithmetic, LooseBoundsAreMeasuredAgain) {
  const Format format = Format::bits(4, 128);
  const Fixed one(format, 1);
  Fixed x(format, "1/3");
  for (int i = 0; i < 2000; ++i) x = (x + x - x) * one;  // the bound triples, and the value stays
  EXPECT_EQ(x.to_string(), "1/3");
}

TEST(Arithmetic, MixesWithBuiltInIntegersAndBroadcasts) {
  const Format format = Format::parse("rez9");
  const Fixed third(format, "1/3");
  EXPECT_EQ(third * 3, 1);
  EXPECT_EQ((2 - third).to_string(), "5/3");
  EXPECT_EQ((-third + Integer(format, 1)).to_string(), "2/3");
  EXPECT_EQ((Fixed(2) * Integer(format, 3)).to_string(), "6");
  EXPECT_EQ(Fixed(2) * third, third + third);
  EXPECT_EQ(Fixed(2) * Fixed(-3) + 1, -5);
  EXPECT_THROW(Fixed(1LL << 62) * 8, Overflow);
  EXPECT_THROW((void)Fixed(2).format(), std::invalid_argument);
  EXPECT_FALSE(Fixed(Format::parse("4,3,5/1"), 1) == 1000);
  Array<Fixed> values(format, {1, "0.5", -3});
  values = values * third + 1;
  EXPECT_EQ(values, Array<Fixed>(format, {"4/3", "7/6", 0}));
  values.set(2, 5);
  EXPECT_EQ(values[2], 5);
  EXPECT_THROW((void)values[3], std::out_of_range);
  EXPECT_THROW(values + Array<Fixed>(format, 1), std::invalid_argument);
}

TEST(Arithmetic, ErrorsNameTheirCauseAndChangeNothing) {
  using testing::HasSubstr;
  Fixed x(Format::parse("rez9"), "1e20");
  EXPECT_THAT([&] { x *= x; }, testing::ThrowsMessage<Overflow>(HasSubstr("rez9")));
  EXPECT_EQ(x.to_string(5), "1e+20");
  EXPECT_THAT([&] { x += Fixed(Format::bits(16, 64), 1); },
              testing::ThrowsMessage<std::invalid_argument>(HasSubstr("rez9 and bits:16.64")));
}

}  // namespace
}  // namespace sunzi::test
