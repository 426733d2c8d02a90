// Decimal digits, eight characters to a word. For numbers too short to repay a kernel's call.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace sunzi::detail {

static_assert(std::endian::native == std::endian::little);

constexpr std::uint64_t every_byte(std::uint64_t byte) { return byte * 0x0101'0101'0101'0101; }

/// Each less '0', the first in the lowest byte.
inline std::uint64_t eight_digits(const char* text) {
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, text, sizeof bytes);
  return bytes ^ every_byte('0');
}

/// Pairs, then fours, then all.
inline std::uint64_t value_of_eight(std::uint64_t digits) {
  digits = (digits * (10 << 8 | 1) >> 8U) & 0x00FF'00FF'00FF'00FF;
  digits = (digits * (100 << 16 | 1) >> 16U) & 0x0000'FFFF'0000'FFFF;
  return digits * (10000L << 32 | 1) >> 32U;
}

/// In: at most 19 digits, in text that may be read up to `end`.
inline std::uint64_t value_of(std::string_view digits, const char* end) {
  const char* text = digits.data();
  const std::size_t odd = digits.size() % 8;
  std::uint64_t value = 0;
  if (end - text >= 8) {
    value = value_of_eight(eight_digits(text) << (63 - 8 * odd) << 1U);
  } else {
    for (std::size_t i = 0; i < odd; ++i)
      value = 10 * value + static_cast<std::uint64_t>(text[i] - '0');
  }
  for (text += odd; text != digits.data() + digits.size(); text += 8)
    value = value * 100'000'000 + value_of_eight(eight_digits(text));
  return value;
}

}  // namespace sunzi::detail
