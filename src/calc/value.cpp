#include "calc/value.hpp"

#include "calc/operations.hpp"
#include "modular/lane_matrix.hpp"
#include "product/exacts_product.hpp"
#include "proof/cut.hpp"
#include "spectral/squaring.hpp"

namespace sunzi::detail::calc {
namespace {

using std::size_t;

Exact number_in(const Exacts& x) { return unpacked(x.cell(0, 0)); }

/// The bits of its numerator and denominator.
double length_of(const Exacts& x) { return 64 * static_cast<double>(words_held(x.cell(0, 0)) + 1); }

Value whole_value(mpz_class x) { return value_of({std::move(x), {}}); }

Value negated(const Value& x) {
  return std::visit([](const auto& y) { return Value(-y); }, x);
}

/// The kth root of a positive number, if it is rational.
std::optional<Exact> rational_root(Exact x, unsigned long k) {
  if (k > 4 * (bit_length(x.numerator) + bit_length(x.denominator)) + 64 &&
      x.exponent % static_cast<long>(k) != 0)
    return std::nullopt;
  const long spare =
      (x.exponent % static_cast<long>(k) + static_cast<long>(k)) % static_cast<long>(k);
  mpq_class q = to_mpq({x.numerator, x.denominator, spare});
  if (mpz_root(q.get_num_mpz_t(), q.get_num_mpz_t(), k) == 0 ||
      mpz_root(q.get_den_mpz_t(), q.get_den_mpz_t(), k) == 0)
    return std::nullopt;
  Exact root = exact_from(q);
  root.exponent = (x.exponent - spare) / static_cast<long>(k);
  return root;
}

}  // namespace

Value value_of(Exact x) { return Exacts(matrix_of(1, 1, std::vector{std::move(x)})); }

Real Arithmetic::real(const Value& x) const {
  if (const Real* const ball = std::get_if<Real>(&x)) return *ball;
  const auto held = std::make_shared<Exacts>(std::get<Exacts>(x));
  Balls ball = cut_to_balls(*held, bits_);
  ball.owners.push_back(held);
  return {std::move(ball), bits_};
}

int Arithmetic::sign(const Value& x) {
  if (const Exacts* const exact = std::get_if<Exacts>(&x)) return exact->cell(0, 0).sign();
  const Ball& ball = std::get<Real>(x).ball();
  if (ball.zero()) return 0;
  if (!ball.least().zero()) return ball.negative() ? -1 : 1;
  if (ball.most().top() < -most_result_twos) throw_beyond_exponents();
  if (!(ball.most() < negligible_)) throw Imprecise();
  assumed_ = std::max(assumed_, ball.most());
  return 0;
}

Value Arithmetic::add(const Value& x, const Value& y) const {
  const Exacts* const a = std::get_if<Exacts>(&x);
  const Exacts* const b = std::get_if<Exacts>(&y);
  if (a != nullptr && a->is_zero(0, 0)) return y;
  if (b != nullptr && b->is_zero(0, 0)) return x;
  if (a != nullptr && b != nullptr) {
    const Exacts both = beside(*a, *b);
    if (integer_bits(both) <= 4096 + 32 * static_cast<double>(bits_))
      return shortened(both * RationalMatrix{{1}, {1}});
  }
  return real(x) + real(y);
}

Value Arithmetic::subtract(const Value& x, const Value& y) const { return add(x, negated(y)); }

Value Arithmetic::multiply(const Value& x, const Value& y) const {
  const Exacts* const a = std::get_if<Exacts>(&x);
  const Exacts* const b = std::get_if<Exacts>(&y);
  if ((a != nullptr && a->is_zero(0, 0)) || (b != nullptr && b->is_zero(0, 0)))
    return whole_value(0);
  if (a != nullptr && b != nullptr &&
      length_of(*a) + length_of(*b) <= 8192 + 4 * static_cast<double>(bits_))
    return shortened(*a * *b);
  Real product = real(x) * real(y);
  if (product.ball().least().top() > most_result_twos + 8) throw_beyond_exponents();
  if (product.ball().most().top() > most_result_twos + 16) throw Imprecise();
  return product;
}

Value Arithmetic::reciprocal(const Value& x) {
  const int own = sign(x);
  if (own == 0) throw std::domain_error("division by zero");
  const Exacts* const exact = std::get_if<Exacts>(&x);
  if (exact == nullptr) return 1 / real(x);
  const Exact y = number_in(*exact);
  return value_of({own * (y.has_denominator() ? y.denominator : 1), abs(y.numerator), -y.exponent});
}

Value Arithmetic::floor(const Value& x) {
  if (const Exacts* const exact = std::get_if<Exacts>(&x)) {
    const Exact y = number_in(*exact);
    if (!y.has_denominator() && y.exponent >= 0) return x;
  }
  const Real ball = real(x);
  if (ball.ball().most().top() > bits_ - 4 || ball.ball().radius.top() > -2) throw Imprecise();
  const mpz_class nearest = ball.nearest();
  return whole_value(compare(x, whole_value(nearest)) < 0 ? nearest - 1 : nearest);
}

Value Arithmetic::trunc(const Value& x) {
  return real(x).ball().negative() ? negated(floor(negated(x))) : floor(x);
}

Value Arithmetic::round(const Value& x) {
  const Value half = value_of({5, {}, -1});
  const Value raised = add(x, half);
  Value up = floor(raised);
  if (compare(raised, up) != 0) return up;
  return multiply(whole_value(2), floor(multiply(up, half)));
}

std::optional<mpz_class> Arithmetic::whole(const Value& x) {
  const Value below = floor(x);
  if (compare(x, below) != 0) return std::nullopt;
  if (real(below).ball().size().top() > 1L << 22) throw_too_large();
  return to_mpz(number_in(std::get<Exacts>(below)));
}

Value Arithmetic::whole_function(const Node& node, std::span<const Value> x) {
  std::vector<Rational> arguments;
  for (const Value& argument : x) {
    std::optional<mpz_class> own = whole(argument);
    if (!own) throw std::domain_error("this function takes whole numbers");
    arguments.push_back(rational_of({std::move(*own), {}}));
  }
  return in_any_integer_format([&](const Format& format) {
    std::vector<Integer> operands;
    operands.reserve(arguments.size());
    for (const Rational& argument : arguments) operands.emplace_back(format, argument);
    return value_of(exact_of(calc::operate(node, operands, format).to_rational()));
  });
}

Value Arithmetic::power(const Value& x, const Value& y) {
  const int base = sign(x);
  if (base == 0) {
    const int own = sign(y);
    return own < 0 ? reciprocal(x) : whole_value(own == 0 ? 1 : 0);
  }
  const Exacts* const exact = std::get_if<Exacts>(&x);
  if (base < 0) {
    const Value half = multiply(y, value_of({5, {}, -1}));
    const bool even = compare(half, floor(half)) == 0;
    const Value below = floor(y);
    if (compare(y, below) != 0)
      throw std::domain_error("a negative number to a power that is not whole");
    const Value size = power(negated(x), below);
    return even ? size : negated(size);
  }
  if (exact != nullptr && *exact == identity(1)) return x;
  const Exacts* const exponent = std::get_if<Exacts>(&y);
  if (exponent != nullptr && exponent->is_zero(0, 0)) return whole_value(1);
  if (exponent != nullptr && std::abs(bits_of(exponent->cell(0, 0))) < 62) {
    const mpq_class k = to_mpq(number_in(*exponent));
    std::optional<Value> root;
    if (k.get_den() == 1) {
      root = x;
    } else if (exact != nullptr && k.get_den().fits_sint_p() && k.get_num().fits_slong_p()) {
      if (auto found = rational_root(number_in(*exact), k.get_den().get_ui()))
        root = value_of(std::move(*found));
    }
    if (root) {
      if (k < 0) root = reciprocal(*root);
      return by_squaring(*root, *root, Plain(k.get_num().get_si()).size,
                         [&](const Value& a, const Value& b) { return multiply(a, b); });
    }
  }
  return exp(real(y) * log(real(x)));
}

Value Arithmetic::square_root(const Value& x) {
  const int own = sign(x);
  if (own < 0) throw std::domain_error("the square root of a negative number");
  if (own == 0) return whole_value(0);
  if (const Exacts* const exact = std::get_if<Exacts>(&x)) {
    if (auto root = rational_root(number_in(*exact), 2)) return value_of(std::move(*root));
  }
  return sqrt(real(x));
}

Value Arithmetic::elementary(Op op, const Value& x) {
  const Real y = real(x);
  if (y.ball().zero()) return whole_value(op == Op::exp || op == Op::cos || op == Op::cosh ? 1 : 0);
  if (op == Op::exp) return exp(y);
  if (op == Op::atan) return atan(y);
  if (op == Op::tanh && y.ball().least().top() > 40)
    return Real(y.ball().negative() ? -1 : 1, bits_).widened(Bound::power(-(1L << 40)));
  const auto [even, odd] =
      op == Op::sin || op == Op::cos || op == Op::tan ? circular(y) : hyperbolic(y);
  if (op == Op::tan || op == Op::tanh) return multiply(odd, reciprocal(even));
  return op == Op::cos || op == Op::cosh ? even : odd;
}

Value Arithmetic::inverse_function(Op op, const Value& x) {
  const Value one = whole_value(1);
  const auto logarithm = [&](const Value& y) -> Value {
    if (sign(y) <= 0) throw std::domain_error("the logarithm of a number that is not positive");
    const Exacts* const exact = std::get_if<Exacts>(&y);
    return exact != nullptr && *exact == identity(1) ? whole_value(0) : log(real(y));
  };
  if (op == Op::log) return logarithm(x);
  const Real y = real(x);
  if (op != Op::acos && op != Op::acosh) {  // odd, and x ± x³ near 0
    if (y.ball().zero()) return whole_value(0);
    const Bound size = y.ball().most();
    if (size.top() < -bits_ / 2) return y.widened(size * size * size);
    if (y.ball().negative()) return negated(inverse_function(op, negated(x)));
  }
  if (op == Op::asinh) return logarithm(add(x, square_root(add(multiply(x, x), one))));
  const Value below = subtract(one, x);
  const Value above = add(one, x);
  if (op == Op::acosh) {
    if (sign(below) > 0) throw std::domain_error("acosh takes numbers from 1 up");
    return logarithm(add(x, square_root(negated(multiply(below, above)))));
  }
  if (op == Op::atanh) {
    if (sign(below) <= 0) throw std::domain_error("atanh takes numbers between -1 and 1");
    return multiply(logarithm(multiply(above, reciprocal(below))), value_of({5, {}, -1}));
  }
  if (sign(below) < 0 || sign(above) < 0)
    throw std::domain_error("this function takes numbers from -1 to 1");
  if (op == Op::acos && sign(above) == 0) return pi_to(bits_);
  const Value tangent =
      op == Op::acos ? square_root(multiply(below, reciprocal(above)))
                     : multiply(x, reciprocal(add(one, square_root(multiply(below, above)))));
  return multiply(elementary(Op::atan, tangent), whole_value(2));
}

Value Arithmetic::operate(const Node& node, std::span<const Value> x) {
  const auto truth = [](bool holds) { return whole_value(holds ? 1 : 0); };
  const auto quotient = [&] { return multiply(x[0], reciprocal(x[1])); };
  switch (node.op) {
    case Op::literal:
      return value_of(exact_of(node.literal));
    case Op::pi:
      return pi_to(bits_);
    case Op::e:
      return exp(Real(1, bits_));
    case Op::negate:
      return negated(x[0]);
    case Op::add:
      return add(x[0], x[1]);
    case Op::subtract:
      return subtract(x[0], x[1]);
    case Op::multiply:
      return multiply(x[0], x[1]);
    case Op::divide:
      return quotient();
    case Op::reciprocal:
      return reciprocal(x[0]);
    case Op::floor_div:
      return floor(quotient());
    case Op::floor_mod:
      return subtract(x[0], multiply(floor(quotient()), x[1]));
    case Op::remainder:
      return subtract(x[0], multiply(trunc(quotient()), x[1]));
    case Op::power:
      return power(x[0], x[1]);
    case Op::less:
      return truth(compare(x[0], x[1]) < 0);
    case Op::less_equal:
      return truth(compare(x[0], x[1]) <= 0);
    case Op::greater:
      return truth(compare(x[0], x[1]) > 0);
    case Op::greater_equal:
      return truth(compare(x[0], x[1]) >= 0);
    case Op::equal:
      return truth(compare(x[0], x[1]) == 0);
    case Op::not_equal:
      return truth(compare(x[0], x[1]) != 0);
    case Op::abs:  // a ball around 0 holds the size of each of its numbers if its middle is not
                   // negative
      return real(x[0]).ball().negative() ? negated(x[0]) : x[0];
    case Op::sign:
      return whole_value(sign(x[0]));
    case Op::min:
    case Op::max: {
      const Value difference = subtract(x[0], x[1]);
      const Real ball = real(difference);
      if (std::holds_alternative<Real>(difference) && ball.ball().least().zero())
        return real(x[0]).widened(ball.ball().most());
      return x[(sign(difference) < 0) == (node.op == Op::min) ? 0 : 1];
    }
    case Op::floor:
      return floor(x[0]);
    case Op::ceil:
      return negated(floor(negated(x[0])));
    case Op::trunc:
      return trunc(x[0]);
    case Op::round:
      return round(x[0]);
    case Op::frac:
      return subtract(x[0], trunc(x[0]));
    case Op::gcd:
    case Op::isqrt:
    case Op::powmod:
      return whole_function(node, x);
    case Op::sqrt:
      return square_root(x[0]);
    case Op::log:
    case Op::asin:
    case Op::acos:
    case Op::asinh:
    case Op::acosh:
    case Op::atanh:
      return inverse_function(node.op, x[0]);
    default:
      return elementary(node.op, x[0]);
  }
}

}  // namespace sunzi::detail::calc
