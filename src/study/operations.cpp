#include "study/operations.hpp"

#include <fmt/format.h>

#include "rpu/clocks.hpp"
#include "sunzi/gmp.hpp"

namespace sunzi::study {
namespace {

/// Puts operands into r0 and r1, and checks results, as integers or as fractions.
class Registers {
 public:
  Registers(Rig& rig, char kind) : rig_(&rig), kind_(kind) {}

  /// Returns the clocks of converting one.
  double put(const mpq_class& a, const mpq_class& b) {
    const Rational first = from_mpq(a);
    const Rational second = from_mpq(b);
    rig_->host.issue(fmt::format("in{} r0", kind_), {&first, 1});
    return rig_->host.issue(fmt::format("in{} r1", kind_), {&second, 1}).clocks;
  }

  /// Returns the clocks of converting it.
  double check(int number, const mpq_class& value, std::string_view what) {
    const rpu::Outcome outcome = rig_->host.issue(fmt::format("out{} r{}", kind_, number));
    rig_->expect(outcome, {value}, what);
    return outcome.clocks;
  }

  double instruction(std::string_view mnemonic, const mpq_class& result) {
    const double clocks = rig_->host.issue(fmt::format("{} r2, r0, r1", mnemonic)).clocks;
    check(2, result, mnemonic);
    return clocks;
  }

  double routine(std::string_view name, const mpq_class& a, const mpq_class& b,
                 const mpq_class& result) {
    rig_->host.load(rpu::Program::assemble(rig_->format, fmt::format("call {}\nhalt", name)));
    put(a, b);
    const double clocks = rig_->run().clocks;
    check(0, result, name);
    return clocks;
  }

  double comparison(const mpq_class& a, const mpq_class& b) {
    rig_->host.load(rpu::Program::assemble(rig_->format, "bge end\nset x1, 1\nend: outx x1\nhalt"));
    put(a, b);
    const double clocks = rig_->host.issue("cmp r0, r1").clocks;
    rig_->expect(rig_->run(), {a < b ? 1 : 0}, "cmp");
    return clocks;
  }

 private:
  Rig* rig_;
  char kind_;
};

}  // namespace

Operations::Operations(Rig& rig) {
  const auto upper_half = [&](const mpz_class& limit) -> mpz_class {
    return limit - rig.random.below(limit / 2);
  };
  const mpz_class highest = rig.range / 2 - 1;
  const mpz_class a = upper_half(sqrt(highest));
  const mpz_class b = upper_half(sqrt(highest));
  Registers integers(rig, 'i');
  integer_in = integers.put(a, b);
  integer_out = integers.check(0, a, "conversion");
  add = integers.instruction("add", a + b);
  subtract = integers.instruction("sub", a - b);
  multiply = integers.instruction("mul", a * b);
  compare = integers.comparison(a, b);

  const auto idiv = rpu::detail::routine_clocks(rig.format, "idiv");
  const auto quotient = [&](const rpu::detail::RoutineCall& call) {
    const double clocks = integers.routine("idiv", call.a, call.b, mpz_class(call.a / call.b));
    integers.check(1, mpz_class(call.a % call.b), "remainder");
    return clocks;
  };
  divide = {quotient(idiv.usual), quotient(idiv.worst)};

  const mpq_class x = mpq_class(upper_half(rig.scale)) / rig.scale;
  const mpq_class y = mpq_class(upper_half(rig.scale)) / rig.scale;
  Registers fractions(rig, 'f');
  fraction_in = fractions.put(x, y);
  fraction_out = fractions.check(0, x, "conversion");
  multiply_fractions = multiply_clocks(rig);

  const auto fdiv = rpu::detail::routine_clocks(rig.format, "fdiv");
  const auto ratio = [&](const rpu::detail::RoutineCall& call) {
    return fractions.routine("fdiv", mpq_class(call.a) / rig.scale, mpq_class(call.b) / rig.scale,
                             rig.nearest(mpq_class(call.a) / call.b));
  };
  divide_fractions = {ratio(fdiv.usual), ratio(fdiv.worst)};
}

double multiply_clocks(Rig& rig) {
  const mpq_class x = rig.random.fraction(rig.scale);
  const mpq_class y = rig.random.fraction(rig.scale);
  Registers fractions(rig, 'f');
  fractions.put(x, y);
  return fractions.instruction("fmul", rig.nearest(x * y));
}

}  // namespace sunzi::study
