// What the engine's slices compute, digit by digit, and without their clocks.
#pragma once

#include "engine/design.hpp"

namespace sunzi::rpu::detail {

/// A row of A or a column of B: for each modulus, the digits of its operands.
using Line = std::vector<std::vector<std::uint16_t>>;

/// Converts an operand, whose words come lowest first.
void append_operand(const EngineDesign& design, std::span<const Word> words, bool of_a, Line& line);

struct EngineResult {
  std::vector<Word> words;  ///< lowest first
  bool overflow;
};
EngineResult product_entry(const EngineDesign& design, const Line& row, const Line& column);

}  // namespace sunzi::rpu::detail
