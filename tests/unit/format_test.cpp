#include <gmock/gmock.h>

#include <numeric>

#include "format/spelling.hpp"
#include "oracle.hpp"

namespace sunzi::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Format, NamedSystems) {
  EXPECT_THAT(Format::parse("natural:4").moduli(), ElementsAre(2, 3, 5, 7, 11, 13));
  EXPECT_THAT(Format::parse("powers:4/2").moduli(), ElementsAre(16, 9, 5, 7, 11, 13));
  EXPECT_THAT(Format::parse("7,9,11,13,16/2").moduli(), ElementsAre(7, 9, 11, 13, 16));
  EXPECT_EQ(Format::parse("natural:8").fraction_digits(), 0);
  EXPECT_EQ(Format::parse("natural:8/18").fraction_digits(), 18);
  const Model rez9("rez9");
  EXPECT_EQ(rez9.format.moduli().size(), 18);
  EXPECT_EQ(rez9.fraction, mpz_class(121) * 125 * 169 * 243 * 256 * 289 * 343);
  EXPECT_EQ(bits_of(rez9.range), 152);
  const Model largest("natural:14");
  EXPECT_EQ(largest.format.moduli().size(), 1900);
  EXPECT_EQ(bits_of(largest.range), 23452);
}

TEST(Format, BitsKeepTheirPromises) {
  for (const size_t whole : {0U, 1U, 16U, 64U, 1000U}) {
    for (const size_t fraction :
         {0U, 1U, 14U, 15U, 55U, 56U, 57U, 64U, 127U, 128U, 256U, 1024U, 4096U, 11000U}) {
      const Model model(Format::bits(whole, fraction).name());
      SCOPED_TRACE(model.format.name());
      EXPECT_GE(model.fraction, mpz_class(1) << fraction);
      EXPECT_TRUE(model.holds(model.fraction * model.fraction << whole));
      mpz_class common = 1;
      for (const int m : model.format.moduli()) common = lcm(common, mpz_class(m));
      EXPECT_EQ(common, model.range);
      for (int n = 1; n <= 21 && fraction >= 128; ++n)
        EXPECT_EQ(model.fraction % (n == 21 ? 1000 : n), 0);
    }
  }
  EXPECT_NO_THROW(Format::bits(detail::widest_integer_bits, 0));
}

// Rounded results depend on these moduli, so they must never change.
TEST(Format, BitsModuliArePermanent) {
  EXPECT_THAT(Format::bits(16, 128).moduli(),
              ElementsAre(16384, 15625, 15561, 15521, 16381, 16369, 16363, 16361, 16349, 23, 16339,
                          16333, 16319, 16301, 16273, 16267, 16253, 16249, 16231, 16229, 16223));
  EXPECT_EQ(Format::bits(16, 128).fraction_digits(), 10);
}

TEST(Format, IntegerSystemsHoldTheirBound) {
  for (const double bound : {0.0, 1.0, 12.0, 12.5, 13.0, 26.9, 27.0, 500.0, 23399.5, 23400.0}) {
    EXPECT_TRUE(detail::integer_system(bound)->all()->holds(bound)) << bound;
  }
}

TEST(Format, EqualityIsByModuliAndNamesParseBack) {
  EXPECT_EQ(Format::parse("natural:3/1"), Format::parse("2, 3, 5, 7/1"));
  EXPECT_NE(Format::parse("2,3,5/1"), Format::parse("2,3,5/2"));
  EXPECT_NE(Format::parse("2,3,5"), Format::parse("3,2,5"));
  for (const std::string& name : large_formats()) EXPECT_EQ(Format::parse(name).name(), name);
}

TEST(Format, SharedFactorsAreNamed) {
  EXPECT_THAT([] { Format::parse("7,9,11,15/1"); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("9 and 15 share the factor 3")));
}

TEST(Format, BadSpellingsAreRefused) {
  for (const char* spelling : {"",
                               "rez8",
                               "rez9/3",
                               "bits:16",
                               "bits:16.",
                               "bits:-1.5",
                               "bits:16.256/3",
                               "bits:16.99999",
                               "bits:99999999999999999999.1",
                               "natural:",
                               "natural:1",
                               "natural:15",
                               "natural:4/6",
                               "powers:8/x",
                               "1,3",
                               "0",
                               "32769",
                               "3,3",
                               "3,,5",
                               "3,5,",
                               "3,5/2",
                               "3,5/",
                               "3,5/1/1",
                               "other:8"}) {
    EXPECT_THROW(Format::parse(spelling), std::invalid_argument) << spelling;
  }
}

}  // namespace
}  // namespace sunzi::test
