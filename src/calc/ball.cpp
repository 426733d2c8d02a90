// All sizes and radii here are logarithms to base 2.
#include "calc/ball.hpp"

#include <cmath>

#include "alu/arithmetic.hpp"
#include "alu/magnitude.hpp"
#include "calc/operations.hpp"
#include "sunzi/functions.hpp"

namespace sunzi::detail::calc {
namespace {

constexpr double exact = zero_bound;
/// Covers the error of the sizes, which is below 2^−23.
constexpr double slack = 1e-6;

double size_of(const Fixed& x) {
  const Residues& residues = Access::value(x).residues;
  return estimate_entries(residues)[0].bits() - residues.system()->fraction()->bits();
}

double total(std::initializer_list<double> radii) {
  double sum = exact;
  for (const double radius : radii) sum = sum_bound(sum, radius);
  return sum + slack;
}

/// Whether F divides X·Y.
bool multiplies_exactly(const Fixed& a, const Fixed& b) {
  const Format format = a.format();
  const std::vector<int> x = a.residues();
  const std::vector<int> y = b.residues();
  for (std::size_t i = 0; i < format.fraction_digits(); ++i) {
    if (x[i] * y[i] % format.moduli()[i] != 0) return false;
  }
  return true;
}

bool is_exact_product(const Fixed& a, const Fixed& b, const Fixed& product) {
  return multiplies_exactly(a, b) && a * b == product;
}

bool is_whole(const Fixed& x) { return split(x).fraction == 0; }

}  // namespace

BallArithmetic::BallArithmetic(const Format& format, double tolerance)
    : format_(format),
      unit_(-Access::system(format)->fraction()->bits()),
      tolerance_(tolerance),
      assumed_(exact) {}

bool BallArithmetic::settle(Ball& x, const Fixed& point) {
  if (x.radius == exact) return x.middle == point;
  if (size_of(x.middle - point) > x.radius + 2) return false;
  if (x.radius > tolerance_) throw Undecided();
  assumed_ = std::max(assumed_, x.radius);
  x = {point, exact};
  return true;
}

void BallArithmetic::settle_order(Ball& a, Ball& b) {
  Ball difference{a.middle - b.middle, total({a.radius, b.radius})};
  if (settle(difference, Fixed(format_, 0))) a.middle = b.middle;
}

void BallArithmetic::settle_operands(Op op, std::vector<Ball>& x) {
  const Fixed zero(format_, 0);
  const auto require_whole = [&](Ball& y) { settle(y, sunzi::round(y.middle)); };
  switch (op) {
    case Op::divide:
      settle(x[1], zero);
      break;
    case Op::sign:
    case Op::reciprocal:
    case Op::sqrt:
    case Op::log:
      settle(x[0], zero);
      break;
    case Op::power:
      if (settle(x[0], zero)) settle(x[1], zero);
      if (x[0].middle < 0) require_whole(x[1]);
      break;
    case Op::less:
    case Op::less_equal:
    case Op::greater:
    case Op::greater_equal:
    case Op::equal:
    case Op::not_equal:
      settle_order(x[0], x[1]);
      break;
    case Op::round:
      settle(x[0], sunzi::floor(x[0].middle) + Fixed(format_, "1/2"));
      break;
    case Op::floor:
    case Op::ceil:
    case Op::trunc:
    case Op::frac:
    case Op::gcd:
    case Op::isqrt:
    case Op::powmod:
      for (Ball& y : x) require_whole(y);
      break;
    default:
      break;
  }
}

double BallArithmetic::power_radius(const Ball& x, const Ball& y, const Fixed& result) const {
  if (x.middle == 0) return exact;
  if (x.radius == exact && y.radius == exact && y.middle >= 0 && is_whole(x.middle) &&
      is_whole(y.middle))
    return exact;
  // The error of y·log|x|, where x is within a quarter of its size.
  const double log_error = x.radius - size_of(x.middle) + 1;
  const double log_size = std::log2(std::abs(size_of(x.middle)) + 1);
  const double error =
      total({size_of(y.middle) + log_error, log_size + y.radius, log_error + y.radius});
  if (error > -1) throw Undecided();
  return total({total({size_of(result), unit_}) + error + 1, unit_});
}

double BallArithmetic::radius_of(const Node& node, std::span<const Ball> x,
                                 const Fixed& result) const {
  if (node.op == Op::literal) return result.to_rational() == node.literal ? exact : unit_;
  if (node.op == Op::pi) return unit_;
  const Fixed& a = x.front().middle;
  const Fixed& b = x.back().middle;
  const double ra = x.front().radius;
  const double rb = x.back().radius;
  const auto rounding = [&](bool none) { return none ? exact : unit_; };
  const double size = total({size_of(result), unit_});
  switch (node.op) {
    case Op::negate:
    case Op::abs:
    case Op::frac:
      return ra;
    case Op::min:
    case Op::max:
      return std::max(ra, rb);
    case Op::add:
    case Op::subtract:
      return total({ra, rb});
    case Op::multiply:
      return total({size_of(a) + rb, size_of(b) + ra, ra + rb, rounding(multiplies_exactly(a, b))});
    // Divisors, and the arguments of sqrt and log, are settled: within a quarter of their size.
    case Op::divide:
      return total(
          {total({ra, size + rb}) - size_of(b) + 1, rounding(is_exact_product(result, b, a))});
    case Op::reciprocal:
      return total({size + ra - size_of(a) + 1, rounding(is_exact_product(result, a, 1))});
    case Op::sqrt:
      return a == 0 ? exact
                    : total({ra - size_of(a) / 2, rounding(is_exact_product(result, result, a))});
    case Op::log:
      return total({ra - size_of(a) + 1, rounding(a == 1)});
    case Op::exp:
      if (ra > -1) throw Undecided();
      return total({size + ra + 1, rounding(a == 0)});
    case Op::sin:
    case Op::cos:
    case Op::atan:
      return total({ra, rounding(a == 0)});
    case Op::power:
      return power_radius(x[0], x[1], result);
    default:
      return exact;  // a whole number, from operands that are settled
  }
}

Ball BallArithmetic::divide_with_remainder(const Node& node, std::span<const Ball> x) {
  const auto apply = [&](Op op, const std::vector<Ball>& operands) {
    return operate({op, {}, node.place}, operands);
  };
  Ball quotient =
      apply(node.op == Op::remainder ? Op::trunc : Op::floor, {apply(Op::divide, {x[0], x[1]})});
  if (node.op == Op::floor_div) return quotient;
  return apply(Op::subtract, {x[0], apply(Op::multiply, {quotient, x[1]})});
}

Ball BallArithmetic::operate(const Node& node, std::span<const Ball> operands) {
  if (node.op == Op::remainder || node.op == Op::floor_div || node.op == Op::floor_mod) {
    if (operands[0].radius != exact || operands[1].radius != exact)
      return divide_with_remainder(node, operands);
  }
  std::vector<Ball> x(operands.begin(), operands.end());
  settle_operands(node.op, x);
  std::vector<Fixed> middles;
  middles.reserve(x.size());
  for (const Ball& ball : x) middles.push_back(ball.middle);
  Fixed result = calc::operate(node, middles, format_);
  const double radius = radius_of(node, x, result);
  return {std::move(result), radius};
}

Fixed BallArithmetic::resolve(Ball x, std::size_t digits) {
  // A unit of the last digit is above |x|·10^−digits, and 2^−11 is below 0.001.
  const bool zero = settle(x, Fixed(format_, 0));
  if (!zero && x.radius > size_of(x.middle) - static_cast<double>(digits) * std::log2(10.0) - 11)
    throw Undecided();
  return std::move(x.middle);
}

}  // namespace sunzi::detail::calc
