#include "calc/operations.hpp"

#include <fmt/core.h>

#include <optional>

#include "alu/residues.hpp"
#include "calc/value.hpp"
#include "sunzi/functions.hpp"

namespace sunzi::detail::calc {
namespace {

/// The operations that read alike for both types.
template <class T>
std::optional<T> common(const Node& node, std::span<const T> x, const Format& format) {
  const auto truth = [&](bool holds) { return T(format, holds ? 1 : 0); };
  switch (node.op) {
    case Op::literal:
      return T(format, node.literal);
    case Op::negate:
      return -x[0];
    case Op::add:
      return x[0] + x[1];
    case Op::subtract:
      return x[0] - x[1];
    case Op::multiply:
      return x[0] * x[1];
    case Op::divide:
      return x[0] / x[1];
    case Op::reciprocal:
      return 1 / x[0];
    case Op::remainder:
      return x[0] % x[1];
    case Op::floor_div:
      return T() + floor_div(x[0], x[1]).quotient;
    case Op::floor_mod:
      return floor_div(x[0], x[1]).remainder;
    case Op::power:
      return sunzi::pow(x[0], x[1]);
    case Op::less:
      return truth(x[0] < x[1]);
    case Op::less_equal:
      return truth(x[0] <= x[1]);
    case Op::greater:
      return truth(x[0] > x[1]);
    case Op::greater_equal:
      return truth(x[0] >= x[1]);
    case Op::equal:
      return truth(x[0] == x[1]);
    case Op::not_equal:
      return truth(x[0] != x[1]);
    case Op::abs:
      return sunzi::abs(x[0]);
    case Op::sign:
      return T(format, sign(x[0]));
    case Op::min:
      return sunzi::min(x[0], x[1]);
    case Op::max:
      return sunzi::max(x[0], x[1]);
    default:
      return std::nullopt;
  }
}

Integer whole_argument(const Fixed& x) {
  auto [whole, fraction] = split(x);
  if (fraction != 0) throw std::domain_error("this function takes whole numbers");
  return std::move(whole);
}

/// For the functions that Fixed lacks: the nearest value of the format. None is ever a tie.
Fixed rounded_once(const Node& node, std::span<const Fixed> x, const Format& format) {
  const mpz_class& range = Access::system(format)->fraction()->range();
  std::vector<Value> operands;
  for (const Fixed& operand : x) operands.push_back(value_of(exact_of(operand.to_rational())));
  for (auto bits = static_cast<long>(bit_length(range)) + 64;; bits *= 2) {
    try {
      Arithmetic arithmetic(bits);
      const Value units =
          arithmetic.multiply(arithmetic.operate(node, operands), value_of({range, {}}));
      if (static_cast<double>(arithmetic.real(units).ball().least().top()) >
          Access::system(format)->all()->bits() + 2)
        throw Overflow("overflow: the result is beyond the range of the format " + format.name());
      const Exact whole = unpacked(std::get<Exacts>(arithmetic.round(units)).cell(0, 0));
      return {format, rational_of({whole.numerator, range, whole.exponent})};
    } catch (const Imprecise&) {
    }
  }
}

}  // namespace

void throw_too_large() {
  throw Overflow(fmt::format("overflow: this is too large for the widest format, which has {} bits",
                             widest_integer_bits));
}

Fixed operate(const Node& node, std::span<const Fixed> x, const Format& format) {
  if (auto result = common(node, x, format)) return std::move(*result);
  switch (node.op) {
    case Op::pi:
      return sunzi::pi(format);
    case Op::floor:
      return sunzi::floor(x[0]);
    case Op::ceil:
      return sunzi::ceil(x[0]);
    case Op::trunc:
      return sunzi::trunc(x[0]);
    case Op::round:
      return sunzi::round(x[0]);
    case Op::frac:
      return split(x[0]).fraction;
    case Op::sqrt:
      return sunzi::sqrt(x[0]);
    case Op::exp:
      return sunzi::exp(x[0]);
    case Op::log:
      return sunzi::log(x[0]);
    case Op::sin:
      return sunzi::sin(x[0]);
    case Op::cos:
      return sunzi::cos(x[0]);
    case Op::atan:
      return sunzi::atan(x[0]);
    case Op::gcd:
    case Op::isqrt:
    case Op::powmod:
      break;
    default:
      return rounded_once(node, x, format);
  }
  std::vector<Integer> whole;
  for (const Fixed& argument : x) whole.push_back(whole_argument(argument));
  return to_fixed(operate(node, whole, format));
}

Integer operate(const Node& node, std::span<const Integer> x, const Format& format) {
  if (auto result = common(node, x, format)) return std::move(*result);
  switch (node.op) {
    case Op::floor:
    case Op::ceil:
    case Op::trunc:
    case Op::round:
      return x[0];
    case Op::frac:
      return {format, 0};
    case Op::gcd:
      return sunzi::gcd(x[0], x[1]);
    case Op::sqrt:
    case Op::isqrt:
      return isqrt(x[0]);
    case Op::powmod:
      return sunzi::powmod(x[0], x[1], x[2]);
    default:
      throw std::domain_error("this has no whole value; leave out --integer");
  }
}

}  // namespace sunzi::detail::calc
