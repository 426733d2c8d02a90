// Arithmetic on any mix of Fixed, Integer, their Arrays and built-in integers.
//
// The result is Fixed if an operand is, and an Array if an operand is. Operands have one format,
// and arrays one size. A result is exact or rounded once, or else the operation throws Overflow.
#pragma once

#include <compare>
#include <functional>
#include <utility>

#include "sunzi/number.hpp"

namespace sunzi {

template <class A, class B>
requires detail::Operands<A, B> detail::Result<A, B>
operator+(const A& a, const B& b) {
  return detail::wrap<detail::Result<A, B>>(detail::add(detail::operand(a), detail::operand(b)));
}

template <class A, class B>
requires detail::Operands<A, B> detail::Result<A, B>
operator-(const A& a, const B& b) {
  return detail::wrap<detail::Result<A, B>>(
      detail::subtract(detail::operand(a), detail::operand(b)));
}

/// The product of two fractions must be below the format's largest safe product, M/(2·F²).
template <class A, class B>
requires detail::Operands<A, B> detail::Result<A, B>
operator*(const A& a, const B& b) {
  return detail::wrap<detail::Result<A, B>>(
      detail::multiply(detail::operand(a), detail::operand(b)));
}

/// Fractions divide to nearest, ties to even, and integers as in C++, toward zero.
template <class A, class B>
requires detail::Operands<A, B> detail::Result<A, B>
operator/(const A& a, const B& b) {
  return detail::wrap<detail::Result<A, B>>(detail::divide(detail::operand(a), detail::operand(b)));
}

/// Has the sign of a, as in C++ and std::fmod.
template <class A, class B>
requires detail::Operands<A, B> detail::Result<A, B>
operator%(const A& a, const B& b) {
  return detail::call<detail::Result<A, B>>(detail::Binary::trunc_remainder, a, b);
}

template <detail::Number A>
A operator+(const A& a) {
  return a;
}

template <detail::Number A>
A operator-(const A& a) {
  return 0 - a;
}

template <detail::Number A, detail::Argument B>
requires std::same_as<detail::Result<A, B>, A> A& operator+=(A& a, const B& b) { return a = a + b; }

template <detail::Number A, detail::Argument B>
requires std::same_as<detail::Result<A, B>, A> A& operator-=(A& a, const B& b) { return a = a - b; }

template <detail::Number A, detail::Argument B>
requires std::same_as<detail::Result<A, B>, A> A& operator*=(A& a, const B& b) { return a = a * b; }

template <detail::Number A, detail::Argument B>
requires std::same_as<detail::Result<A, B>, A> A& operator/=(A& a, const B& b) { return a = a / b; }

template <detail::Number A, detail::Argument B>
requires std::same_as<detail::Result<A, B>, A> A& operator%=(A& a, const B& b) { return a = a % b; }

template <detail::Element A>
A& operator++(A& a) {
  return a += 1;
}

template <detail::Element A>
A& operator--(A& a) {
  return a -= 1;
}

template <detail::Element A>
A operator++(A& a, int) {
  return std::exchange(a, a + 1);
}

template <detail::Element A>
A operator--(A& a, int) {
  return std::exchange(a, a - 1);
}

template <detail::Element A, detail::ScalarArgument B>
std::strong_ordering operator<=>(const A& a, const B& b) {
  return detail::compare(detail::operand(a), detail::operand(b)).front() <=> 0;
}

template <detail::Element A, detail::ScalarArgument B>
bool operator==(const A& a, const B& b) {
  return detail::equal(detail::operand(a), detail::operand(b));
}

/// Whether the sizes and all entries are equal.
template <class T>
bool operator==(const Array<T>& a, const Array<T>& b) {
  return detail::equal(detail::operand(a), detail::operand(b));
}

/// Σ aᵢ·bᵢ, rounded once.
template <detail::IsArray A, detail::IsArray B>
detail::ElementOf<A, B> dot(const A& a, const B& b) {
  return detail::wrap<detail::ElementOf<A, B>>(detail::dot(detail::operand(a), detail::operand(b)));
}

}  // namespace sunzi

template <sunzi::detail::Element T>
struct std::hash<T> {
  std::size_t operator()(const T& x) const { return sunzi::detail::hash(x.to_rational()); }
};
