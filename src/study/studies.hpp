// The experiments that test Olsen's paper (arXiv:1512.00911). docs/study.md has their findings.
#pragma once

#include <cstdint>

#include "study/plot.hpp"
#include "study/table.hpp"
#include "sunzi/format.hpp"

namespace sunzi::study {

struct Report {
  std::vector<Table> tables;
  std::vector<Plot> plots;
};

/// The paper's tables, graphs and equations from the primes, and where its print differs.
Report tables();

inline constexpr std::size_t narrowest_digit = 6;
inline constexpr std::size_t widest_digit = 14;

/// Every operation on the simulator, for digit widths up to `widest`.
Report clocks(std::size_t widest, std::uint32_t seed);

/// Residues against binary, for sums and iterations of up to `length` terms or steps.
/// Throws std::invalid_argument for a format with no fractions, and Overflow for one too small.
Report accuracy(const Format& format, std::size_t length, std::uint32_t seed);

}  // namespace sunzi::study
