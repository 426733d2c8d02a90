// Not public. What Fixed, Integer and Array share, and the library calls behind their operators.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "sunzi/detail/access.hpp"
#include "sunzi/detail/residues.hpp"
#include "sunzi/format.hpp"
#include "sunzi/rational.hpp"

namespace sunzi::detail {

/// Residues, or else a built-in integer that has not met a format yet.
struct Value {
  Residues residues;
  Plain plain{};
};

/// A value with its type erased.
struct Operand {
  const Residues* residues;  ///< null for `plain`
  Plain plain;
  bool fractional;
  bool array;
};

Value from_rationals(const Format& format, bool fractional, std::span<const Rational> values);
std::vector<Rational> to_rationals(const Operand& x);
Value zero_value(const Format& format, std::size_t count);
Format format_of(const Value& x);
std::vector<int> digits_of(const Value& x);

Value entry_of(const Value& array, std::size_t index);
void set_entry(Value& array, bool fractional, std::size_t index, const Operand& entry);

Value add(const Operand& a, const Operand& b);
Value subtract(const Operand& a, const Operand& b);
Value multiply(const Operand& a, const Operand& b);
Value divide(const Operand& a, const Operand& b);
Value dot(const Operand& a, const Operand& b);
bool equal(const Operand& a, const Operand& b);
std::vector<int> compare(const Operand& a, const Operand& b);
std::size_t hash(const Rational& x);

enum class Unary {
  abs,
  floor,
  ceil,
  trunc,
  round,
  whole,
  fraction,
  to_fixed,
  isqrt,
  sqrt,
  exp,
  log,
  sin,
  cos,
  atan
};
enum class Binary {
  min,
  max,
  trunc_quotient,
  trunc_remainder,
  floor_quotient,
  floor_remainder,
  gcd,
  pow
};

Value apply(Unary function, const Operand& x);
Value apply(Binary function, const Operand& a, const Operand& b);
Value powmod(const Operand& base, const Operand& exponent, const Operand& modulus);
Value convert(const Operand& x, const Format& format);
std::vector<std::vector<int>> mixed_radix(const Value& x);

template <bool Fractional>
class Scalar {
 public:
  /// Zero, with no format yet.
  Scalar() = default;
  /// A whole number with no format yet. It takes that of the first value that it meets.
  template <BuiltInInteger T>
  Scalar(T value) : value_{{}, Plain(value)} {}
  Scalar(const Format& format, const Rational& value)
      : value_(from_rationals(format, Fractional, {&value, 1})) {}

  [[nodiscard]] Format format() const { return format_of(value_); }
  /// The digits, each in [0, m), in the order of the moduli.
  [[nodiscard]] std::vector<int> residues() const { return digits_of(value_); }

  [[nodiscard]] Rational to_rational() const {
    const Residues* const residues = value_.residues.has_format() ? &value_.residues : nullptr;
    return to_rationals({residues, value_.plain, Fractional, false}).front();
  }
  [[nodiscard]] std::string to_string(std::size_t digits = all_digits) const {
    return to_rational().to_string(digits);
  }
  [[nodiscard]] double to_double() const { return to_rational().to_double(); }
  [[nodiscard]] std::int64_t to_int64() const { return to_rational().to_int64(); }

 private:
  friend struct Access;
  Value value_;
};

}  // namespace sunzi::detail
