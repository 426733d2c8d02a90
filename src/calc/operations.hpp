// One of the calculator's operations, in one format.
#pragma once

#include <span>

#include "calc/parser.hpp"
#include "sunzi/number.hpp"

namespace sunzi::detail::calc {

/// Rounds once. Throws what the library throws.
Fixed operate(const Node& node, std::span<const Fixed> x, const Format& format);
/// Divides as C++ does. Functions with no whole results throw std::domain_error.
Integer operate(const Node& node, std::span<const Integer> x, const Format& format);

}  // namespace sunzi::detail::calc
