// One of the calculator's operations, in one format.
#pragma once

#include <span>

#include "calc/parser.hpp"
#include "format/spelling.hpp"
#include "sunzi/error.hpp"
#include "sunzi/number.hpp"

namespace sunzi::detail::calc {

/// Rounds once. Throws what the library throws.
Fixed operate(const Node& node, std::span<const Fixed> x, const Format& format);
/// Divides as C++ does. Functions with no whole results throw std::domain_error.
Integer operate(const Node& node, std::span<const Integer> x, const Format& format);

[[noreturn]] void throw_too_large();

/// Gives attempt(format) for wider and wider integer formats, until nothing overflows.
template <class Attempt>
auto in_any_integer_format(const Attempt& attempt) {
  for (std::size_t bits = 64;; bits = std::min(4 * bits, widest_integer_bits)) {
    try {
      return attempt(Format::bits(bits, 0));
    } catch (const Overflow&) {
      if (bits == widest_integer_bits) throw_too_large();
    }
  }
}

}  // namespace sunzi::detail::calc
