// The processor's division and square roots against their definitions, and their conventions.
#include "operation.hpp"
#include "rpu/clocks.hpp"
#include "rpu/image.hpp"

namespace sunzi::test {
namespace {

/// What a routine leaves in r0 and r1, as far as that is defined, or the code of its `fail`.
struct Ending {
  Integers results;
  std::uint32_t code = 0;
};

Ending defined_ending(const Model& model, std::string_view routine, const mpz_class& a,
                      const mpz_class& b) {
  const bool divides = routine.ends_with("div");
  if (divides ? b == 0 : a < 0) return {{}, divides ? 1U : 2U};
  Integers results;
  if (routine == "idiv") results = {a / b, a % b};
  if (routine == "fdiv") results = {nearest(ratio(a * model.fraction, b))};
  if (routine == "isqrt") results = {sqrt(a)};
  if (routine == "fsqrt") results = {(sqrt(4 * a * model.fraction) + 1) / 2};
  return model.holds(results[0]) ? Ending{results} : Ending{{}, 3};
}

/// Calls from a stack with only three places left, and with marks in the registers and counters
/// that a routine must keep. The others hold what the last call left.
void check_routine(const Model& model, std::string_view routine, const Pairs& pairs) {
  std::string source =
      "ini r0\n ini r1\n set x12, 13\n deeper: call down\n down: loop x12, deeper\n";
  source += "call " + std::string(routine) + "\n outi r0\n outi r1\n halt";
  rpu::Simulator simulator(model.format);
  rpu::Host host(model.format, simulator);
  host.load(rpu::Program::assemble(model.format, source));
  const std::vector<Rational> mark{-1};
  for (int r = 2; r < 16; ++r) host.issue("ini r" + std::to_string(r), mark);
  for (int x = 1; x < 16; ++x) host.issue("set x" + std::to_string(x) + ", 77");

  for (size_t e = 0; e < pairs.a.size(); ++e) {
    const mpz_class& a = pairs.a[e];
    const mpz_class& b = pairs.b[e];
    if (!model.holds(a) || !model.holds(b)) continue;
    const Ending expected = defined_ending(model, routine, a, b);
    const rpu::Outcome outcome = host.run(std::vector{from_mpq(a), from_mpq(b)}, 50'000'000);
    Integers results;
    for (const rpu::Output& output : outcome.outputs) results.emplace_back(to_mpq(output.value));
    results.resize(expected.results.size());
    ASSERT_TRUE(outcome.status ==
                    (expected.code == 0 ? rpu::Status::halted : rpu::Status::failed) &&
                outcome.code == expected.code && results == expected.results)
        << model.format.name() << " " << routine << " " << a << " " << b << ": "
        << rpu::detail::describe(outcome);
  }
  for (int r = 2; r < 8; ++r)
    EXPECT_EQ(host.issue("outi r" + std::to_string(r)).outputs.at(0).value, -1);
  for (int x = 1; x < 13; ++x)
    EXPECT_EQ(host.issue("outx x" + std::to_string(x)).outputs.at(0).value, x == 12 ? 0 : 77);
}

TEST(Routines, EveryOperandOfTinyFormats) {
  for (const char* name :
       {"2", "3", "4", "5", "2,3/1", "3,2/1", "17,2/1", "16,3/1", "2,19/1", "7,9/1", "3,4,5/2"}) {
    const Model model(name);
    for (const char* routine : {"idiv", "fdiv"}) check_routine(model, routine, all_pairs(model));
  }
  for (const char* name : {"2", "3", "4", "5", "2,3/1", "3,2/1", "255,2/1", "256,3/1", "2,255/1",
                           "25,27/1", "16,63/1", "31,32"}) {
    const Model model(name);
    for (const char* routine : {"isqrt", "fsqrt"})
      check_routine(model, routine, {model.all(), model.all()});
  }
}

/// Both ends of the range, ties and their neighbours, exact quotients, and the edge of overflow.
Pairs hostile_quotients(const Model& model, Random& random, size_t rounds) {
  const mpz_class& f = model.fraction;
  Pairs pairs;
  const Integers ends{model.lowest, model.lowest + 1, model.highest, -1, 0, 1, f, -f};
  for (const mpz_class& a : ends) {
    for (const mpz_class& b : ends) pairs.add(a, b);
  }
  while (rounds-- > 0) {
    const mpz_class a = random.value(model);
    const mpz_class b = random.value(model);
    pairs.add(a, b);
    pairs.add(random.between(model.lowest, model.highest),
              random.between(model.lowest, model.highest));
    const mpz_class off = random.between(-1, 1);
    const mpz_class q = random.value(model) / (b == 0 ? 1 : b);
    pairs.add(q * b + off, b);
    pairs.add(a, a * f / model.lowest + off);
    pairs.add(a, a * f / model.highest + off);
    const mpz_class unit = abs(b) / (2 * f) + 1;
    pairs.add((2 * (a / (2 * unit)) + 1) * unit + off, 2 * f * unit);
    pairs.add((2 * (a * f / (b == 0 ? 1 : b)) + 1) * b / (2 * f) + off, b);
  }
  return pairs;
}

/// Squares and powers of two with their neighbours, and those nearest to a tie.
Pairs hostile_roots(const Model& model, Random& random, size_t rounds) {
  Integers values{model.lowest, -1, 0, 1, 2, model.fraction, model.highest};
  while (rounds-- > 0) {
    const mpz_class x = abs(random.value(model));
    const mpz_class off = random.between(-1, 1);
    const mpz_class whole = sqrt(x);
    const mpz_class root = sqrt(x * model.fraction);
    values.insert(values.end(), {x, whole * whole + off, root * (root + 1) / model.fraction + off,
                                 (mpz_class(1) << random.below(bits_of(model.highest))) + off});
  }
  return {values, values};
}

TEST(Routines, HostileOperands) {
  Random random(4);
  // The first six have about the least radix: M even and odd, F odd, W below F, and W far above it.
  // The next four go bit by bit: a large prime in F, a small F, a small W, and no fraction.
  for (const char* name :
       {"4096,4099/1", "6561,4097/1", "6561,4096/1", "4096,625,729,343,4099/4",
        "64,81,11,13,17,19,23,29/2", "243,125,49,121,13,17,19,23/3", "32749,32719,32717/1",
        "7,9,11,13,16/2", "4096,6561,5/2", "natural:5", "rez9", "bits:16.16", "bits:200.32",
        "natural:7/18", "natural:7/26", "powers:7/10"}) {
    const Model model(name);
    const size_t rounds = (model.format.moduli().size() < 10 ? 40 : 8) * effort();
    for (const char* routine : {"idiv", "fdiv"})
      check_routine(model, routine, hostile_quotients(model, random, rounds));
    for (const char* routine : {"isqrt", "fsqrt"})
      check_routine(model, routine, hostile_roots(model, random, rounds / 4));
  }
}

TEST(Routines, TheWorstOperandsCostNearTheUsualOnes) {
  for (const char* name : {"rez9", "natural:8/23", "natural:7/18"}) {
    for (const std::string_view routine : rpu::detail::routine_names) {
      const auto [usual, worst] = rpu::detail::routine_clocks(Format::parse(name), routine);
      EXPECT_GT(worst.clocks, usual.clocks) << name << " " << routine;
      EXPECT_LT(worst.clocks, 2.6 * usual.clocks) << name << " " << routine;
    }
  }
}

}  // namespace
}  // namespace sunzi::test
