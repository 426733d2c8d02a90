// The core's sources for one format.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "sunzi/format.hpp"

namespace sunzi::rpu::detail {

/// File names and texts: rtl/, and the two generated files of constants.
std::vector<std::pair<std::string, std::string>> verilog_sources(const Format& format);

}  // namespace sunzi::rpu::detail
