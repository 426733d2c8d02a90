// Functions of Fixed and Integer values. On an Array they work entry by entry, and operands mix as
// in operators.hpp. An undefined result throws std::domain_error.
#pragma once

#include <vector>

#include "sunzi/operators.hpp"

namespace sunzi {

/// −1, 0 or 1 as a < b, a = b or a > b: an int, or a std::vector<int> for arrays.
template <class A, class B>
requires detail::Operands<A, B>
auto compare(const A& a, const B& b) {
  std::vector<int> order = detail::compare(detail::operand(a), detail::operand(b));
  if constexpr (detail::IsArray<A> || detail::IsArray<B>) {
    return order;
  } else {
    return order.front();
  }
}

template <detail::Number T>
auto sign(const T& x) {
  return sunzi::compare(x, 0);
}

template <detail::Number T>
T abs(const T& x) {
  return detail::call<T>(detail::Unary::abs, x);
}

template <class A, class B>
requires detail::Operands<A, B> detail::Result<A, B> min(const A& a, const B& b) {
  return detail::call<detail::Result<A, B>>(detail::Binary::min, a, b);
}

template <class A, class B>
requires detail::Operands<A, B> detail::Result<A, B> max(const A& a, const B& b) {
  return detail::call<detail::Result<A, B>>(detail::Binary::max, a, b);
}

/// The digits dᵢ in [0, mᵢ) with X mod M = d₁ + d₂·m₁ + d₃·m₁m₂ + …; for an array, of each entry.
template <detail::Number T>
auto mixed_radix(const T& x) {
  std::vector<std::vector<int>> digits = detail::mixed_radix(detail::Access::value(x));
  if constexpr (detail::IsArray<T>) {
    return digits;
  } else {
    return std::vector<int>(std::move(digits.front()));
  }
}

/// The same value in another format. For an Integer this is base extension; a Fixed goes to the
/// nearest value, ties to even.
template <detail::Number T>
T convert(const T& x, const Format& format) {
  return detail::wrap<T>(detail::convert(detail::operand(x), format));
}

// Whole and fractional parts.

template <detail::IsFractional T>
T floor(const T& x) {
  return detail::call<T>(detail::Unary::floor, x);
}

template <detail::IsFractional T>
T ceil(const T& x) {
  return detail::call<T>(detail::Unary::ceil, x);
}

template <detail::IsFractional T>
T trunc(const T& x) {
  return detail::call<T>(detail::Unary::trunc, x);
}

/// Ties go to even, unlike those of std::round.
template <detail::IsFractional T>
T round(const T& x) {
  return detail::call<T>(detail::Unary::round, x);
}

template <class T>
struct Parts {
  detail::ShapedLike<Integer, T> whole;
  T fraction;
};

/// x = whole + fraction, both with the sign of x, as std::modf has them.
template <detail::IsFractional T>
Parts<T> split(const T& x) {
  return {detail::call<detail::ShapedLike<Integer, T>>(detail::Unary::whole, x),
          detail::call<T>(detail::Unary::fraction, x)};
}

template <detail::Number T>
detail::ShapedLike<Fixed, T> to_fixed(const T& x) {
  return detail::call<detail::ShapedLike<Fixed, T>>(detail::Unary::to_fixed, x);
}

// Division with remainder, and the functions of whole numbers.

template <class T>
struct Division {
  detail::ShapedLike<Integer, T> quotient;
  T remainder;
};

/// The quotient is rounded toward zero, and the remainder has the sign of a.
template <class A, class B>
requires detail::Operands<A, B> Division<detail::Result<A, B>> trunc_div(const A& a, const B& b) {
  return {detail::call<detail::ShapedLike<Integer, A, B>>(detail::Binary::trunc_quotient, a, b),
          a % b};
}

/// The quotient is rounded down, and the remainder has the sign of b.
template <class A, class B>
requires detail::Operands<A, B> Division<detail::Result<A, B>> floor_div(const A& a, const B& b) {
  return {detail::call<detail::ShapedLike<Integer, A, B>>(detail::Binary::floor_quotient, a, b),
          detail::call<detail::Result<A, B>>(detail::Binary::floor_remainder, a, b)};
}

template <class A, class B>
requires detail::WholeOperands<A, B> detail::Result<A, B> gcd(const A& a, const B& b) {
  return detail::call<detail::Result<A, B>>(detail::Binary::gcd, a, b);
}

/// ⌊√x⌋
template <class T>
requires detail::WholeOperands<T> T isqrt(const T& x) {
  return detail::call<T>(detail::Unary::isqrt, x);
}

/// In [0, modulus), for exponent ≥ 0 and modulus > 0. Not constant-time: keep secrets away from it.
template <class A, class B, class C>
requires detail::WholeOperands<A, B, C> detail::Result<A, B, C> powmod(const A& base,
                                                                       const B& exponent,
                                                                       const C& modulus) {
  return detail::wrap<detail::Result<A, B, C>>(
      detail::powmod(detail::operand(base), detail::operand(exponent), detail::operand(modulus)));
}

// Correctly rounded.

template <detail::IsFractional T>
T reciprocal(const T& x) {
  return 1 / x;
}

template <detail::IsFractional T>
T sqrt(const T& x) {
  return detail::call<T>(detail::Unary::sqrt, x);
}

// Within one unit in the last place.

template <detail::IsFractional T>
T exp(const T& x) {
  return detail::call<T>(detail::Unary::exp, x);
}

template <detail::IsFractional T>
T log(const T& x) {
  return detail::call<T>(detail::Unary::log, x);
}

template <detail::IsFractional T>
T sin(const T& x) {
  return detail::call<T>(detail::Unary::sin, x);
}

template <detail::IsFractional T>
T cos(const T& x) {
  return detail::call<T>(detail::Unary::cos, x);
}

template <detail::IsFractional T>
T atan(const T& x) {
  return detail::call<T>(detail::Unary::atan, x);
}

/// Exact for two whole operands, where the exponent must not be negative. 0⁰ is 1.
template <class A, class B>
requires detail::Operands<A, B> detail::Result<A, B> pow(const A& base, const B& exponent) {
  return detail::call<detail::Result<A, B>>(detail::Binary::pow, base, exponent);
}

Fixed pi(const Format& format);

}  // namespace sunzi
