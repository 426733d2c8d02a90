// Names and constants as generated Verilog and C spell them.
#pragma once

#include <fmt/format.h>

#include "rpu/machine.hpp"

namespace sunzi::rpu::detail {

inline std::string in_capitals(std::string_view text) {
  std::string upper(text);
  for (char& c : upper) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return upper;
}

/// In two's complement.
inline std::string literal(std::size_t bits, mpz_class value) {
  mpz_fdiv_r_2exp(value.get_mpz_t(), value.get_mpz_t(), bits);
  return fmt::format("{}'h{}", bits, value.get_str(16));
}

/// Digit 0 is the lowest.
inline mpz_class side_by_side(const Digits& digits, std::size_t width) {
  mpz_class value;
  for (std::size_t j = digits.size(); j-- > 0;) value = (value << width) + digits[j];
  return value;
}

inline std::string number_parameter(std::string_view name, std::size_t value) {
  return fmt::format("  localparam int {} = {};\n", in_capitals(name), value);
}

inline std::string vector_parameter(std::string_view name, std::size_t bits,
                                    const mpz_class& value) {
  return fmt::format("  localparam logic [{}:0] {} = {};\n", bits - 1, in_capitals(name),
                     literal(bits, value));
}

}  // namespace sunzi::rpu::detail
