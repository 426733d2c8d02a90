// Clock counts, measured on the simulator.
#pragma once

#include <gmpxx.h>

#include <string_view>
#include <utility>
#include <vector>

#include "sunzi/rpu.hpp"

namespace sunzi::rpu::detail {

/// Each instruction's most clocks: over the ends of the range, with branches taken, and with the
/// longest `dot` that memory allows.
std::vector<std::pair<std::string_view, std::uint32_t>> worst_clocks(const Format& format);

/// One call of a routine, with the `call` itself. a and b are the integers X in r0 and r1.
struct RoutineCall {
  mpz_class a;
  mpz_class b;
  std::uint32_t clocks = 0;
};

struct RoutineClocks {
  RoutineCall usual;  ///< on 0.7 and 0.9, or on integers of the full width and of half of it
  RoutineCall worst;  ///< of those tried that give a result
};

/// Searches for the slowest operands of one of `routine_names`: over a grid of sizes with the ends
/// of the range, signs and ties, and then around the slowest so far. It proves no bound.
RoutineClocks routine_clocks(const Format& format, std::string_view routine);

}  // namespace sunzi::rpu::detail
