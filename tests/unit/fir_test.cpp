// The filters against their definition.
#include "rationals.hpp"

namespace sunzi::test {
namespace {

TEST(Fir, InResiduesRoundsEachSumOnce) {
  const Model model("bits:12.30");
  Random random(1);
  const size_t run = detail::tuning::filter_outputs;
  for (const auto& [taps, samples] : std::vector<std::pair<size_t, size_t>>{
           {0, 3}, {3, 0}, {1, 1}, {40, 7}, {32, 33}, {2, 64}, {1030, 1100}, {3, run + 1}}) {
    const Integers h = random.integers(taps, bits_of(model.fraction) - 1);
    const Integers x = random.integers(samples, bits_of(model.fraction) - 1);
    Integers y(samples);
    for (size_t t = 0; t < samples; ++t) {
      for (size_t k = 0; k < taps && k <= t; ++k) y[t] += h[k] * x[t - k];
      y[t] = nearest(ratio(y[t], model.fraction));
    }
    const auto filter = model.make<Array<Fixed>>(h);
    const auto signal = model.make<Array<Fixed>>(x);
    on_every_path([&] { ASSERT_TRUE(model.has(fir(filter, signal), y)); });
  }
}

TEST(Fir, OverflowIsExact) {
  const Format format = Format::parse("7,9");
  const Array<Fixed> taps(format, {1, 1});
  EXPECT_EQ(fir(taps, {format, {30, 1, -31}}), Array<Fixed>(format, {30, 31, -30}));
  EXPECT_THROW(fir(taps, {format, {30, 2}}), Overflow);
}

TEST(Fir, PiecesOfAnyLengthGiveTheSameOutputs) {
  Random random(2);
  const RationalMatrix taps = random_rationals(random, 9, 1, 30);
  const RationalMatrix signal = random_rationals(random, 60, 2, 30);
  const RationalMatrix toeplitz =
      generate(60, 60, [&](size_t t, size_t s) { return t - s < 9 ? taps(t - s, 0) : Rational(); });
  const RationalMatrix expected = plain_product(toeplitz, signal);
  Fir filter(taps);
  for (size_t first = 0, length = 0; first < 60; first += length++) {
    const auto piece = [&](const RationalMatrix& all) {
      return generate(std::min(length, 60 - first), 2,
                      [&](size_t t, size_t c) { return all(first + t, c); });
    };
    ASSERT_EQ(filter(piece(signal)), piece(expected));
  }
  EXPECT_THROW(filter(RationalMatrix(1, 3)), std::invalid_argument);
  EXPECT_THROW(Fir{RationalMatrix()}, std::invalid_argument);
}

}  // namespace
}  // namespace sunzi::test
