// Clock counts, measured on the simulator.
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "sunzi/rpu.hpp"

namespace sunzi::rpu::detail {

/// Each instruction's most clocks: over the ends of the range, with branches taken, and with the
/// longest `dot` that memory allows.
std::vector<std::pair<std::string_view, std::uint32_t>> worst_clocks(const Format& format);

}  // namespace sunzi::rpu::detail
