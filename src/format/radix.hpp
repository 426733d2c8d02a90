// The two radices in which long numbers meet the converters. Either way a number is a run of 64-bit
// words, lowest first, each with 64 bits or with 16 decimal digits. A bit or a decimal digit is a
// place.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace sunzi::detail {

using Word = std::uint64_t;

enum class Radix : unsigned char { two, ten };

constexpr std::size_t word_places(Radix radix) { return radix == Radix::two ? 64 : 16; }

/// Rounded up.
constexpr double place_bits(Radix radix) { return radix == Radix::two ? 1 : 3.32192809488737; }

/// 10^0 … 10^19
inline constexpr std::array<Word, 20> word_tens = [] {
  std::array<Word, 20> powers{1};
  for (std::size_t k = 1; k < powers.size(); ++k) powers[k] = 10 * powers[k - 1];
  return powers;
}();

/// The places of x; 0 for 0.
constexpr std::size_t places_of(Radix radix, Word x) {
  const auto bits = static_cast<std::size_t>(std::bit_width(x));
  if (radix == Radix::two) return bits;
  const std::size_t least = bits * 1233 / 4096;  // ⌊bits·log₁₀ 2⌋
  return least + (x >= word_tens[least] ? 1 : 0);
}

}  // namespace sunzi::detail
