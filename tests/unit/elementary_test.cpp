// The elementary functions against MPFR. They promise one unit, and are held to the nearest value.
#include <mpfr.h>

#include "operation.hpp"

namespace sunzi::test {
namespace {

using Z = const mpz_class&;
using Reference = std::function<void(mpfr_ptr, mpfr_srcptr, mpfr_srcptr)>;

class Real {
 public:
  Real(const Model& model, const mpq_class& value) {
    mpfr_init2(x, static_cast<mpfr_prec_t>(3 * bits_of(model.range) + 300));
    mpfr_set_q(x, value.get_mpq_t(), MPFR_RNDN);
  }
  Real(const Real&) = delete;
  Real& operator=(const Real&) = delete;
  ~Real() { mpfr_clear(x); }

  mpfr_t x;
};

Definition by_mpfr(const Model& model, const Reference& reference) {
  return [&model, reference](Z a, Z b) -> std::optional<mpz_class> {
    const Real x(model, ratio(a, model.fraction));
    const Real y(model, ratio(b, model.fraction));
    Real result(model, 0);
    mpfr_clear_flags();
    reference(result.x, x.x, y.x);
    if (mpfr_nan_p(result.x) != 0 || mpfr_divby0_p() != 0) return std::nullopt;
    mpfr_mul_z(result.x, result.x, model.fraction.get_mpz_t(), MPFR_RNDN);
    if (mpfr_cmp_z(result.x, model.range.get_mpz_t()) > 0 ||
        mpfr_cmp_z(result.x, mpz_class(-model.range).get_mpz_t()) < 0)
      return model.range;
    mpfr_prec_round(result.x, mpfr_get_prec(result.x) - 100, MPFR_RNDN);  // exact ties become exact
    mpz_class units;
    mpfr_get_z(units.get_mpz_t(), result.x, MPFR_RNDN);
    return units;
  };
}

/// Range ends, values near 0 and 1, and values of moderate size, for which exp is in range.
Pairs arguments(const Model& model, Random& random) {
  const mpz_class& f = model.fraction;
  Integers values{model.lowest, model.highest, 0, 1, -1, f, f + 1, f - 1, -f, f / 2, -2 * f};
  for (size_t i = 0; i < case_count(model) / 8; ++i) {
    values.push_back(random.value(model));
    values.push_back(random.integer(bits_of(f) + 1));
    values.push_back(random.integer(bits_of(f) + bits_of(bits_of(model.range))));
  }
  Pairs pairs{values, values};
  std::rotate(pairs.b.begin(), pairs.b.begin() + 4, pairs.b.end());
  return pairs;
}

#ifdef __SANITIZE_ADDRESS__
constexpr const char* widest_format = "bits:64.1024";  // the other takes minutes there
#else
constexpr const char* widest_format = "bits:64.4096";
#endif
const std::vector<std::string> wide_formats{"rez9",         "natural:8/18", "natural:8/2",
                                            "natural:8/50", "bits:64.256",  widest_format};

template <class Generic>
void check_function(int (*reference)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), const Generic& function) {
  const auto check = [&](const Model& model, const Pairs& pairs) {
    check_operation<Fixed, Fixed>(
        model, pairs,
        by_mpfr(model,
                [&](mpfr_ptr out, mpfr_srcptr x, mpfr_srcptr) { reference(out, x, MPFR_RNDN); }),
        [&](auto a, auto) { return function(a); });
  };
  for (const char* name : {"4,3,5/1", "3,4,5/1", "3,5,7/1", "9,2,5/2", "8,9"}) {
    check(Model(name), {Model(name).all(), Model(name).all()});
  }
  Random random(1);
  for (const std::string& name : wide_formats) check(Model(name), arguments(Model(name), random));
}

TEST(Elementary, Exp) {
  check_function(mpfr_exp, [](auto x) { return exp(x); });
}
TEST(Elementary, Log) {
  check_function(mpfr_log, [](auto x) { return log(x); });
}
TEST(Elementary, Sin) {
  check_function(mpfr_sin, [](auto x) { return sin(x); });
}
TEST(Elementary, Cos) {
  check_function(mpfr_cos, [](auto x) { return cos(x); });
}
TEST(Elementary, Atan) {
  check_function(mpfr_atan, [](auto x) { return atan(x); });
}

void check_pow(const Model& model, const Pairs& pairs) {
  check_operation<Fixed, Fixed>(
      model, pairs,
      by_mpfr(model,
              [](mpfr_ptr out, mpfr_srcptr x, mpfr_srcptr y) { mpfr_pow(out, x, y, MPFR_RNDN); }),
      [](auto a, auto b) { return pow(a, b); });
}

TEST(Elementary, Pow) {
  for (const char* name : {"4,7/1", "3,2,5/1"}) check_pow(Model(name), all_pairs(Model(name)));
  Random random(2);
  for (const std::string& name : wide_formats) {
    const Model model(name);
    const mpz_class& f = model.fraction;
    Pairs pairs = arguments(model, random);
    pairs.add(-3 * f / 2, 3 * f);
    pairs.add(f / 2, 15 * f);  // a tie where 2^14 divides F
    if (model.holds(f * f)) pairs.add(f + 1, f * f);
    check_pow(model, pairs);
  }
}

TEST(Elementary, Pi) {
  for (const char* name :
       {"4,3,5/1", "8,9", "rez9", "natural:8/18", "bits:64.256", "bits:64.4096"}) {
    const Model model(name);
    const auto expected = by_mpfr(
        model, [](mpfr_ptr out, mpfr_srcptr, mpfr_srcptr) { mpfr_const_pi(out, MPFR_RNDN); })(0, 0);
    EXPECT_TRUE(model.has(pi(model.format), {expected.value()}));
  }
  EXPECT_THROW(pi(Format::parse("9,2,5/2")), Overflow);
}

TEST(Elementary, AHairFromATieAndOnEveryPath) {
  // cos x = 1 − x²/2 + …, so X² = F·odd puts it x⁴/24 from a tie.
  const Model model("16384,15625,6561,2401,14641,169,16381,16369,16363,16361,16349,16339,16333/6");
  const mpz_class x = sqrt(model.fraction);
  const auto definition =
      by_mpfr(model, [](mpfr_ptr out, mpfr_srcptr a, mpfr_srcptr) { mpfr_cos(out, a, MPFR_RNDN); });
  on_every_path([&] {
    check_operation<Fixed, Fixed>(model, {{x, 3 * x, 5 * x}, {0, 0, 0}}, definition,
                                  [](auto a, auto) { return cos(a); });
  });
}

}  // namespace
}  // namespace sunzi::test
