// Normalisation, and the sizes and signs that it and overflow detection rest on.
#include "alu/normalise.hpp"

#include <cmath>

#include "alu/blocks.hpp"
#include "alu/extend.hpp"
#include "alu/magnitude.hpp"
#include "oracle.hpp"

namespace sunzi::test {
namespace {

/// As one array, and every `step`th value as a single.
void check_normalise(const Model& model, const Integers& sums, size_t step) {
  Integers expected;
  for (const mpz_class& x : sums) expected.push_back(nearest(ratio(x, model.fraction)));
  const Residues encoded = model.encode(sums);
  on_every_path([&] {
    ASSERT_TRUE(model.has(normalise(encoded), expected));
    for (size_t e = 0; e < sums.size(); e += step) {
      ASSERT_TRUE(model.has(normalise(take(encoded, e, 1)), {expected[e]})) << sums[e];
    }
  });
}

/// Ties and their neighbours, at random places and at both ends of the range.
Integers hard_sums(const Model& model, Random& random, size_t rounds) {
  Integers sums;
  const auto around = [&](const mpz_class& x) {
    for (int step = -1; step <= 1; ++step) {
      if (model.holds(x + step)) sums.push_back(x + step);
    }
  };
  for (size_t i = 0; i < rounds + 3; ++i) {
    const mpz_class x = i == 0   ? model.lowest
                        : i == 1 ? model.highest
                        : i == 2 ? mpz_class(0)
                                 : random.value(model);
    const mpz_class tie = x / model.fraction * model.fraction + model.fraction / 2;
    around(x);
    around(tie);
    around(tie - model.fraction);
  }
  return sums;
}

TEST(Normalise, EveryValueOfTinyFormats) {
  for (const std::string& name : tiny_formats()) check_normalise(Model(name), Model(name).all(), 1);
  for (const char* name : {"7,9,11,13,16/2", "16,9,7,11,13/2", "25,8,27,7/3", "27,25,2,49/2",
                           "natural:4/3", "32768,3/1"}) {
    check_normalise(Model(name), Model(name).all(), 61);
  }
}

TEST(Normalise, TiesAndRangeEndsOfLargeFormats) {
  Random random(2);
  for (const std::string& name : large_formats()) {
    const Model model(name);
    const bool huge = model.format.moduli().size() > 200;
    check_normalise(model, hard_sums(model, random, (huge ? 2 : 60) * effort()), huge ? 7 : 1);
  }
}

TEST(Normalise, OddFractionalRangeWithSumsAHairFromATie) {
  std::string name;  // the 2 goes among the whole digits
  for (const int m : Format::parse("natural:7").moduli()) name.insert(0, "," + std::to_string(m));
  const Model model(name.substr(1) + "/12");
  Random random(3);
  check_normalise(model, hard_sums(model, random, 100), 1);
}

TEST(Normalise, CountsAroundVectorsAndBlocks) {
  const Model model("bits:16.128");
  Random random(4);
  const Integers pool = hard_sums(model, random, 400);
  const size_t block = detail::tuning::block_digits / model.format.moduli().size();
  for (const size_t edge : {size_t{1}, size_t{8}, size_t{16}, size_t{32},
                            detail::tuning::block_least_entries, block, 2 * block}) {
    for (size_t count = edge - 1; count <= edge + 1; ++count) {
      check_normalise(model, {pool.begin(), pool.begin() + static_cast<long>(count)}, 1000);
    }
  }
}

TEST(Magnitude, SignsAreExactAndMeasuresTight) {
  Random random(5);
  for (const auto* names : {&tiny_formats(), &large_formats()}) {
    for (const std::string& name : *names) {
      const Model model(name);
      const Integers values =
          names == &tiny_formats() ? model.all() : hard_sums(model, random, effort());
      const Residues x = model.encode(values);
      std::vector<detail::Digit> signs(planes(x).padded());
      find_signs(base_of(x), planes(x), x.bound(), signs.data());
      for (size_t e = 0; e < values.size(); ++e) {
        ASSERT_EQ(signs[e], sgn(values[e])) << name << " " << values[e];
        const Residues single = take(x, e, 1);
        const double bound = measure(single);
        ASSERT_TRUE(model.has(single, {values[e]}));
        long exponent = 0;
        const double size = std::log2(std::abs(mpz_get_d_2exp(&exponent, values[e].get_mpz_t())));
        ASSERT_LE(bound, size + static_cast<double>(exponent) + 0.01) << name << " " << values[e];
      }
    }
  }
}

TEST(Extend, GivesTheDigitsOfAnyOtherBase) {
  Random random(6);
  const Model target("32768,32767,3571,16381,5");
  for (const std::string& name : large_formats()) {
    const Model model(name);
    const Integers values = hard_sums(model, random, effort());
    const Residues x = model.encode(values);
    const Residues expected = target.encode(values);
    on_every_path([&] {
      Residues found = zeros(expected.system(), values.size());
      extend(x, expected.system()->all(), planes(found));
      EXPECT_TRUE(detail::same_digits(5, planes(found), planes(expected))) << name;
    });
  }
}

}  // namespace
}  // namespace sunzi::test
