// Exact numbers outside the residue system: what goes into the converters and comes out of them.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace sunzi {

namespace detail {
struct Access;
struct Exact;
class Store;

template <class T>
concept BuiltInInteger = std::integral<T> && !std::same_as<T, bool> && !std::same_as<T, char> &&
                         sizeof(T) <= sizeof(std::uint64_t);

/// Any built-in integer.
struct Plain {
  Plain() = default;
  template <BuiltInInteger T>
  explicit constexpr Plain(T value) : size(static_cast<std::uint64_t>(value)) {
    if constexpr (std::signed_integral<T>) negative = value < 0;
    if (negative) size = 0 - size;
  }
  std::uint64_t size = 0;
  bool negative = false;
};
}  // namespace detail

/// As a number of digits: the exact decimal, or p/q if there is none.
inline constexpr std::size_t all_digits = 0;

/// An immutable rational number. It has no arithmetic: that is done in residues.
class Rational {
 public:
  Rational() = default;
  template <detail::BuiltInInteger T>
  Rational(T value) : Rational(detail::Plain(value)) {}
  /// The exact binary value, so 0.1 is not one tenth. NaN and infinity are refused.
  template <class T>
  requires std::same_as<T, double> || std::same_as<T, float> Rational(T value)
      : Rational(from_double(value)) {}
  /// A decimal such as "-1.5e-3" or a fraction such as "7/15", exactly as written.
  Rational(std::string_view text);
  Rational(const std::string& text) : Rational(std::string_view(text)) {}
  Rational(const char* text) : Rational(std::string_view(text)) {}

  /// To that many significant decimal digits, ties to even, without trailing zeros.
  [[nodiscard]] std::string to_string(std::size_t digits = all_digits) const;
  /// The nearest double, ties to even.
  [[nodiscard]] double to_double() const;
  /// Throws std::invalid_argument if the value is not whole, and Overflow if it does not fit.
  [[nodiscard]] std::int64_t to_int64() const;

  bool operator==(const Rational& other) const;

 private:
  friend struct detail::Access;
  explicit Rational(detail::Plain value);
  static Rational from_double(double value);

  std::shared_ptr<const detail::Exact> value_;  // null for 0
};

/// A dense matrix of exact numbers.
class RationalMatrix {
 public:
  RationalMatrix();
  /// All zero.
  RationalMatrix(std::size_t rows, std::size_t columns);
  RationalMatrix(std::initializer_list<std::initializer_list<Rational>> rows);

  RationalMatrix(const RationalMatrix& other);
  RationalMatrix(RationalMatrix&& other) noexcept;
  RationalMatrix& operator=(RationalMatrix other) noexcept;
  ~RationalMatrix();

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }

  /// A copy, and const so that assigning to it does not compile; use `set`.
  const Rational operator()(std::size_t row, std::size_t column) const;
  void set(std::size_t row, std::size_t column, const Rational& value);

  bool operator==(const RationalMatrix& other) const;

 private:
  friend struct detail::Access;
  RationalMatrix(std::size_t rows, std::size_t columns, std::unique_ptr<detail::Store> store);

  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::unique_ptr<detail::Store> store_;  // may be null if there are no entries
};

}  // namespace sunzi
