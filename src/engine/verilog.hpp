// The engine's sources for one design.
#pragma once

#include "engine/design.hpp"

namespace sunzi::rpu::detail {

using NamedTexts = std::vector<std::pair<std::string, std::string>>;

/// rtl/engine/, after the two generated files of constants.
NamedTexts engine_verilog(const EngineDesign& design);

}  // namespace sunzi::rpu::detail
