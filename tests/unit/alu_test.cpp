// The exact operations beyond sums and products, against their definitions on integers.
#include "operation.hpp"

namespace sunzi::test {
namespace {

using Z = const mpz_class&;
using Maybe = std::optional<mpz_class>;
using Check = void (*)(const Model&, const Pairs&);

const std::vector<std::string> formats{"rez9", "natural:8/18", "bits:64.256", "bits:64.4096",
                                       "32767,32765,32761,3571,32768,32719,32717/3"};

Pairs hard_pairs(const Model& model, Random& random) {
  Pairs pairs = random_pairs(model, random);
  const mpz_class& f = model.fraction;
  for (const mpz_class& x : Integers{model.lowest, model.highest, 1, -f}) {
    for (const mpz_class& y : Integers{model.lowest, model.highest, 1, -1, 0, f, -2 * f})
      pairs.add(x, y);
  }
  for (size_t i = 0; i < case_count(model) / 12; ++i) {
    const mpz_class q = random.integer(bits_of(model.highest) / 3);
    const mpz_class d = random.integer(bits_of(model.highest) / 3);
    for (int step = -1; step <= 1; ++step) {  // around exact quotients and roots, and around ties
      pairs.add(q * d + step, d);
      pairs.add((2 * q + 1) * d + step, 2 * d);
      pairs.add(q * q + step, q * q);
      pairs.add(q * f + f / 2 + step, 2 * f);
    }
  }
  return pairs;
}

void on_all_formats(Check check, bool unary = false) {
  for (const std::string& name : tiny_formats()) {
    const Model model(name);
    if (unary || model.range <= 60)
      check(model, unary ? Pairs{model.all(), model.all()} : all_pairs(model));
  }
  Random random(1);
  for (const std::string& name : formats) check(Model(name), hard_pairs(Model(name), random));
}

/// A definition that is undefined for a zero divisor.
template <class Function>
Definition dividing(const Function& function) {
  return [=](Z x, Z y) -> Maybe { return y == 0 ? Maybe() : mpz_class(function(x, y)); };
}

TEST(Alu, Comparisons) {
  on_all_formats([](const Model& model, const Pairs& pairs) {
    check_operation<Fixed, Fixed>(
        model, pairs, [](Z x, Z y) { return std::min(x, y); },
        [](auto a, auto b) { return sunzi::min(a, b); });
    check_operation<Integer, Integer>(
        model, pairs, [](Z x, Z y) { return std::max(x, y); },
        [](auto a, auto b) { return sunzi::max(a, b); });
    const auto a = model.make<Array<Fixed>>(pairs.a);
    const auto b = model.make<Array<Integer>>(pairs.b);
    const std::vector<int> signs = sign(a);
    const std::vector<int> mixed = compare(a, b);
    for (size_t e = 0; e < a.size(); ++e) {
      ASSERT_EQ(signs[e], sgn(pairs.a[e]));
      ASSERT_EQ(mixed[e], sgn(pairs.a[e] - pairs.b[e] * model.fraction));
      ASSERT_EQ(a[e] <=> b[e], mixed[e] <=> 0);
      ASSERT_EQ(a[e] == b[e], mixed[e] == 0);
    }
  });
}

TEST(Alu, WholeAndFractionalParts) {
  on_all_formats(
      [](const Model& model, const Pairs& pairs) {
        const mpz_class& f = model.fraction;
        const auto check = [&](const std::function<mpz_class(Z)>& definition,
                               const auto& operation) {
          check_operation<Fixed, Fixed>(
              model, pairs, [&](Z x, Z) { return definition(x); },
              [&](auto a, auto) { return operation(a); });
        };
        check([](Z x) { return mpz_class(abs(x)); }, [](auto a) { return abs(a); });
        check([&](Z x) { return mpz_class(floor_of(ratio(x, f)) * f); },
              [](auto a) { return floor(a); });
        check([&](Z x) { return mpz_class(-floor_of(ratio(-x, f)) * f); },
              [](auto a) { return ceil(a); });
        check([&](Z x) { return mpz_class(x / f * f); }, [](auto a) { return trunc(a); });
        check([&](Z x) { return mpz_class(nearest(ratio(x, f)) * f); },
              [](auto a) { return round(a); });
        check([&](Z x) { return mpz_class(x / f); }, [](auto a) { return split(a).whole; });
        check([&](Z x) { return mpz_class(x % f); }, [](auto a) { return split(a).fraction; });
      },
      true);
}

TEST(Alu, MixedRadixDigits) {
  on_all_formats(
      [](const Model& model, const Pairs& pairs) {
        const auto a = model.make<Array<Integer>>(pairs.a);
        const auto digits = mixed_radix(a);
        for (size_t e = 0; e < a.size(); ++e) {
          mpz_class rest = (pairs.a[e] + model.range) % model.range;
          for (size_t i = 0; i < digits[e].size(); rest /= model.format.moduli()[i++]) {
            ASSERT_EQ(digits[e][i], rest % model.format.moduli()[i]);
          }
          ASSERT_EQ(rest, 0);
          ASSERT_EQ(mixed_radix(a[e]), digits[e]);
        }
      },
      true);
}

TEST(Alu, IntegerDivision) {
  on_all_formats([](const Model& model, const Pairs& pairs) {
    check_operation<Integer, Integer>(model, pairs, dividing([](Z x, Z y) { return x / y; }),
                                      std::divides());
    check_operation<Integer, Integer>(model, pairs, dividing([](Z x, Z y) { return x % y; }),
                                      std::modulus());
    check_operation<Fixed, Fixed>(model, pairs,
                                  dividing([](Z x, Z y) { return floor_of(ratio(x, y)); }),
                                  [](auto a, auto b) { return floor_div(a, b).quotient; });
    check_operation<Integer, Integer>(model, pairs, dividing([&](Z x, Z y) {
                                        const mpz_class q = floor_of(ratio(x, y));
                                        return model.holds(q) ? mpz_class(x - q * y) : q;
                                      }),
                                      [](auto a, auto b) { return floor_div(a, b).remainder; });
  });
}

void check_division(const Model& model, const Pairs& pairs) {
  check_operation<Fixed, Fixed>(
      model, pairs, dividing([&](Z x, Z y) { return nearest(ratio(x * model.fraction, y)); }),
      std::divides());
}

TEST(Alu, FractionalDivision) {
  on_all_formats([](const Model& model, const Pairs& pairs) {
    const mpz_class square = model.fraction * model.fraction;
    check_division(model, pairs);
    check_operation<Fixed, Integer>(
        model, pairs, dividing([](Z x, Z y) { return nearest(ratio(x, y)); }), std::divides());
    check_operation<Integer, Fixed>(
        model, pairs, dividing([&](Z x, Z y) { return nearest(ratio(x * square, y)); }),
        std::divides());
    if (model.range < 100) {
      check_operation<Fixed, Fixed>(model, pairs,
                                    dividing([&](Z, Z y) { return nearest(ratio(square, y)); }),
                                    [](auto, auto b) { return reciprocal(b); });
    }
  });
}

void check_roots(const Model& model, const Pairs& pairs) {
  check_operation<Integer, Integer>(
      model, pairs, [](Z x, Z) { return x < 0 ? Maybe() : mpz_class(sqrt(x)); },
      [](auto a, auto) { return isqrt(a); });
  check_operation<Fixed, Fixed>(
      model, pairs,
      [&](Z x, Z) { return x < 0 ? Maybe() : mpz_class((sqrt(4 * x * model.fraction) + 1) / 2); },
      [](auto a, auto) { return sqrt(a); });
}

TEST(Alu, SquareRoots) { on_all_formats(check_roots, true); }

TEST(Alu, DivisionAndRootsOnEveryPath) {
  Random random(2);
  const Model model("bits:16.128");
  Pairs pairs = hard_pairs(model, random);
  on_every_path([&] {
    check_division(model, pairs);
    check_roots(model, pairs);
  });
}

TEST(Alu, DivisionAndRootsAtTheEndsOfTheLargestFormat) {
  const Model model("natural:14/900");
  const Pairs pairs{{model.highest, model.lowest, 1},
                    {model.fraction + 1, model.highest, model.lowest}};
  check_division(model, pairs);
  check_roots(model, pairs);
  const Integer quotient = model.make<Integer>({model.lowest}) / 3;
  EXPECT_TRUE(model.has(quotient, {model.lowest / 3}));
}

TEST(Alu, GreatestCommonDivisors) {
  on_all_formats([](const Model& model, const Pairs& pairs) {
    Pairs some = pairs;
    if (bits_of(model.range) > 1000) {  // thousands of steps each
      some = {{pairs.a[0], model.lowest, 0}, {pairs.b[0], model.fraction * 6, model.highest}};
    }
    check_operation<Integer, Integer>(
        model, some, [](Z x, Z y) { return mpz_class(gcd(x, y)); },
        [](auto a, auto b) { return gcd(a, b); });
  });
}

TEST(Alu, IntegerPowers) {
  on_all_formats([](const Model& model, const Pairs& given) {
    Pairs pairs = given;
    for (size_t e = 0; model.range > 100 && e < pairs.a.size(); ++e) {
      if (abs(pairs.a[e]) <= 1 && bits_of(model.range) < 1000) continue;
      pairs.a[e] >>= bits_of(pairs.a[e]) / 8 * 7;
      pairs.b[e] %= 12;
    }
    const auto definition = [](Z x, Z y) -> Maybe {
      if (y < 0) return {};
      mpz_class power;
      mpz_pow_ui(power.get_mpz_t(), x.get_mpz_t(), y < 100 ? y.get_ui() : 100 + y.get_ui() % 2);
      return power;
    };
    check_operation<Integer, Integer>(model, pairs, definition,
                                      [](auto a, auto b) { return pow(a, b); });
  });
}

void check_powmod(const Model& model, const Integers& bases, const Integers& exponents,
                  const Integers& moduli, size_t step) {
  Integers expected(bases.size());
  for (size_t e = 0; e < bases.size(); ++e) {
    mpz_powm(expected[e].get_mpz_t(), bases[e].get_mpz_t(), exponents[e].get_mpz_t(),
             moduli[e].get_mpz_t());
  }
  const auto b = model.make<Array<Integer>>(bases);
  const auto x = model.make<Array<Integer>>(exponents);
  const auto m = model.make<Array<Integer>>(moduli);
  ASSERT_TRUE(model.has(powmod(b, x, m), expected));
  for (size_t e = 0; e < bases.size(); e += step)
    ASSERT_TRUE(model.has(powmod(b[e], x[e], m[e]), {expected[e]}));
}

TEST(Alu, ModularPowersOfATinyFormat) {
  const Model model("4,3,5/1");
  const Pairs pairs = all_pairs(model);
  Integers bases, exponents, moduli;
  for (size_t e = 0; e < pairs.a.size(); ++e) {
    for (int m = 1; pairs.b[e] >= 0 && m <= model.highest; ++m) {
      bases.push_back(pairs.a[e]);
      exponents.push_back(pairs.b[e]);
      moduli.emplace_back(m);
    }
  }
  check_powmod(model, bases, exponents, moduli, 101);
  const Integer two(model.format, 2);
  EXPECT_EQ(powmod(two, 1'000'000, 7), 2);
  EXPECT_THROW(powmod(two, -1, 7), std::domain_error);
  EXPECT_THROW(powmod(two, 1, 0), std::domain_error);
  EXPECT_THROW(powmod(two, 1, -7), std::domain_error);
}

TEST(Alu, ModularPowersWithAnyModulus) {
  Random random(3);
  for (const std::string& name : formats) {
    const Model model(name);
    // Even moduli, the range's end, and multiples of the format's and of the preferred moduli.
    Integers moduli{1, 1024, model.highest, model.fraction, mpz_class(16381) * 16369 * 16363};
    while (moduli.size() < case_count(model) / 3)
      moduli.emplace_back(abs(random.value(model) / 2) + 1);
    Integers bases, exponents;
    for (size_t e = 0; e < moduli.size(); ++e) {
      bases.push_back(random.value(model));
      exponents.emplace_back(abs(random.integer(bits_of(model.range) > 1000 ? 20 : 90)));
    }
    check_powmod(model, bases, exponents, moduli, 1);
  }
}

TEST(Alu, ConversionBetweenFormats) {
  Random random(4);
  for (const auto* names : {&tiny_formats(), &formats}) {
    for (const std::string& from_name : *names) {
      const Model from(from_name);
      const Integers values = names == &formats ? hard_pairs(from, random).a : from.all();
      for (const std::string& to_name : *names) {
        const Model to(to_name);
        Integers fitting, expected;
        for (const mpz_class& x : values) {
          const mpz_class y = nearest(ratio(x * to.fraction, from.fraction));
          if (to.holds(y)) {
            fitting.push_back(x);
            expected.push_back(y);
          } else {
            ASSERT_THROW(convert(from.make<Fixed>({x}), to.format), Overflow);
          }
          if (to.holds(x)) {
            ASSERT_TRUE(to.has(convert(from.make<Integer>({x}), to.format), {x}));
          } else {
            ASSERT_THROW(convert(from.make<Integer>({x}), to.format), Overflow);
          }
        }
        ASSERT_TRUE(to.has(convert(from.make<Array<Fixed>>(fitting), to.format), expected));
        ASSERT_TRUE(
            to.has(convert(from.make<Fixed>({fitting.back()}), to.format), {expected.back()}));
      }
    }
  }
}

TEST(Alu, AccumulatorRoundsOnceAndOutgrowsTheFormatOnTheWay) {
  on_all_formats([](const Model& model, const Pairs& pairs) {
    // a·b + a·a − a·a, where a·a is often out of range
    check_operation<Fixed, Fixed>(
        model, pairs,
        [&](Z x, Z y) {
          return model.holds(x * y) ? nearest(ratio(x * y, model.fraction)) : model.range;
        },
        [&]<class T>(const T& a, const T& b) {
          auto sum = [&] {
            if constexpr (std::same_as<T, Fixed>) {
              return Accumulator(model.format);
            } else {
              return Accumulator<T>(model.format, a.size());
            }
          }();
          sum.add(a, a);
          sum.add(a, b);
          sum.subtract(a, a);
          return sum.result();
        });
  });
  const Format format = Format::parse("4,25,7,9,11,13/2");
  Accumulator sum(format);
  for (int i = 0; i < 1000; ++i) sum.add(Fixed(format, "0.07"), Fixed(format, "0.07"));
  sum.subtract(Integer(format, 2), Fixed(format, "0.5"));
  sum.add(1);
  EXPECT_EQ(sum.result().to_string(), "4.9");
  EXPECT_THROW(sum.add(Fixed(Format::parse("rez9"), 1)), std::invalid_argument);
  EXPECT_THROW(Accumulator<Array<Fixed>>(format, 2).add(Array<Fixed>(format, 3)),
               std::invalid_argument);
}

}  // namespace
}  // namespace sunzi::test
