// The public functions of numbers and arrays.
#include "sunzi/functions.hpp"

#include <array>

#include "alu/mixed_radix.hpp"
#include "functions/divide.hpp"
#include "functions/elementary.hpp"
#include "functions/power.hpp"
#include "functions/root.hpp"
#include "functions/tools.hpp"
#include "number/operands.hpp"

namespace sunzi {
namespace detail {
namespace {

Residues evaluate(Unary function, const Residues& x, bool fractional) {
  switch (function) {
    case Unary::abs:
      return absolute(x);
    case Unary::floor:
      return scaled_up(whole_part(x, Rounding::floor));
    case Unary::ceil:
      return scaled_up(whole_part(x, Rounding::ceil));
    case Unary::trunc:
      return scaled_up(whole_part(x, Rounding::toward_zero));
    case Unary::round:
      return scaled_up(whole_part(x, Rounding::nearest));
    case Unary::whole:
      return whole_part(x, Rounding::toward_zero);
    case Unary::fraction:
      return fraction_part(x, whole_part(x, Rounding::toward_zero));
    case Unary::to_fixed:
      return fractional ? x : scaled_up(x);
    case Unary::isqrt:
      return integer_root(x);
    case Unary::sqrt:
      return fraction_root(x);
    case Unary::exp:
      return exp(x);
    case Unary::log:
      return log(x);
    case Unary::sin:
      return sin(x);
    case Unary::cos:
      return cos(x);
    case Unary::atan:
      return atan(x);
  }
  throw std::logic_error("unknown function");
}

/// The operands are in `system` or a widened form of it, and so is the result.
Residues evaluate(Binary function, const SystemPtr& system, const Residues& a, const Residues& b,
                  bool fractional) {
  switch (function) {
    case Binary::min:
      return select(compare(a, b).is(-1), a, b);
    case Binary::max:
      return select(compare(a, b).is(1), a, b);
    case Binary::trunc_quotient:
      return integer_quotient(a, b, Rounding::toward_zero);
    case Binary::trunc_remainder:
      return integer_remainder(a, b, Rounding::toward_zero);
    case Binary::floor_quotient:
      return integer_quotient(a, b, Rounding::floor);
    case Binary::floor_remainder:
      return integer_remainder(a, b, Rounding::floor);
    case Binary::gcd:
      return gcd(a, b);
    case Binary::pow:
      return fractional ? pow(system, a, b) : integer_power(recast(a, system), b);
  }
  throw std::logic_error("unknown function");
}

}  // namespace

Value apply(Unary function, const Operand& x) {
  if (x.residues != nullptr) return {evaluate(function, *x.residues, x.fractional)};
  const bool fractional = function == Unary::to_fixed || (x.fractional && function != Unary::whole);
  return without_format({&x, 1}, fractional,
                        [&](auto lifted) { return apply(function, lifted[0]); });
}

Value apply(Binary function, const Operand& a, const Operand& b) {
  const bool fractional = a.fractional || b.fractional;
  if (both_plain(a, b)) {
    const bool quotient = function == Binary::trunc_quotient || function == Binary::floor_quotient;
    return without_format(std::array{a, b}, fractional && !quotient,
                          [&](auto x) { return apply(function, x[0], x[1]); });
  }
  const SystemPtr& system = common_system(a, b);
  const Matched x(a, b, roomy_system(a, b));
  return {recast(evaluate(function, system, *x.a, *x.b, fractional), system)};
}

Value powmod(const Operand& base, const Operand& exponent, const Operand& modulus) {
  const Operand& known = base.residues != nullptr       ? base
                         : exponent.residues != nullptr ? exponent
                                                        : modulus;
  if (known.residues == nullptr) {
    return without_format(std::array{base, exponent, modulus}, false,
                          [](auto x) { return powmod(x[0], x[1], x[2]); });
  }
  const SystemPtr& system = common_system(known, exponent);
  common_system(known, modulus);
  if (!both_plain(exponent, modulus)) common_system(exponent, modulus);
  const SystemPtr room = widened(system, 64);  // for a built-in operand
  return {recast(modular_power(*residues_of(base, room, false), *residues_of(exponent, room, false),
                               *residues_of(modulus, room, false)),
                 system)};
}

Value convert(const Operand& x, const Format& format) {
  const SystemPtr& to = Access::system(format);
  if (x.residues == nullptr) return {*residues_of(x, to, x.fractional)};
  return {x.fractional ? convert_fractions(*x.residues, to) : recast(*x.residues, to)};
}

std::vector<std::vector<int>> mixed_radix(const Value& x) {
  const Base& base = base_of(x.residues);
  Residues centred = x.residues;
  to_mixed_radix(base, planes(centred));
  std::vector digits(centred.count(), std::vector<int>(base.size()));
  for (std::size_t e = 0; e < digits.size(); ++e) {
    for (std::size_t i = 0; i < base.size(); ++i)
      digits[e][i] = planes(centred).at(i, e) + base.list()[i] / 2;
  }
  return digits;
}

}  // namespace detail

Fixed pi(const Format& format) {
  return detail::wrap<Fixed>({detail::pi(detail::Access::system(format))});
}

}  // namespace sunzi
