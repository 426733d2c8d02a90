// Decimal text to and from exact numbers.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "convert/exact.hpp"

namespace sunzi::detail {

/// The limits on text: its decimal exponent, a hexadecimal float's binary one, and its length.
inline constexpr long max_exponent = 1'000'000;
inline constexpr long max_binary_exponent = 20'000;
inline constexpr std::size_t max_number_length = 10'000'000;

/// A decimal such as -1.5e-3, 1.5D+01 or 1.5`30.*^-5, a hexadecimal float, or a fraction of two
/// such as 7/15, exactly as written. Throws std::invalid_argument with the cause.
Exact parse_number(std::string_view text);

/// The same, but returns false if the text does not have the form of a number.
bool try_parse_number(std::string_view text, Exact& value);

/// Whether the text has the form of a number. Its value may still be refused.
bool is_number(std::string_view text);

/// Appends x to `digits` significant decimal digits, ties to even, without trailing zeros.
/// For 0 digits it appends the exact decimal, or p/q in lowest terms if there is none.
void append_number(std::string& out, const Exact& x, std::size_t digits);

/// Whether x has an exact decimal.
bool is_decimal(const Exact& x);

/// digits·10^exponent, in somebody's buffer, which has at least 16 characters from the first digit
/// on. That digit is not 0.
struct Decimal {
  std::span<char> digits;
  long exponent;

  /// Without the zeros at the end.
  [[nodiscard]] std::string_view significant() const {
    std::size_t size = digits.size();
    while (digits[size - 1] == '0') --size;
    return {digits.data(), size};
  }
};

/// Ties to even. In: digits > 0.
void round_to(Decimal& d, std::size_t digits);

/// Writes at most decimal_room characters, and gives their end. The number has an exponent if it is
/// small, or has more than `digits` before the point and that is not 0.
char* write_decimal(char* out, bool negative, const Decimal& d, std::size_t digits);
std::size_t decimal_room(const Decimal& d, std::size_t digits);

template <class Text>
void append_decimal(Text& out, bool negative, const Decimal& d, std::size_t digits) {
  const std::size_t before = out.size();
  out.resize(before + decimal_room(d, digits));
  const char* const end = write_decimal(out.data() + before, negative, d, digits);
  out.resize(static_cast<std::size_t>(end - out.data()));
}

/// Appends x with exactly that many decimal digits after the point, ties to even, as printf's %f.
void append_fixed(std::string& out, const Exact& x, std::size_t decimals);

/// Users' text for a message: in quotes, cut short, and with control characters escaped.
std::string quoted(std::string_view text);

}  // namespace sunzi::detail
