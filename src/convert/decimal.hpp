// Decimal text to and from exact numbers.
#pragma once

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

/// The value that append_number prints. In: digits > 0.
Exact round_digits(const Exact& x, std::size_t digits);

/// Appends x with exactly that many decimal digits after the point, ties to even, as printf's %f.
void append_fixed(std::string& out, const Exact& x, std::size_t decimals);

/// Users' text for a message: in quotes, cut short, and with control characters escaped.
std::string quoted(std::string_view text);

}  // namespace sunzi::detail
