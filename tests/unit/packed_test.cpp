// The packed store of exact matrices, and its way to and from text.
#include <cmath>
#include <sstream>

#include "../../fuzz/targets.hpp"
#include "rationals.hpp"

namespace sunzi::test {
namespace {

using detail::entries_of;
using detail::Packed;

size_t held_words(const RationalMatrix& a) { return detail::Access::store(a)->arena.words(); }

TEST(Packed, EveryFormKeepsItsValue) {
  Random random(1);
  for (size_t i = 0; i < 150 * effort(); ++i) {
    const RationalMatrix a = hostile_matrix(random, 2, 3);
    detail::Store store;
    for (size_t e = 0; e < 6; ++e) {
      const Packed& x = entries_of(a)[e];
      const Packed& y = entries_of(a)[(e + 1) % 6];
      const mpq_class value = to_mpq(unpacked(x));
      ASSERT_EQ(to_mpq(unpacked(store.packer.sum(x, y))), value + to_mpq(unpacked(y)));
      ASSERT_TRUE(store.packer.sum(x, store.packer.negated(x)).zero());
      ASSERT_TRUE(x == store.packer.pack(detail::exact_from(value)));
      ASSERT_EQ(x == y, value == to_mpq(unpacked(y)));
      const size_t digits = 1 + random.below(40);
      ASSERT_EQ(to_mpq(unpacked(round_digits(x, digits, store.packer))),
                plain_rounding(value, digits));
      if (x.zero()) continue;
      ASSERT_NEAR(bits_of(x), bits_of(detail::exact_from(value)), 1e-9);
      if (bits_of(x) < 1020) {
        ASSERT_EQ(to_double(x), to_double(detail::exact_from(value)));
      }
    }
  }
}

TEST(Packed, DoublesAtTiesAndAtTheEndsOfTheirRange) {
  const std::string tie = "1.00000000000000011102230246251565404236316680908203125";  // 1 + 2^−53
  const RationalMatrix a{{tie, tie + std::string(60, '0') + "1",
                          "0x1.00000000000008000000000000000001p0", "0x1.00000000000008p0",
                          0x1p-1074, -0x1.fffffffffffffp1023, -0.0}};
  const std::array expected{1.0, 1 + 0x1p-52, 1 + 0x1p-52, 1.0, 0x1p-1074, -0x1.fffffffffffffp1023,
                            0.0};
  for (size_t e = 0; e < expected.size(); ++e) {
    EXPECT_EQ(to_double(entries_of(a)[e]), expected[e]) << e;
    EXPECT_EQ(to_mpq(unpacked(detail::packed_double(expected[e]))), mpq_class(expected[e])) << e;
  }
}

TEST(Packed, AFloatCostsItsMantissaWhateverItsExponent) {
  const mpz_class mantissa = (mpz_class(1) << 256) - 1;
  const auto a = generate(20, 20, [&](size_t i, size_t) {
    return from_mpq(i % 2 == 0 ? ratio(mantissa, mpz_class(1) << 100'000)
                               : mpq_class(mantissa << 100'000));
  });
  EXPECT_LE(held_words(a), 2 * 4 * 400);
  EXPECT_EQ(held_words({{1e-300, "1234567890123456789e-99999", 1e300, -7}}), 0);
}

TEST(Packed, ReplacedEntriesDoNotPileUp) {
  RationalMatrix a{{"1/3", 0, std::string(99, '7') + "e-5"}};
  const RationalMatrix before = a;
  for (size_t i = 0; i < 5000; ++i)
    a.set(0, 1, std::string(200, '3') + (i % 2 == 0 ? "e-1" : "/7"));
  EXPECT_LT(held_words(a), 20000);
  a.set(0, 1, 0);
  EXPECT_EQ(a, before);
}

TEST(Packed, TextOfEveryLengthAroundThePoint) {
  Random random(2);
  const auto digits = [&](size_t count) {
    std::string text;
    const size_t kind = random.below(4);
    while (text.size() < count)
      text += kind == 0   ? "09"[random.below(20) == 0 ? 0 : 1]
              : kind == 1 ? "50"[random.below(20) == 0 ? 0 : 1]
                          : static_cast<char>('0' + random.below(10));
    return text;
  };
  for (size_t whole = 0; whole <= 140; whole += whole < 34 ? 1 : 15) {
    for (size_t fraction = whole == 0 ? 1 : 0; fraction <= 140; fraction += fraction < 66 ? 1 : 9) {
      const std::string high = digits(whole);
      const std::string low = digits(fraction);
      const size_t up = random.below(200);
      const std::string text = fmt::format("-{}.{}e+{}", high, low, up);
      ASSERT_TRUE(fuzz::number(text)) << text;
      detail::Store store;
      const mpq_class expected = ratio(-mpz_class(high + low + std::string(up, '0'), 10),
                                       mpz_class("1" + std::string(fraction, '0')));
      ASSERT_EQ(to_mpq(unpacked(parse_number(text, store.packer))), expected) << text;
    }
  }
}

TEST(Packed, WordsOfEveryQuotientArePrinted) {
  std::vector<detail::Word> words;
  for (detail::Word x = 0; x < 10000; ++x) {
    for (const detail::Word eight : {x * 10001, x * 10000, x * 10000 + 9999}) {
      for (const detail::Word low : {eight, detail::Word{0}, detail::Word{99'999'999}})
        words.push_back(eight * 100'000'000 + low);
    }
  }
  std::string expected;
  for (const detail::Word word : words) expected += fmt::format("{:016}", word);
  ASSERT_EQ(words.size() % detail::written_words, 0);
  on_every_path([&] {
    std::string text(expected.size(), ' ');
    detail::kernels().write_words(words.data(), words.size(), text.data());
    EXPECT_TRUE(text == expected);
  });
}

TEST(Packed, MarksAreFoundAtEveryPlaceOfAText) {
  using namespace detail;
  const std::array<std::pair<std::string, unsigned>, 12> cases{{{"\r", odd_bytes},
                                                                {"\xC2", odd_bytes},
                                                                {std::string(1, '\0'), odd_bytes},
                                                                {"#", comment_marks},
                                                                {",00", leading_zeros},
                                                                {" 09", leading_zeros},
                                                                {",0.", 0},
                                                                {",0:", 0},
                                                                {",0/", comment_marks},
                                                                {"!", comment_marks},
                                                                {"%", comment_marks},
                                                                {"& ", 0}}};
  on_every_path([&] {
    for (const auto& [part, marks] : cases) {
      for (size_t at = 0; at + part.size() <= 140; ++at)
        ASSERT_EQ(kernels().text_marks(std::string(140, '1').replace(at, part.size(), part)), marks)
            << at;
    }
  });
}

}  // namespace
}  // namespace sunzi::test
