// Numbers in residues, alone and in arrays. operators.hpp has their arithmetic.
#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <type_traits>
#include <vector>

#include "sunzi/detail/value.hpp"

namespace sunzi {

/// A whole number X in [−M/2, M/2). The members are in detail/value.hpp and docs/library.md.
class Integer : public detail::Scalar<false> {
 public:
  using Scalar::Scalar;
};

/// A fraction X/F, with X in [−M/2, M/2). Its members are those of Integer, and it is constructed
/// to the nearest such value, ties to even.
class Fixed : public detail::Scalar<true> {
 public:
  using Scalar::Scalar;
};

namespace detail {

template <class T>
concept Element = std::same_as<T, Integer> || std::same_as<T, Fixed>;

template <class T>
T wrap(Value value) {
  T result;
  Access::value(result) = std::move(value);
  return result;
}

/// What may be stored where a T is: a T, an Integer or a built-in integer.
template <class U, class T>
concept Fits = std::same_as<U, T> || std::same_as<U, Integer> || BuiltInInteger<U>;

template <BuiltInInteger T>
Operand operand(T x) {
  return {nullptr, Plain(x), false, false};
}

template <Element T>
Operand operand(const T& x) {
  const Value& value = Access::value(x);
  if (!value.residues.has_format()) return {nullptr, value.plain, std::same_as<T, Fixed>, false};
  return {&value.residues, {}, std::same_as<T, Fixed>, false};
}

}  // namespace detail

/// Numbers of one format in digit planes, which operations work on entry by entry.
template <detail::Element T>
class Array {
 public:
  using value_type = T;

  /// Empty, with no format yet.
  Array() = default;
  /// All zero.
  Array(const Format& format, std::size_t size) : value_(detail::zero_value(format, size)) {}
  Array(const Format& format, std::span<const Rational> values)
      : value_(detail::from_rationals(format, fractional, values)) {}
  Array(const Format& format, std::initializer_list<Rational> values)
      : Array(format, std::span(values.begin(), values.size())) {}

  [[nodiscard]] Format format() const { return detail::format_of(value_); }
  [[nodiscard]] std::size_t size() const { return value_.residues.count(); }

  /// A copy, and const so that assigning to it does not compile; use `set`.
  const T operator[](std::size_t index) const {
    return detail::wrap<T>(detail::entry_of(value_, index));
  }
  template <detail::Fits<T> U>
  void set(std::size_t index, const U& value) {
    detail::set_entry(value_, fractional, index, detail::operand(value));
  }

  [[nodiscard]] std::vector<Rational> to_rational() const {
    return detail::to_rationals({&value_.residues, {}, fractional, true});
  }

 private:
  friend struct detail::Access;
  static constexpr bool fractional = std::same_as<T, Fixed>;

  detail::Value value_;
};

namespace detail {

template <Element T>
Operand operand(const Array<T>& x) {
  return {&Access::value(x).residues, {}, std::same_as<T, Fixed>, true};
}

template <class T>
concept IsArray = std::same_as<T, Array<Integer>> || std::same_as<T, Array<Fixed>>;
template <class T>
concept IsFractional = std::same_as<T, Fixed> || std::same_as<T, Array<Fixed>>;
template <class T>
concept Number = Element<T> || IsArray<T>;
template <class T>
concept Argument = Number<T> || BuiltInInteger<T>;
template <class T>
concept ScalarArgument = Element<T> || BuiltInInteger<T>;

/// At least one is Sunzi's own.
template <class... T>
concept Operands = (Argument<T> && ...) && (Number<T> || ...);
template <class... T>
concept WholeOperands = Operands<T...> && !(IsFractional<T> || ...);

template <class... T>
using ElementOf = std::conditional_t<(IsFractional<T> || ...), Fixed, Integer>;
/// E, or an array of E if any operand is an array.
template <class E, class... T>
using ShapedLike = std::conditional_t<(IsArray<T> || ...), Array<E>, E>;
template <class... T>
using Result = ShapedLike<ElementOf<T...>, T...>;

template <class R, class Function, class... T>
R call(Function function, const T&... arguments) {
  return wrap<R>(detail::apply(function, operand(arguments)...));
}

}  // namespace detail
}  // namespace sunzi
