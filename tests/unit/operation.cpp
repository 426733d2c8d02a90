#include "operation.hpp"

namespace sunzi::test {

Pairs all_pairs(const Model& model) {
  Pairs pairs;
  const Integers values = model.all();
  for (const mpz_class& x : values) {
    for (const mpz_class& y : values) pairs.add(x, y);
  }
  return pairs;
}

size_t case_count(const Model& model) {
  const size_t digits = model.format.moduli().size();
  return (digits > 1000 ? 8 : digits > 200 ? 24 : 300) * effort();
}

Pairs random_pairs(const Model& model, Random& random) {
  Pairs pairs;
  while (pairs.a.size() < case_count(model)) {
    const mpz_class x = random.value(model);
    pairs.add(x, random.value(model));
  }
  return pairs;
}

void check_residues(const Model& model, const Pairs& pairs, const Definition& definition,
                    const Operation& on_singles, const Operation& on_arrays) {
  Pairs good;
  Integers expected;
  size_t bad = 0;
  const Residues all_a = model.encode(pairs.a);
  const Residues all_b = model.encode(pairs.b);
  for (size_t e = 0; e < pairs.a.size(); ++e) {
    const mpz_class& x = pairs.a[e];
    const mpz_class& y = pairs.b[e];
    const auto where = [&] {
      return model.format.name() + ": " + x.get_str().substr(0, 99) + ", " +
             y.get_str().substr(0, 99);
    };
    const auto result = definition(x, y);
    const auto single = [&] { return on_singles(take(all_a, e, 1), take(all_b, e, 1)); };
    if (result && model.holds(*result)) {
      Residues found;
      ASSERT_NO_THROW(found = single()) << where();
      ASSERT_TRUE(model.has(found, {*result})) << where();
      good.add(x, y);
      expected.push_back(*result);
      continue;
    }
    // One bad entry fails a whole array, too.
    const bool as_array = !good.a.empty() && bad++ % 16 == 0;
    const auto run = [&] {
      return as_array
                 ? on_arrays(model.encode({good.a.back(), x}), model.encode({good.b.back(), y}))
                 : single();
    };
    if (result) {
      ASSERT_THROW(run(), Overflow) << where();
    } else {
      ASSERT_THROW(run(), std::domain_error) << where();
    }
  }
  ASSERT_FALSE(expected.empty()) << model.format.name();
  ASSERT_TRUE(model.has(on_arrays(model.encode(good.a), model.encode(good.b)), expected));
  ASSERT_TRUE(model.has(on_arrays(model.encode({}), model.encode({})), {}));
}

}  // namespace sunzi::test
