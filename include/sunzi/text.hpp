// Numbers on streams.
#pragma once

#include <iosfwd>
#include <string>

#include "sunzi/number.hpp"

namespace sunzi {

/// With the stream's precision in significant digits, or in decimals after std::fixed.
std::ostream& operator<<(std::ostream& out, const Fixed& x);
std::ostream& operator<<(std::ostream& out, const Integer& x);
/// Exactly.
std::ostream& operator<<(std::ostream& out, const Rational& x);

/// Reads one word into the format that x has. Sets failbit and leaves x as it is if the word is no
/// number of that format.
std::istream& operator>>(std::istream& in, Fixed& x);
std::istream& operator>>(std::istream& in, Integer& x);

namespace detail {
/// `style` is 'f' for decimals and 'g' for significant digits. Without a precision, which is then
/// negative, the fewest digits that read back as x.
std::string formatted(const Fixed& x, char style, long precision);
}  // namespace detail

}  // namespace sunzi
