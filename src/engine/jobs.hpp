// A product of any size on the engine's model: a job for each block of columns, with no stall.
#pragma once

#include "engine/model.hpp"
#include "exact/scaling.hpp"

namespace sunzi::rpu::detail {

struct EngineProduct {
  sunzi::detail::IntegerMatrix results;
  std::vector<std::size_t> overflows{};  ///< the entries, counted row by row
  std::size_t jobs = 0;
  std::uint64_t clocks = 0;
};

/// Two's complement, lowest first.
std::vector<Word> stream_words(const mpz_class& x, std::size_t count);

/// Of the integers X. In: no empty side, and operands and an inner length that the design takes.
EngineProduct engine_product(const EngineDesign& design, const sunzi::detail::IntegerMatrix& a,
                             const sunzi::detail::IntegerMatrix& b);

}  // namespace sunzi::rpu::detail
